import { useEffect, useState } from 'react';

/** Longer than a double click, so that a press meant for whatever was there before cannot pay. */
const ARM_AFTER_MS = 700;

/** False for a moment after the draft changes, anything in `dialog` moves its buttons, or the window comes forward. */
export function useArmed(draftId: string, dialog: HTMLElement | null | undefined): boolean {
  const [armedFor, setArmedFor] = useState<string>();
  useEffect(() => {
    if (!dialog) return;
    let timer: ReturnType<typeof setTimeout> | undefined;
    function startOver(): void {
      setArmedFor(undefined);
      clearTimeout(timer);
      timer = setTimeout(() => setArmedFor(draftId), ARM_AFTER_MS);
    }
    startOver();
    const observer = new ResizeObserver(startOver);
    observer.observe(dialog);
    window.addEventListener('focus', startOver);
    return () => {
      clearTimeout(timer);
      observer.disconnect();
      window.removeEventListener('focus', startOver);
    };
  }, [draftId, dialog]);
  return armedFor === draftId;
}
