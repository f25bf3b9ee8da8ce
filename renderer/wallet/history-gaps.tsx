import type { ReactNode } from 'react';
import type { HistoryGapView } from '../../shared/contract/wallet';
import { formatDateTime } from '../../shared/format';
import { historyGapsText as text } from '../../shared/text/history-gaps';
import { Stack } from '../ui/layout';
import { Notice } from '../ui/status';

const MAX_SHOWN = 3;

export function HistoryGaps({ gaps }: { gaps: HistoryGapView[] }): ReactNode {
  const lines = [...new Set(gaps.map((gap) => text.gap(gap, formatDateTime)))];
  if (lines.length === 0) return null;
  return (
    <Notice title={text.title}>
      <Stack gap={1}>
        {lines.slice(0, MAX_SHOWN).map((line) => (
          <p key={line}>{line}</p>
        ))}
        {lines.length > MAX_SHOWN && <p>{text.more(lines.length - MAX_SHOWN)}</p>}
        <p className="small">{text.advice}</p>
      </Stack>
    </Notice>
  );
}
