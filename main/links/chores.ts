import { errorCode } from '../../shared/errors';
import type { Log } from '../storage/log';
import { HOUR, MINUTE } from './durations';

/** Answers when it wants to run again, in Unix ms, or nothing to rest until it is asked for. */
type Work = () => Promise<number | undefined> | number | undefined;

/** Background work that never overlaps itself, and keeps no timer while it has nothing to wait for. */
export interface Chores {
  /** The result asks for a run, which begins after the caller's transaction. Asking during a run adds one more. */
  add(name: string, work: Work): () => void;
  /** False before `start` and after `stop`. Check it after an `await`, before touching the database. */
  isRunning(): boolean;
  start(): void;
  stop(): void;
}

export function createChores(log: Log): Chores {
  const timers = new Set<NodeJS.Timeout>();
  let running = false;

  function add(name: string, work: Work): () => void {
    let busy = false;
    let wanted = false;
    let timer: NodeJS.Timeout | undefined;

    function wakeAt(time: number | undefined): void {
      if (timer) timers.delete(timer);
      clearTimeout(timer);
      if (time === undefined || !running) return;
      // Timers stand still while the computer sleeps, so none is trusted for long.
      timer = setTimeout(() => void run(), Math.min(Math.max(time - Date.now(), 0), HOUR));
      timers.add(timer);
    }

    async function run(): Promise<void> {
      busy = true;
      wanted = false;
      let next: number | undefined;
      try {
        next = await work();
      } catch (error) {
        // Unlocking asks for every chore again.
        if (running && errorCode(error) !== 'locked') log.error(`${name} failed`, error);
        next = Date.now() + MINUTE;
      }
      busy = false;
      wakeAt(wanted ? 0 : next);
    }

    return () => {
      wanted = true;
      if (!busy) wakeAt(0);
    };
  }

  return {
    add,
    isRunning: () => running,
    start: () => (running = true),
    stop() {
      running = false;
      timers.forEach(clearTimeout);
    },
  };
}
