import type { paymentsCalls } from '../../shared/contract/payments';
import type { walletCalls } from '../../shared/contract/wallet';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context, Feature } from '../context';
import { openBooks, type Uses } from './books';
import { createConfirm } from './confirm';
import { createDrafts } from './drafts';
import { unlessUnreachable, verifyIncoming } from './incoming';
import { createClockCheck } from '../ledgers/ledger-clock';
import { createPaymentLinks } from '../wallet/payment-links';
import type { PaymentPath } from './payments';
import { wasSignedElsewhere } from './signed-elsewhere';
import { createTracker } from './tracker';
import { createWalletHandlers } from '../wallet/handlers';
import { createAccountSync } from '../wallet/account-sync';

export type Payments = Feature<typeof walletCalls & typeof paymentsCalls> & PaymentPath;

const TABLES = [
  'wallet_accounts',
  'wallet_tokens',
  'wallet_contacts',
  'payments',
  'payment_attempts',
  'payment_claims',
  'wallet_history',
];

export function createPayments(context: Context, uses: Uses): Payments {
  const { ledgers, vault } = uses;
  const { events } = context;
  const closing = new AbortController();
  const books = openBooks(context, uses, closing.signal);
  const { store, assets, accounts } = books;
  const drafts = createDrafts(books);
  const tracker = createTracker(books);
  const watcher = createAccountSync(books);
  const links = createPaymentLinks(books);
  const confirm = createConfirm(books, drafts, tracker);
  const checkClock = createClockCheck(books);
  let started = false;

  function lookNow(networkId: string): void {
    if (started) checkClock(networkId);
    tracker.wake(networkId);
    watcher.nudge(networkId);
  }

  ledgers.onNews(lookNow);
  events.on('networks.changed', () => ledgers.list().forEach(({ id }) => lookNow(id)));
  store.onChange(({ networkId }) => watcher.nudge(networkId));
  vault.includeInBackup({
    tables: TABLES,
    afterRestore() {
      drafts.discardAll();
      events.emit('wallet.changed');
      events.emit('payments.changed');
    },
  });

  return {
    checkRequest: async (request) => void (await drafts.check(request)),
    draft: drafts.make,
    byKey: store.byKey,
    onChange: store.onChange,
    accounts: (networkId) => accounts.list(networkId),
    wireAssets: () => assets.onWire(),
    fromWire: (scope, network = 'mainnet') =>
      assets
        .onWire()
        .find((wire) => wire.network === network && wire.scope.toLowerCase() === scope.toLowerCase()),
    height: (networkId) => unlessUnreachable(ledgers.open(networkId).then((ledger) => ledger.height())),
    alreadyReceived: books.history.received,
    wasSignedElsewhere: (networkId, since, explained) =>
      wasSignedElsewhere(books, networkId, since, explained),
    async verifyIncoming(expected) {
      const verdict = await verifyIncoming(books, expected);
      if (verdict.state === 'paid') watcher.nudge(expected.networkId);
      return verdict;
    },
    start() {
      started = true;
      tracker.start();
      watcher.start();
    },
    close() {
      closing.abort(new AppError('closing', msg('common.error.closing')));
      tracker.stop();
      watcher.stop();
    },
    handlers: {
      ...createWalletHandlers(books, { watcher, tracker, links }),
      'payments.draft': async ({ amount, link, ...request }) => {
        const linked = link === undefined ? undefined : await links.read(link, request.networkId);
        if (linked && linked.networkId !== request.networkId)
          throw new AppError(
            'wrong-network',
            msg('payments.error.linkForOtherNetwork', { network: ledgers.network(linked.networkId).name }),
          );
        const carried = { content: linked?.content, askedFee: linked?.askedFee };
        return drafts.make({
          ...request,
          ...carried,
          ...(amount === 'all' ? { everything: true } : { amount: BigInt(amount) }),
        });
      },
      'payments.getDraft': ({ draftId }) => drafts.get(draftId).view,
      'payments.redraft': ({ draftId, ...changes }) => drafts.remake(draftId, changes),
      'payments.discard': ({ draftId }) => drafts.discard(draftId),
      'payments.confirm': ({ draftId }) => confirm(draftId),
      'payments.get': ({ paymentId }) => store.get(paymentId),
      'payments.draftReplacement': ({ paymentId, how }) => {
        const { networkId, accountId, cancelling } = store.get(paymentId);
        // Speeding up a cancellation is cancelling again.
        return drafts.make({
          networkId,
          accountId,
          replacing: { paymentId, how: cancelling ? 'cancel' : how },
        });
      },
    },
  };
}
