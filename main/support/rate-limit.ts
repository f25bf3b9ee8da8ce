const MAX_KEYS = 4096;

export interface RateLimit {
  /** Counts one use, and says whether it is within the limit. */
  take(key?: string): boolean;
  /** Whether the next use would be refused. */
  isSpent(key?: string): boolean;
}

/** At most `count` uses for each key, in a window that opens with its first use. It runs no timer. */
export function createRateLimit({ count, perMs }: { count: number; perMs: number }): RateLimit {
  const windows = new Map<string, { uses: number; endsAt: number }>();

  function current(key: string): { uses: number; endsAt: number } {
    const now = performance.now();
    const known = windows.get(key);
    return known && known.endsAt > now ? known : { uses: 0, endsAt: now + perMs };
  }

  return {
    take(key = '') {
      const window = current(key);
      window.uses += 1;
      // The map keeps the order of use, so the key that is dropped is the longest unused.
      windows.delete(key);
      windows.set(key, window);
      const [oldest] = windows.keys();
      if (windows.size > MAX_KEYS && oldest !== undefined) windows.delete(oldest);
      return window.uses <= count;
    },
    isSpent: (key = '') => current(key).uses >= count,
  };
}
