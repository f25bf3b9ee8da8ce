import type { ReactNode } from 'react';

/** Unicode's placeholder for an object in text. */
const SLOT = '\ufffc';

/** A message with an element in place of one parameter, so that a translation decides where that stands. */
export function Phrase({ say, children }: { say: (slot: string) => string; children: ReactNode }): ReactNode {
  const [before, after] = say(SLOT).split(SLOT);
  return (
    <>
      {before}
      {children}
      {after}
    </>
  );
}
