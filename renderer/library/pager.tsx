import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { libraryText } from '../../shared/text/library-window';
import { IconButton } from '../ui/button';
import { Inline } from '../ui/layout';

const text = libraryText.paging;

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
      <span className="muted small numeric">{text.position(offset + 1, end, total)}</span>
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
