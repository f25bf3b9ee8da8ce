import { randomUUID } from 'node:crypto';
import type { DraftData, Speed } from '../../shared/contract/payments';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Ledgers } from '../ledgers/feature';
import {
  COIN,
  type Account,
  type Description,
  type Order,
  type Spender,
  type LedgerWallet,
} from '../ledgers/ledger';
import type { Wallet } from '../wallet/wallet';
import { viewDraft } from './draft-view';
import { isPending, type PaymentStore } from './payment-store';
import type { DraftRequest } from './payments';

const MAX_DRAFTS = 200;
const MAX_AMOUNT = 2n ** 256n - 1n;
const MAX_ROUNDS = 4;

interface Plan extends DraftRequest {
  /** Sends what there is, less the fee. */
  everything?: boolean;
  replacing?: { paymentId: string; how: NonNullable<DraftData['replaces']> };
}

export interface Draft {
  plan: Plan;
  account: Account;
  unsigned: string;
  description: Description;
  view: DraftData;
  madeAt: number;
}

export interface Drafts {
  check: (request: DraftRequest) => Promise<Order>;
  make: (plan: Plan) => Promise<DraftData>;
  remake(draftId: string, changes: { accountId?: string; speed?: Speed }): Promise<DraftData>;
  /** Throws `draft-gone`. */
  get(draftId: string): Draft;
  discard(draftId: string): void;
  discardAll(): void;
}

const gone = (): AppError => new AppError('draft-gone', msg('payments.error.draftGone'));

interface Uses {
  ledgers: Pick<Ledgers, 'network' | 'view'>;
  wallet: Wallet;
  store: Pick<PaymentStore, 'get' | 'byKey' | 'attempts'>;
}

export function createDrafts({ ledgers, wallet, store }: Uses): Drafts {
  const { accounts, assets } = wallet;
  const drafts = new Map<string, Draft>();

  function get(draftId: string): Draft {
    const draft = drafts.get(draftId);
    if (draft) return draft;
    throw gone();
  }

  async function check({
    networkId,
    to,
    assetId = COIN,
    amount = 0n,
    content,
    speed,
    askedFee,
  }: DraftRequest): Promise<Order> {
    const keys = await accounts.keys(networkId);
    const { name, capabilities } = ledgers.network(networkId);
    if (!assets.list(networkId).some(({ id }) => id === assetId))
      throw new AppError('unknown-asset', msg('payments.error.tokenNotAdded', { network: name }));
    if (amount > MAX_AMOUNT || amount < 0n)
      throw new AppError('bad-amount', msg('payments.error.amountOutOfRange'));
    if (amount === 0n && !content) throw new AppError('bad-amount', msg('common.error.zeroAmount'));
    if (
      (content?.kind === 'call' && !capabilities.includes('calls')) ||
      (content?.kind === 'stamp' && !capabilities.includes('stamps'))
    )
      throw new AppError(
        'not-supported',
        msg('payments.error.cannotCarry', { network: name, kind: content.kind }),
      );
    if (content) keys.checkContent?.(content);
    return {
      to: to === undefined ? undefined : keys.parseAddress(to),
      assetId,
      amount,
      content,
      speed,
      askedFee,
    };
  }

  /** The fee can depend on the amount, and move between two estimates, so the amount is found in several rounds. */
  async function prepareEverything(
    ledger: LedgerWallet,
    order: Order,
    spender: Spender,
    balance: bigint,
  ): Promise<string> {
    if (ledger.prepareSweep) return ledger.prepareSweep(order, spender);
    if (balance === 0n) throw new AppError('not-enough', msg('payments.nothingToSend'));
    if (order.assetId !== COIN) return ledger.prepare({ ...order, amount: balance }, spender);
    let unsigned = await ledger.prepare(order, spender);
    for (let round = 0, setAside = -1n; round < MAX_ROUNDS; round++) {
      const { maxFee } = await ledger.describe(unsigned, spender);
      if (maxFee <= setAside) break;
      if (maxFee >= balance) throw new AppError('not-enough', msg('payments.feeTakesAll'));
      setAside = maxFee;
      unsigned = await ledger.prepare({ ...order, amount: balance - maxFee }, spender);
    }
    return unsigned;
  }

  function prepareReplacement(
    ledger: LedgerWallet,
    { paymentId, how }: NonNullable<Plan['replacing']>,
    spender: Spender,
  ): Promise<string> {
    const [latest] = store.attempts(paymentId);
    if (!latest || !isPending(store.get(paymentId)))
      throw new AppError('too-late', msg('payments.error.notPending'));
    if (!ledger.prepareReplacement) throw new AppError('not-supported', msg('payments.error.cannotChange'));
    return ledger.prepareReplacement(latest, how, spender);
  }

  async function make(plan: Plan): Promise<DraftData> {
    const { networkId, key, replacing, everything } = plan;
    if (key !== undefined && store.byKey(key))
      throw new AppError('already-paid', msg('payments.error.alreadyPaid'));
    const notes = [...(plan.notes ?? []), ...((await plan.doubts?.()) ?? [])];
    const order = replacing ? undefined : await check(everything ? { ...plan, amount: 1n } : plan);
    const ledger = await wallet.onLedger(networkId);
    const account = await accounts.spending(networkId, plan.accountId);
    const spender = wallet.spenderOf(account, replacing?.paymentId);
    const balances = await ledger.balances(spender);

    let unsigned = '';
    if (replacing) unsigned = await prepareReplacement(ledger, replacing, spender);
    else if (order && everything)
      unsigned = await prepareEverything(ledger, order, spender, balances.get(order.assetId) ?? 0n);
    else if (order) unsigned = await ledger.prepare(order, spender);

    const description = await ledger.describe(unsigned, spender);
    const view = viewDraft(wallet, {
      id: randomUUID(),
      network: ledgers.view(networkId),
      request: { ...plan, notes },
      account,
      description,
      balances,
      replaces: replacing?.how,
    });
    drafts.set(view.id, { plan, account, unsigned, description, view, madeAt: Date.now() });
    for (const id of [...drafts.keys()].slice(0, -MAX_DRAFTS)) drafts.delete(id);
    return view;
  }

  return {
    check,
    make,
    get,
    async remake(draftId, { accountId, speed }) {
      const { plan, account } = get(draftId);
      // A chosen speed overrules the fee that the asker proposed.
      const fee = speed && { speed, askedFee: undefined };
      const view = await make({ ...plan, ...fee, accountId: (!plan.replacing && accountId) || account.id });
      // If the old draft was confirmed meanwhile, its successor must not be offered as well.
      if (drafts.delete(draftId)) return view;
      drafts.delete(view.id);
      throw gone();
    },
    discard: (draftId) => drafts.delete(draftId),
    discardAll: () => drafts.clear(),
  };
}
