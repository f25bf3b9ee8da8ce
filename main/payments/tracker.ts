import { AppError, toFailure } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import type { Outcome, LedgerWallet } from '../ledgers/ledger';
import type { Books } from './books';
import { isPending, type Attempt, type Progress } from './payment-store';
import type { Payment } from './payments';

const SOONEST_MS = { practice: 100, test: 2000, main: 2000 };
const LATEST_MS = { practice: 30_000, test: 300_000, main: 300_000 };

/** Takes saved payments to their end. It has no key: all that it ever sends is the bytes that were saved. */
export interface Tracker {
  /** The first try. The caller holds the account's turn. */
  sendNew(paymentId: string): Promise<void>;
  /** Looks at a network's pending payments now, and then ever less often while there are any. */
  wake(networkId: string): void;
  /** Looks at them once, and keeps the pace that it had. */
  lookOnce(networkId: string): void;
  /** Its turn on the ledger is over, with an outcome that no server can tell yet. */
  isUnclear(paymentId: string): boolean;
  start(): void;
  stop(): void;
}

interface Checked {
  attempt: Attempt;
  outcome: Outcome;
}

/** Attempts exclude each other, so one in a block decides; without one, the payment is over only when all are. */
function conclude(checked: Checked[]): Progress | undefined {
  for (const { attempt, outcome } of checked) {
    if (outcome.state !== 'settled' && outcome.state !== 'failed') continue;
    if (attempt.cancels) return { state: 'replaced', attempt, fee: outcome.fee };
    return {
      ...outcome,
      attempt,
      problem: outcome.state === 'failed' ? t('payments.ended.failed') : undefined,
    };
  }
  const states = checked.map(({ outcome }) => outcome.state);
  if (states.some((state) => state !== 'replaced' && state !== 'expired')) return undefined;
  const state = states.includes('replaced') ? 'replaced' : 'expired';
  return {
    state,
    attempt: checked.find(({ attempt }) => !attempt.cancels)?.attempt,
    problem: t(`payments.ended.${state}`),
  };
}

/** This computer's clock may have been wrong as it was confirmed. A node that cannot say holds nothing up. */
async function timeOf(wallet: LedgerWallet, { state, attempt }: Progress): Promise<number | undefined> {
  if (state !== 'settled' || !attempt) return undefined;
  const sighting = await wallet.lookUp(attempt.transactionId).catch(() => undefined);
  return sighting?.state === 'settled' ? sighting.time : undefined;
}

export function createTracker(books: Books): Tracker {
  const { store, ledgers, accounts, closing, context } = books;
  const timers = new Map<string, NodeJS.Timeout>();
  const wokenAt = new Map<string, number>();
  const sweeping = new Set<string>();
  const unclear = new Set<string>();
  let started = false;

  async function send(
    wallet: LedgerWallet,
    attempt: Attempt,
    { isKnown, isFirst }: { isKnown: boolean; isFirst: boolean },
  ): Promise<Progress> {
    const answer = await wallet.broadcast(attempt);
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
    context.events.emit('wallet.changed');
  }

  async function look(wallet: LedgerWallet, payment: Payment): Promise<Progress> {
    const account = accounts.get(payment.accountId);
    const checked: Checked[] = [];
    for (const attempt of store.attempts(payment.id))
      checked.push({ attempt, outcome: await wallet.check(attempt, account) });
    const end = conclude(checked);
    const [doubt] = checked.flatMap(({ outcome }) => (outcome.state === 'unclear' ? outcome.reason : []));
    noteUnclear(payment.id, !end && doubt !== undefined);
    if (end) return { ...end, time: await timeOf(wallet, end) };
    if (doubt) return { problem: doubt };
    const [latest] = checked;
    const isKnown = checked.some(({ outcome }) => outcome.state === 'pending');
    if (latest?.outcome.state === 'unknown')
      return send(wallet, latest.attempt, { isKnown, isFirst: checked.length === 1 });
    return isKnown ? { state: 'sent', refused: false } : {};
  }

  /** Whatever goes wrong leaves the payment pending, with the reason: only the ledger can end it. */
  async function advance(
    paymentId: string,
    step: (wallet: LedgerWallet, payment: Payment) => Promise<Progress>,
  ): Promise<void> {
    if (closing.aborted) return;
    const payment = store.get(paymentId);
    if (!isPending(payment)) return;
    const progress = await books
      .walletOf(payment.networkId)
      .then((wallet) => step(wallet, payment))
      .catch((error: unknown): Progress => {
        if (!(error instanceof AppError) && !closing.aborted)
          context.log.error('A payment could not be followed', error);
        return { problem: toFailure(error).reason };
      });
    if (closing.aborted) return;
    store.advance(paymentId, progress);
    if (progress.problem && !isPending(store.get(paymentId)))
      context.alerts.notice(t('payments.ended.title'), progress.problem);
  }

  const pendingOn = (networkId: string): Payment[] =>
    store.pending().filter((payment) => payment.networkId === networkId);

  async function sweep(networkId: string): Promise<void> {
    sweeping.add(networkId);
    for (const { id, accountId } of pendingOn(networkId)) {
      await books
        .inTurn(accountId, () => advance(id, look))
        .catch((error: unknown) => context.log.error('A payment could not be updated', error));
    }
    sweeping.delete(networkId);
    if (closing.aborted || !ledgers.isOn(networkId)) return;
    const quietFor = performance.now() - (wokenAt.get(networkId) ?? 0);
    const { kind } = ledgers.network(networkId);
    schedule(networkId, Math.min(Math.max(quietFor / 4, SOONEST_MS[kind]), LATEST_MS[kind]));
  }

  function schedule(networkId: string, delay: number): void {
    clearTimeout(timers.get(networkId));
    if (!started || sweeping.has(networkId) || !ledgers.isOn(networkId) || pendingOn(networkId).length === 0)
      return;
    timers.set(
      networkId,
      setTimeout(() => void sweep(networkId), delay),
    );
  }

  function wake(networkId: string): void {
    wokenAt.set(networkId, performance.now());
    schedule(networkId, 0);
  }

  return {
    wake,
    lookOnce: (networkId) => schedule(networkId, 0),
    isUnclear: (paymentId) => unclear.has(paymentId),
    async sendNew(paymentId) {
      const [attempt, earlier] = store.attempts(paymentId);
      const { networkId } = store.get(paymentId);
      if (attempt)
        await advance(paymentId, (wallet) =>
          send(wallet, attempt, { isKnown: !!earlier, isFirst: !earlier }),
        );
      wake(networkId);
    },
    start() {
      started = true;
      for (const { id } of ledgers.list()) wake(id);
    },
    stop() {
      started = false;
      timers.forEach(clearTimeout);
    },
  };
}
