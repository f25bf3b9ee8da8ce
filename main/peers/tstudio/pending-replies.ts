import { stop } from '../transfers/stops';

interface Limits {
  signal: AbortSignal;
  ms: number;
  onTimeout: Error;
}

/** Answers that we expect on one connection. One that nobody waits for is dropped. */
export interface PendingReplies<Answer> {
  has(key: string): boolean;
  wait(key: string, limits: Limits): Promise<Answer>;
  settle(key: string, answer: Answer): void;
}

export function createPendingReplies<Answer>(closed: AbortSignal): PendingReplies<Answer> {
  const waiting = new Map<string, (answer: Answer) => void>();

  async function wait(key: string, { signal, ms, onTimeout }: Limits): Promise<Answer> {
    let timer: NodeJS.Timeout | undefined;
    let giveUp = (): void => undefined;
    try {
      return await new Promise((resolve, reject) => {
        giveUp = () => reject(signal.aborted ? (signal.reason as Error) : stop('connection-lost'));
        if (signal.aborted || closed.aborted) return giveUp();
        waiting.set(key, resolve);
        timer = setTimeout(reject, ms, onTimeout);
        for (const each of [signal, closed]) each.addEventListener('abort', giveUp);
      });
    } finally {
      waiting.delete(key);
      clearTimeout(timer);
      for (const each of [signal, closed]) each.removeEventListener('abort', giveUp);
    }
  }

  return { wait, has: (key) => waiting.has(key), settle: (key, answer) => waiting.get(key)?.(answer) };
}
