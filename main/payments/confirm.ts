import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Books } from './books';
import type { Draft, Drafts } from './drafts';
import { isPending } from './payment-store';
import type { Payment } from './payments';
import type { Tracker } from './tracker';

/** Fees, balances and the simulation are too old to rely on after this. */
const DRAFT_LIFE_MS = 10 * 60_000;

const stale = (): AppError => new AppError('draft-stale', msg('payments.error.draftOutdated'));

/** Whoever pressed Confirm and sees a failure needs to know whether the money has left. */
function beforeSending(error: unknown): never {
  if (!(error instanceof AppError)) throw error;
  throw new AppError(error.code, msg('payments.error.nothingSent', { cause: error.reason }), {
    cause: error,
  });
}

/** The only place where anything is signed. */
export function createConfirm(
  books: Books,
  drafts: Drafts,
  tracker: Tracker,
): (draftId: string) => Promise<Payment> {
  const { store } = books;

  /** Asked again after every wait: the last time with nothing between it and the save. */
  function assertWanted(draftId: string): void {
    books.closing.throwIfAborted();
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

  async function signAndSave(
    draftId: string,
    { plan, account, unsigned, description, view }: Draft,
  ): Promise<string> {
    const { replacing, key, memo, askedBy } = plan;
    assertWanted(draftId);
    const wallet = await books.walletOf(account.networkId).catch(beforeSending);
    const doubts = (await plan.doubts?.().catch(beforeSending)) ?? [];
    if (doubts.some(({ code }) => !view.notes.some((shown) => shown.code === code))) throw stale();
    if (!replacing && !(await wallet.isCurrent(unsigned, books.spenderOf(account)).catch(beforeSending)))
      throw stale();
    assertWanted(draftId);
    const signed = await wallet.sign(unsigned, account);
    assertWanted(draftId);
    if (replacing)
      store.addAttempt(replacing.paymentId, draftId, { ...signed, cancels: replacing.how === 'cancel' });
    else store.create({ id: draftId, key, account, description, memo, askedBy }, signed);
    drafts.discard(draftId);
    return replacing?.paymentId ?? draftId;
  }

  return async (draftId) => {
    const earlier = store.byDraft(draftId);
    if (earlier) return earlier;
    const draft = drafts.get(draftId);
    const { key } = draft.plan;
    return books.inTurn(draft.account.id, async () => {
      const made = store.byDraft(draftId) ?? (key === undefined ? undefined : store.byKey(key));
      if (made) return made;
      const paymentId = await signAndSave(draftId, draft);
      await tracker.sendNew(paymentId);
      return store.get(paymentId);
    });
  };
}
