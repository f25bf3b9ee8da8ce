let firstPressed: { button: Element | null; label?: string | null } = { button: null };

/**
 * The first click of a double click often puts another button under the pointer, such as the next row's,
 * or Reject in place of Review. The second must not press it.
 */
export function dropStrayClick(event: MouseEvent): void {
  const button = event.target instanceof Element ? event.target.closest('button') : null;
  const label = button?.textContent;
  if (event.detail < 2) firstPressed = { button, label };
  else if (button && (button !== firstPressed.button || label !== firstPressed.label)) {
    event.preventDefault();
    event.stopPropagation();
  }
}
