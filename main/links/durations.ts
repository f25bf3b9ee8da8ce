export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Grows with the clock, so that a wallet restored from an old backup does not repeat a revision. */
export function nextRevision(last = 0): number {
  return Math.max(last + 1, Math.floor(Date.now() / SECOND));
}

/** Nothing if there are none. */
export function earliest(times: (number | undefined)[]): number | undefined {
  const known = times.filter((time) => time !== undefined);
  return known.length > 0 ? Math.min(...known) : undefined;
}

/** The milliseconds until the first of those dates, for a job to answer with. */
export function delayUntil(dates: (number | undefined)[]): number | undefined {
  const first = earliest(dates);
  return first === undefined ? undefined : first - Date.now();
}

/** Resolves when `work` ends, however it ends, or after `ms`. The work goes on. */
export function within(ms: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms).unref();
    const end = (): void => (clearTimeout(timer), resolve());
    work.then(end, end);
  });
}
