import type { HistoryGapView } from '../contract/wallet';
import { plural } from '../format';

/** What a history lacks, for the window and for the export. */
export const historyGapsText = {
  title: 'Some payments may be missing here',
  gap({ symbols, from, until }: HistoryGapView, date: (unixMs: number) => string): string {
    const what = `Payments in ${symbols.join(', ')}`;
    if (until === undefined) return `${what} could not all be fetched.`;
    if (from === undefined) return `${what} before ${date(until)} could not be fetched.`;
    if (date(from) === date(until)) return `${what} on ${date(until)} could not be fetched.`;
    return `${what} between ${date(from)} and ${date(until)} could not be fetched.`;
  },
  more: (count: number) => `The export lists ${plural(count, 'earlier gap', 'earlier gaps')} as well.`,
  advice:
    'Your balance includes them. Satchel keeps trying, and adding a server that keeps old records, in Settings, fills the gaps.',
};
