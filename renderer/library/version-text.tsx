import { useEffect, useState, type ReactNode } from 'react';
import type { Version } from '../../shared/contract/library';
import { t } from '../../shared/messages/translate';

interface Part {
  value: string;
  added: boolean;
}

const GIVE_UP_MS = 40;
// A word keeps its vowel signs and joiners: a mark in the middle of one would break its shaping.
const WORDS = /[\p{L}\p{M}\u200c\u200d]+|[^]/gu;

async function ownWords(readable: string, other: string): Promise<Part[] | undefined> {
  const { diffArrays } = await import('diff');
  const words = (text: string): string[] => text.match(WORDS) ?? [];
  return diffArrays(words(other), words(readable), { timeout: GIVE_UP_MS })
    ?.filter(({ removed }) => !removed)
    .map(({ value, added }) => ({ value: value.join(''), added }));
}

/** One version of a chunk, with the words marked that `other` lacks. */
export function VersionText({ version, other }: { version?: Version; other?: Version }): ReactNode {
  const readable = version?.readable ?? '';
  const against = other?.readable ?? '';
  const [marked, setMarked] = useState<{ readable: string; against: string; parts?: Part[] }>();
  useEffect(() => {
    if (readable && against)
      void ownWords(readable, against).then((parts) => setMarked({ readable, against, parts }));
  }, [readable, against]);

  if (!version || !readable) return <p className="muted">{t('library.conflicts.noText')}</p>;
  const parts = marked?.readable === readable && marked.against === against ? marked.parts : undefined;
  return (
    <p className="library-text" dir={version.direction}>
      {parts?.map(({ value, added }, index) =>
        added && value.trim() ? <mark key={index}>{value}</mark> : value,
      ) ?? readable}
    </p>
  );
}
