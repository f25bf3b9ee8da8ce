import { AppError, toFailure } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Outcome, LedgerWallet } from '../ledgers/ledger';
import type { Job } from '../support/scheduler';
import type { Wallet } from '../wallet/wallet';
import type { AccountLock } from './account-lock';
import { isPending, type Attempt, type PaymentStore, type PaymentUpdate } from './payment-store';
import type { Payment } from './payments';

const SOONEST_MS = { practice: 100, test: 2000, main: 2000 };
const LATEST_MS = { practice: 30_000, test: 300_000, main: 300_000 };

/** Takes saved payments to their end. It has no key: all that it ever sends is the bytes that were saved. */
export interface Tracker {
  /** The first try. The caller holds the account's lock. */
  sendNew: (paymentId: string) => Promise<void>;
  /** Checks a network's pending payments now, and then ever less often while there are any. */
  wake: (networkId: string) => void;
  /** Checks a network's pending payments once, without changing how often they are checked. */
  checkOnce: (networkId: string) => void;
  /** The payment's turn on the ledger is over, with an outcome that no server can tell yet. */
  isUnclear: (paymentId: string) => boolean;
}

interface Uses {
  ledgers: Pick<Ledgers, 'isOn' | 'network'>;
  wallet: Pick<Wallet, 'accounts' | 'onLedger'>;
  store: PaymentStore;
  withAccountLock: AccountLock;
}

interface Checked {
  attempt: Attempt;
  outcome: Outcome;
}

/** Attempts exclude each other, so one in a block decides; without one, the payment is over only when all are. */
function conclude(checked: Checked[]): PaymentUpdate | undefined {
  for (const { attempt, outcome } of checked) {
    if (outcome.state !== 'settled' && outcome.state !== 'failed') continue;
    if (attempt.cancels) return { state: 'replaced', attempt, fee: outcome.fee };
    return {
      ...outcome,
      attempt,
      problem: outcome.state === 'failed' ? msg('payments.ended.failed') : undefined,
    };
  }
  const states = checked.map(({ outcome }) => outcome.state);
  if (states.some((state) => state !== 'replaced' && state !== 'expired')) return undefined;
  const state = states.includes('replaced') ? 'replaced' : 'expired';
  return {
    state,
    attempt: checked.find(({ attempt }) => !attempt.cancels)?.attempt,
    problem: msg(`payments.ended.${state}`),
  };
}

/**
 * When the payment settled, by the ledger, since this computer's clock may be wrong. Undefined if the node
 * cannot say.
 */
async function timeOf(ledger: LedgerWallet, { state, attempt }: PaymentUpdate): Promise<number | undefined> {
  if (state !== 'settled' || !attempt) return undefined;
  const status = await ledger.lookUp(attempt.transactionId).catch(() => undefined);
  return status?.state === 'settled' ? status.time : undefined;
}

export function createTracker(
  { alerts, events, log, scheduler }: Pick<Context, 'alerts' | 'events' | 'log' | 'scheduler'>,
  { ledgers, wallet, store, withAccountLock }: Uses,
): Tracker {
  const { closing } = scheduler;
  const jobs = new Map<string, Job>();
  const wokenAt = new Map<string, number>();
  const checking = new Set<string>();
  const unclear = new Set<string>();

  async function send(
    ledger: LedgerWallet,
    attempt: Attempt,
    { isKnown, isFirst }: { isKnown: boolean; isFirst: boolean },
  ): Promise<PaymentUpdate> {
    const answer = await ledger.broadcast(attempt);
    if (answer.accepted) return { state: 'sent', refused: false };
    return {
      problem: answer.reason,
      refused: !isKnown,
      state: answer.final && isFirst ? 'failed' : undefined,
    };
  }

  function noteUnclear(paymentId: string, isUnclear: boolean): void {
    if (isUnclear === unclear.has(paymentId) || closing.aborted) return;
    if (isUnclear) unclear.add(paymentId);
    else unclear.delete(paymentId);
    events.emit('wallet.changed');
  }

  async function check(ledger: LedgerWallet, payment: Payment): Promise<PaymentUpdate> {
    const account = wallet.accounts.get(payment.accountId);
    const checked: Checked[] = [];
    for (const attempt of store.attempts(payment.id))
      checked.push({ attempt, outcome: await ledger.check(attempt, account) });
    const end = conclude(checked);
    const [doubt] = checked.flatMap(({ outcome }) => (outcome.state === 'unclear' ? outcome.reason : []));
    noteUnclear(payment.id, !end && doubt !== undefined);
    if (end) return { ...end, time: await timeOf(ledger, end) };
    if (doubt) return { problem: doubt };
    const [latest] = checked;
    const isKnown = checked.some(({ outcome }) => outcome.state === 'pending');
    if (latest?.outcome.state === 'unknown')
      return send(ledger, latest.attempt, { isKnown, isFirst: checked.length === 1 });
    return isKnown ? { state: 'sent', refused: false } : {};
  }

  /** Whatever goes wrong leaves the payment pending, with the reason: only the ledger can end it. */
  async function advance(
    paymentId: string,
    step: (ledger: LedgerWallet, payment: Payment) => Promise<PaymentUpdate>,
  ): Promise<void> {
    if (closing.aborted) return;
    const payment = store.get(paymentId);
    if (!isPending(payment)) return;
    const progress = await wallet
      .onLedger(payment.networkId)
      .then((ledger) => step(ledger, payment))
      .catch((error: unknown): PaymentUpdate => {
        if (!(error instanceof AppError) && !closing.aborted)
          log.error('A payment could not be followed', error);
        return { problem: toFailure(error).reason };
      });
    if (closing.aborted) return;
    store.advance(paymentId, progress);
    if (progress.problem && !isPending(store.get(paymentId)))
      alerts.notice(msg('payments.ended.title'), progress.problem);
  }

  const pendingOn = (networkId: string): Payment[] =>
    store.pending().filter((payment) => payment.networkId === networkId);

  async function checkAll(networkId: string): Promise<number | undefined> {
    if (!ledgers.isOn(networkId)) return undefined;
    const pending = pendingOn(networkId);
    checking.add(networkId);
    for (const { id, accountId } of pending)
      await withAccountLock(accountId, () => advance(id, check)).catch((error: unknown) =>
        log.error('A payment could not be updated', error),
      );
    checking.delete(networkId);
    if (closing.aborted || !ledgers.isOn(networkId) || pendingOn(networkId).length === 0) return undefined;
    const quietFor = performance.now() - (wokenAt.get(networkId) ?? 0);
    const { kind } = ledgers.network(networkId);
    return Math.min(Math.max(quietFor / 4, SOONEST_MS[kind]), LATEST_MS[kind]);
  }

  function checkOnce(networkId: string): void {
    const job = jobs.get(networkId) ?? scheduler.add('Following payments', () => checkAll(networkId));
    jobs.set(networkId, job);
    // A check under way sets the next one's time. News that it causes itself must not make it run without a pause.
    if (!checking.has(networkId)) job.wake();
  }

  function wake(networkId: string): void {
    wokenAt.set(networkId, performance.now());
    checkOnce(networkId);
  }

  return {
    wake,
    checkOnce,
    isUnclear: (paymentId) => unclear.has(paymentId),
    async sendNew(paymentId) {
      const [attempt, earlier] = store.attempts(paymentId);
      const { networkId } = store.get(paymentId);
      if (attempt)
        await advance(paymentId, (ledger) =>
          send(ledger, attempt, { isKnown: !!earlier, isFirst: !earlier }),
        );
      wake(networkId);
    },
  };
}
