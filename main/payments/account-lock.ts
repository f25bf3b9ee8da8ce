import pLimit, { type LimitFunction } from 'p-limit';

/** Saving, sending and concluding happen one at a time for an account, so that none acts on a stale view. */
export type AccountLock = <Result>(accountId: string, work: () => Promise<Result>) => Promise<Result>;

export function createAccountLock(): AccountLock {
  const queues = new Map<string, LimitFunction>();
  return (accountId, work) => {
    const queue = queues.get(accountId) ?? pLimit(1);
    queues.set(accountId, queue);
    return queue(work);
  };
}
