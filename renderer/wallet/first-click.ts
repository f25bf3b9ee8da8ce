import type { MouseEvent } from 'react';

/** For what cannot be undone: a double click's second half lands on whatever its first half put there. */
export function onFirstClick(act: () => void): (event: MouseEvent) => void {
  return ({ detail }) => {
    if (detail < 2) act();
  };
}
