import type { HistoryGapView } from '../contract/wallet';

/** What a history lacks, for the window and for the export. */
export const historyGapsText = {
  gap({ symbols, from, until }: HistoryGapView, date: (unixMs: number) => string): string {
    const what = `Payments in ${symbols.join(', ')}`;
    if (until === undefined) return `${what} could not all be fetched.`;
    if (from === undefined) return `${what} before ${date(until)} could not be fetched.`;
    if (date(from) === date(until)) return `${what} on ${date(until)} could not be fetched.`;
    return `${what} between ${date(from)} and ${date(until)} could not be fetched.`;
  },
};
