import { useRef, useState } from 'react';
import { toErrorView, type ErrorView } from '../../shared/errors';

export interface Action<Arguments extends unknown[]> {
  /** Does nothing while an earlier run lasts, so a double click acts once. */
  run: (...args: Arguments) => void;
  busy: boolean;
  error: ErrorView | undefined;
  clearError: () => void;
}

/** Something that a form or a dialog does, whose failure it shows itself. Elsewhere, see `attempt`. */
export function useAction<Arguments extends unknown[]>(
  work: (...args: Arguments) => Promise<unknown>,
): Action<Arguments> {
  const running = useRef(false);
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<ErrorView>();

  function run(...args: Arguments): void {
    if (running.current) return;
    running.current = true;
    setBusy(true);
    setError(undefined);
    work(...args)
      .catch((failure) => setError(toErrorView(failure)))
      .finally(() => {
        running.current = false;
        setBusy(false);
      });
  }

  return { run, busy, error, clearError: () => setError(undefined) };
}
