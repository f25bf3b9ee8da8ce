import { useEffect, useState } from 'react';
import type { NetworkView } from '../../../shared/contract/networks';
import { toErrorView, type ErrorView } from '../../../shared/errors';
import { refreshPause } from '../../../shared/refresh-pace';
import { call } from '../../core/bridge';
import { useLanguage } from '../../core/language';

const TICK_MS = 500;
const SIGNS_OF_LIFE = ['pointermove', 'pointerdown', 'keydown', 'wheel', 'focus'];

/** Keeps asking the node while somebody looks at the screen, and gives the reason while it does not answer. */
export function useRefresh({ id: networkId, kind }: NetworkView): ErrorView | undefined {
  const [error, setError] = useState<ErrorView>();
  const language = useLanguage();
  useEffect(() => {
    const leaving = new AbortController();
    let touchedAt = performance.now();
    let answeredAt = Infinity;
    function refresh(): void {
      answeredAt = Infinity;
      void call('wallet.refresh', { networkId })
        .then(() => undefined, toErrorView)
        .then((failure) => {
          setError(failure);
          answeredAt = performance.now();
        });
    }
    for (const type of SIGNS_OF_LIFE)
      window.addEventListener(type, () => (touchedAt = performance.now()), {
        signal: leaving.signal,
        passive: true,
      });
    const timer = setInterval(() => {
      const now = performance.now();
      if (!document.hidden && now - answeredAt >= refreshPause(kind, now - touchedAt)) refresh();
    }, TICK_MS);
    refresh();
    return () => {
      leaving.abort();
      clearInterval(timer);
    };
  }, [networkId, kind, language]);
  return error;
}
