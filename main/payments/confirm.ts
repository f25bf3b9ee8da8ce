import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import type { LedgerWallet, Signed } from '../ledgers/ledger';
import type { Wallet } from '../wallet/wallet';
import type { AccountLock } from './account-lock';
import type { Draft, Drafts } from './drafts';
import { isPending, type PaymentStore } from './payment-store';
import type { Payment } from './payments';
import type { Tracker } from './tracker';

/** Fees, balances and the simulation are too old to rely on after this. */
const DRAFT_LIFE_MS = 10 * 60_000;

interface Uses {
  wallet: Pick<Wallet, 'onLedger' | 'spenderOf'>;
  store: PaymentStore;
  drafts: Pick<Drafts, 'get' | 'discard'>;
  tracker: Pick<Tracker, 'sendNew'>;
  withAccountLock: AccountLock;
}

const stale = (): AppError => new AppError('draft-stale', msg('payments.error.draftOutdated'));

/** Whoever pressed Confirm and sees a failure needs to know whether the money has left. */
function beforeSending(error: unknown): never {
  if (!(error instanceof AppError)) throw error;
  throw new AppError(error.code, msg('payments.error.nothingSent', { cause: error.reason }), {
    cause: error,
  });
}

/**
 * The only place where anything is signed. Signing holds no lock, since a signer may wait for a person. A signature
 * counts only once it is saved, which happens under the account's lock and after every check has been made again.
 */
export function createConfirm(
  { scheduler }: Pick<Context, 'scheduler'>,
  { wallet, store, drafts, tracker, withAccountLock }: Uses,
): (draftId: string) => Promise<Payment> {
  const underWay = new Map<string, Promise<Payment>>();

  /** Asked again after every wait: the last time with nothing between it and the save. */
  function assertWanted(draftId: string): void {
    scheduler.closing.throwIfAborted();
    const { plan, view, madeAt } = drafts.get(draftId);
    const blocker = view.notes.find(({ level }) => level === 'blocker');
    if (blocker) throw new AppError(blocker.code, blocker.text);
    if (plan.key !== undefined && store.byKey(plan.key))
      throw new AppError('already-paid', msg('payments.error.alreadyPaid'));
    if (plan.replacing && !isPending(store.get(plan.replacing.paymentId)))
      throw new AppError('too-late', msg('payments.error.notPending'));
    plan.stillWanted?.();
    if (Math.abs(Date.now() - madeAt) > DRAFT_LIFE_MS) throw stale();
  }

  async function assertCurrent(
    ledger: LedgerWallet,
    { plan, account, unsigned, view }: Draft,
  ): Promise<void> {
    const doubts = (await plan.doubts?.().catch(beforeSending)) ?? [];
    if (doubts.some(({ code }) => !view.notes.some((shown) => shown.code === code))) throw stale();
    if (
      !plan.replacing &&
      !(await ledger.isCurrent(unsigned, wallet.spenderOf(account)).catch(beforeSending))
    )
      throw stale();
  }

  function save(draftId: string, { plan, account, description }: Draft, signed: Signed): string {
    const { replacing, key, memo, askedBy } = plan;
    if (replacing)
      store.addAttempt(replacing.paymentId, draftId, { ...signed, cancels: replacing.how === 'cancel' });
    else store.create({ id: draftId, key, account, description, memo, askedBy }, signed);
    drafts.discard(draftId);
    return replacing?.paymentId ?? draftId;
  }

  /** Another draft for the same debt may have been confirmed. */
  const paidAlready = ({ plan: { key } }: Draft): Payment | undefined =>
    key === undefined ? undefined : store.byKey(key);

  async function pay(draftId: string, draft: Draft): Promise<Payment> {
    assertWanted(draftId);
    const ledger = await wallet.onLedger(draft.account.networkId).catch(beforeSending);
    const signed = await ledger.sign(draft.unsigned, draft.account);
    return withAccountLock(draft.account.id, async () => {
      const earlier = paidAlready(draft);
      if (earlier) return earlier;
      assertWanted(draftId);
      await assertCurrent(ledger, draft);
      assertWanted(draftId);
      const paymentId = save(draftId, draft, signed);
      await tracker.sendNew(paymentId);
      return store.get(paymentId);
    });
  }

  return async (draftId) => {
    const begun = store.byDraft(draftId) ?? underWay.get(draftId);
    if (begun) return begun;
    const draft = drafts.get(draftId);
    const earlier = paidAlready(draft);
    if (earlier) return earlier;
    const paying = pay(draftId, draft).finally(() => underWay.delete(draftId));
    underWay.set(draftId, paying);
    return paying;
  };
}
