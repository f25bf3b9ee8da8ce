import type { ReactNode } from 'react';
import type { HistoryGapView } from '../../../shared/contract/wallet';
import { formatDateTime } from '../../../shared/format';
import { t } from '../../../shared/messages/translate';
import { describeGap } from '../../../shared/history-gap';
import { Stack } from '../../ui/layout';
import { Notice } from '../../ui/status';

const MAX_SHOWN = 3;

export function HistoryGaps({ gaps }: { gaps: HistoryGapView[] }): ReactNode {
  const lines = [...new Set(gaps.map((gap) => describeGap(gap, formatDateTime)))];
  if (lines.length === 0) return null;
  return (
    <Notice title={t('wallet.gaps.title')}>
      <Stack gap={1}>
        {lines.slice(0, MAX_SHOWN).map((line) => (
          <p key={line}>{line}</p>
        ))}
        {lines.length > MAX_SHOWN && <p>{t('wallet.gaps.more', { count: lines.length - MAX_SHOWN })}</p>}
        <p className="small">{t('wallet.gaps.advice')}</p>
      </Stack>
    </Notice>
  );
}
