import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../ui/button';
import { Inline } from '../ui/layout';
import { t } from '../../shared/messages/translate';

interface PagerProps {
  offset: number;
  limit: number;
  total: number;
  onChange: (offset: number) => void;
}

/** Nothing where all fits on one page. */
export function Pager({ offset, limit, total, onChange }: PagerProps): ReactNode {
  if (total <= limit && offset === 0) return null;
  const end = Math.min(offset + limit, total);
  return (
    <Inline justify="end">
      <span className="muted small numeric">
        {offset + 1 === end
          ? t('library.paging.one', { last: end, total })
          : t('library.paging.range', { first: offset + 1, last: end, total })}
      </span>
      <IconButton
        small
        icon={ChevronLeft}
        label={t('library.paging.previous')}
        disabled={offset === 0}
        onClick={() => onChange(offset - limit)}
      />
      <IconButton
        small
        icon={ChevronRight}
        label={t('library.paging.next')}
        disabled={end === total}
        onClick={() => onChange(end)}
      />
    </Inline>
  );
}
