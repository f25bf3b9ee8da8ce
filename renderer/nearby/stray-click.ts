import type { MouseEvent } from 'react';

let firstPressed: Element | null = null;

/**
 * For `onClickCapture`. The first click of a double click often moves another button under the pointer,
 * such as the next row's or Cancel in place of Retry. The second must not press it.
 */
export function dropStrayClick(event: MouseEvent): void {
  const button = event.target instanceof Element ? event.target.closest('button') : null;
  if (event.detail < 2) firstPressed = button;
  else if (button && button !== firstPressed) {
    event.preventDefault();
    event.stopPropagation();
  }
}
