import { useState, type ReactNode } from 'react';
import { Button } from '../ui/button';
import { Inline } from '../ui/layout';

export interface Pages {
  /** Absent on the first page. */
  cursor: string | undefined;
  forward: (cursor: string) => void;
  back: () => void;
}

export function usePages(): Pages {
  const [cursors, setCursors] = useState<string[]>([]);
  return {
    cursor: cursors.at(-1),
    forward: (cursor) => setCursors([...cursors, cursor]),
    back: () => setCursors(cursors.slice(0, -1)),
  };
}

interface PagerProps {
  pages: Pages;
  next: string | null | undefined;
  /** While a page loads, `next` is still the last one's. */
  busy: boolean;
  labels: { back: string; forward: string };
}

export function Pager({ pages, next, busy, labels }: PagerProps): ReactNode {
  if (pages.cursor === undefined && !next) return null;
  return (
    <Inline>
      <Button small disabled={pages.cursor === undefined} onClick={pages.back}>
        {labels.back}
      </Button>
      <Button small disabled={!next} busy={busy} onClick={() => next && pages.forward(next)}>
        {labels.forward}
      </Button>
    </Inline>
  );
}
