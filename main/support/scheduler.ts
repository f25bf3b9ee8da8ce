import { AppError, errorCode } from '../../shared/errors';
import { msg } from '../../shared/messages/message';

/** Timers stand still while the computer sleeps, so none is trusted for longer. */
const LONGEST_WAIT_MS = 3_600_000;
const RETRY_MS = 60_000;

/** Answers with the milliseconds until it wants to run again, or with nothing to rest until it is woken. */
type Work = () => Promise<number | undefined | void> | number | undefined | void;

/** Background work that never overlaps itself, and keeps no timer while it has nothing to wait for. */
export interface Job {
  /**
   * Asks for a run within that time, and never inside the caller's own transaction. A run that is already due
   * sooner stands. Asking during a run adds one after it.
   */
  wake: (withinMs?: number) => void;
  /** Drops the run that is due, and the one that a run under way will ask for. The job can be woken again. */
  cancel: () => void;
}

/** All work that repeats or retries in the background. A deadline on one request or socket is a plain timer. */
export interface Scheduler {
  /**
   * A job waits for the core's start, which a short command never makes, unless it is `immediate`. It may run
   * early, so work that waits for a date checks the date. Work that throws is logged, and retried in a minute.
   */
  add: (name: string, work: Work, options?: { immediate?: boolean }) => Job;
  /** Aborted as the core closes. Check it after an `await`, before touching the database. */
  closing: AbortSignal;
}

export interface SchedulerControl extends Scheduler {
  start: () => void;
  close: () => void;
}

export function createScheduler(onFailure: (name: string, error: unknown) => void): SchedulerControl {
  const closing = new AbortController();
  const timers = new Set<NodeJS.Timeout>();
  const heldBack = new Set<() => void>();
  let isStarted = false;

  function add(name: string, work: Work, { immediate = false } = {}): Job {
    let dueAt = Infinity;
    let timer: NodeJS.Timeout | undefined;
    let running: { isCancelled: boolean } | undefined;

    function setTimer(): void {
      if (timer) timers.delete(timer);
      clearTimeout(timer);
      if (dueAt === Infinity || running || closing.signal.aborted) return;
      if (!isStarted && !immediate) return void heldBack.add(setTimer);
      const wait = Math.min(Math.max(dueAt - performance.now(), 0), LONGEST_WAIT_MS);
      timer = setTimeout(() => void run(), wait);
      timers.add(timer);
    }

    function wake(withinMs = 0): void {
      dueAt = Math.min(dueAt, performance.now() + withinMs);
      setTimer();
    }

    async function run(): Promise<void> {
      const thisRun = (running = { isCancelled: false });
      dueAt = Infinity;
      let next = RETRY_MS;
      try {
        next = (await work()) ?? Infinity;
      } catch (error) {
        // A locked wallet is no fault, and whoever needs it wakes the job on unlocking.
        if (!closing.signal.aborted && errorCode(error) !== 'locked') onFailure(name, error);
      }
      running = undefined;
      wake(thisRun.isCancelled ? Infinity : next);
    }

    return {
      wake,
      cancel() {
        if (running) running.isCancelled = true;
        dueAt = Infinity;
        setTimer();
      },
    };
  }

  return {
    add,
    closing: closing.signal,
    start() {
      isStarted = true;
      for (const setTimer of heldBack) setTimer();
      heldBack.clear();
    },
    close() {
      closing.abort(new AppError('closing', msg('common.error.closing')));
      timers.forEach(clearTimeout);
    },
  };
}
