import { Bell, BellOff } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { AlertView } from '../../shared/contract/alerts';
import { formatWhen } from '../../shared/format';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { closeAlert, openAlert, setTrayOpen, useNavigation } from '../core/navigation';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Inline } from '../ui/layout';
import { IconTile, List, Row } from '../ui/list';
import { EmptyState } from '../ui/status';
import { attempt } from '../ui/toasts';
import { CrashGuard } from './crash-guard';
import { loadFeatures, useFeatures } from './use-features';

interface Waiting {
  alerts: AlertView[];
}

function AlertButton({ alert }: { alert: AlertView }): ReactNode {
  return alert.kind in useFeatures().alertDialogs ? (
    <Button small variant="primary" onClick={() => openAlert(alert)}>
      {t('app.alerts.review')}
    </Button>
  ) : (
    <Button small onClick={() => attempt(call('alerts.dismiss', { id: alert.id }))}>
      {t('app.alerts.dismiss')}
    </Button>
  );
}

export function AlertsTray({ alerts }: Waiting): ReactNode {
  if (!useNavigation((state) => state.trayOpen)) return null;
  return (
    <Dialog title={t('app.alerts.title')} onClose={() => setTrayOpen(false)}>
      {alerts.length === 0 && (
        <EmptyState icon={BellOff} title={t('app.alerts.none')}>
          {t('app.alerts.noneDetail')}
        </EmptyState>
      )}
      <List label={t('app.alerts.title')}>
        {alerts.map((alert) => (
          <Row
            key={alert.id}
            title={alert.title}
            detail={`${alert.detail} · ${formatWhen(alert.raisedAt)}`}
            end={<AlertButton alert={alert} />}
          />
        ))}
      </List>
    </Dialog>
  );
}

/** The oldest alert not yet put off, a question before a notice. It never opens a dialog by itself, or takes the focus. */
export function AlertBanner({ alerts }: Waiting): ReactNode {
  const [putOff, setPutOff] = useState<string[]>([]);
  const covered = useNavigation((state) => state.trayOpen || state.openAlert !== undefined);
  const keyOf = ({ id, raisedAt }: AlertView): string => `${id}@${raisedAt}`;
  const fresh = covered ? [] : alerts.filter((each) => !putOff.includes(keyOf(each)));
  const alert = fresh.find(({ kind }) => kind !== 'notice') ?? fresh[0];
  return (
    <div className="alert-banner-place" aria-live="polite">
      {alert && (
        <aside key={alert.id} className="alert-banner" aria-label={t('app.alerts.new')}>
          <IconTile icon={Bell} />
          <div className="alert-banner-words">
            <strong>{alert.title}</strong>
            <p className="muted small">
              <bdi>{alert.detail}</bdi>
            </p>
          </div>
          <Inline>
            <Button small variant="quiet" onClick={() => setPutOff(alerts.map(keyOf))}>
              {t('app.alerts.later')}
            </Button>
            <AlertButton alert={alert} />
          </Inline>
        </aside>
      )}
    </div>
  );
}

export function OpenAlertDialog(): ReactNode {
  const open = useNavigation((state) => state.openAlert);
  const { alertDialogs } = useFeatures();
  const AlertDialog = open && alertDialogs[open.kind];
  return (
    AlertDialog && (
      <CrashGuard key={`${open.kind}:${open.subject}`}>
        <AlertDialog subject={open.subject} onClose={closeAlert} />
      </CrashGuard>
    )
  );
}

/** For a click on a notification: the alert's own dialog, or the tray if it has none or is gone. */
export async function showAlert(alertId: string | null): Promise<void> {
  const { alertDialogs } = await loadFeatures();
  const alert = (await call('alerts.list')).find(({ id }) => id === alertId);
  if (alert && alert.kind in alertDialogs) openAlert(alert);
  else setTrayOpen(true);
}
