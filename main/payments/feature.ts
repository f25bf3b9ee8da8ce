import type { paymentsCalls } from '../../shared/contract/payments';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context, Feature } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Vault } from '../vault/vault';
import type { Wallet } from '../wallet/wallet';
import { createAccountLock } from './account-lock';
import { createConfirm } from './confirm';
import { createDrafts } from './drafts';
import { createIncomingCheck, unlessUnreachable } from './incoming';
import { createPaymentStore } from './payment-store';
import type { PaymentPath } from './payments';
import { createSpendingCheck } from './signed-elsewhere';
import { createTracker } from './tracker';

export type Payments = Feature<typeof paymentsCalls> & PaymentPath;

const TABLES = ['payments', 'payment_attempts', 'payment_claims'];

interface Uses {
  ledgers: Ledgers;
  vault: Pick<Vault, 'includeInBackup'>;
  wallet: Wallet;
}

export function createPayments(context: Context, { ledgers, vault, wallet }: Uses): Payments {
  const { events } = context;
  const { sync } = wallet;
  const store = createPaymentStore(context, wallet.history);
  const withAccountLock = createAccountLock();
  const drafts = createDrafts({ ledgers, wallet, store });
  const tracker = createTracker(context, { ledgers, wallet, store, withAccountLock });
  const confirm = createConfirm(context, { wallet, store, drafts, tracker, withAccountLock });
  const incoming = createIncomingCheck(context, { ledgers, wallet });
  const wakeAll = (): void => ledgers.list().forEach(({ id }) => tracker.wake(id));

  wallet.usePendingPayments({ held: store.held, checkNow: tracker.checkOnce, isUnclear: tracker.isUnclear });
  ledgers.onNews(tracker.wake);
  events.on('networks.changed', wakeAll);
  store.onChange(({ networkId }) => sync.refreshSoon(networkId));
  vault.includeInBackup({
    tables: TABLES,
    afterRestore() {
      drafts.discardAll();
      events.emit('payments.changed');
    },
  });

  return {
    checkRequest: async (request) => void (await drafts.check(request)),
    draft: drafts.make,
    byKey: store.byKey,
    onChange: store.onChange,
    height: (networkId) => unlessUnreachable(ledgers.open(networkId).then((ledger) => ledger.height())),
    wasSignedElsewhere: createSpendingCheck(context, { ledgers, wallet, incoming }),
    async verifyIncoming(expected) {
      const verdict = await incoming.verify(expected);
      if (verdict.state === 'paid') sync.refreshSoon(expected.networkId);
      return verdict;
    },
    start: wakeAll,
    handlers: {
      'payments.draft': async ({ amount, link, ...request }) => {
        const linked =
          link === undefined ? undefined : await wallet.paymentLinks.read(link, request.networkId);
        if (linked && linked.networkId !== request.networkId) {
          const network = ledgers.network(linked.networkId).name;
          throw new AppError('wrong-network', msg('payments.error.linkForOtherNetwork', { network }));
        }
        return drafts.make({
          ...request,
          content: linked?.content,
          askedFee: linked?.askedFee,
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
