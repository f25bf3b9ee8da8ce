import { useEffect, useState } from 'react';
import type { AlertView } from '../../../shared/contract/alerts';
import { call } from '../../core/bridge';
import { openAlert, useParams } from '../../core/navigation';
import { useQuery } from '../../core/use-query';
import { attempt } from '../../ui/toasts';

/** The latest version of a project that waits to be merged: that sender's, or else anyone's. */
async function findWaiting(id: string, sender: string): Promise<AlertView | undefined> {
  const alerts = (await call('alerts.list')).filter(({ kind }) => kind === 'library-merge');
  let fromAnother: AlertView | undefined;
  for (const alert of alerts.reverse()) {
    // A version that was answered meanwhile must not hide the others.
    const preview = await call('library.preview', { pendingId: alert.subject, limit: 1 }).catch(() => null);
    if (preview?.incoming.id !== id) continue;
    if (preview.sender === sender) return alert;
    fromAnother ??= alert;
  }
  return fromAnother;
}

/** Where the screen was opened for a received version that still waits, opens its merge and gives its alert. */
export function useWaitingVersion(): AlertView | undefined {
  const params = useParams();
  const [found, setFound] = useState<AlertView>();
  useEffect(() => {
    if (params.project === undefined || params.from === undefined) return;
    let isWanted = true;
    attempt(
      findWaiting(params.project, params.from).then((alert) => {
        if (!isWanted || !alert) return;
        setFound(alert);
        openAlert(alert);
      }),
    );
    return () => {
      isWanted = false;
      setFound(undefined);
    };
  }, [params]);
  const alerts = useQuery('alerts.list', undefined, { enabled: found !== undefined }).data;
  return alerts?.find(({ id }) => id === found?.id);
}
