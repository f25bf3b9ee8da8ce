import type { HistoryGapView } from './contract/wallet';
import { t } from './messages/translate';

/** What a history lacks, in words, for the window and for the export. */
export function describeGap(
  { symbols, from, until }: HistoryGapView,
  date: (unixMs: number) => string,
): string {
  if (until === undefined) return t('payments.gap.undated', { symbols });
  if (from === undefined) return t('payments.gap.before', { symbols, until: date(until) });
  if (date(from) === date(until)) return t('payments.gap.on', { symbols, day: date(until) });
  return t('payments.gap.between', { symbols, from: date(from), until: date(until) });
}
