import { Unplug } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';
import { appText } from '../../shared/text/app';
import { on } from '../core/bridge';
import { useDisconnected } from '../core/browser-bridge';
import { navigate, useNavigation } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { EmptyState } from '../ui/status';
import { attempt, Toasts } from '../ui/toasts';
import { AlertBanner, AlertsTray, OpenAlertDialog, showAlert } from './alerts';
import { CrashGuard } from './crash-guard';
import { screens } from './screens';
import { Sidebar } from './sidebar';
import { useTheme } from './use-theme';
import './shell.css';

export function Shell(): ReactNode {
  const screenId = useNavigation((state) => state.route.screen);
  const alerts = useQuery('alerts.list').data ?? [];
  const disconnected = useDisconnected();
  useTheme();
  useEffect(
    () =>
      on('app.navigate', (target) =>
        'screen' in target ? navigate(target.screen, target.params) : attempt(showAlert(target.alertId)),
      ),
    [],
  );

  if (disconnected) {
    return (
      <main className="screen">
        <EmptyState icon={Unplug} title={appText.browser.closed}>
          {appText.browser.closedDetail}
        </EmptyState>
      </main>
    );
  }

  const screen = screens.find(({ id }) => id === screenId);
  return (
    <div className="shell">
      <Sidebar current={screenId} waiting={alerts.length} />
      <main key={screenId} tabIndex={0} aria-label={appText.screens[screenId]}>
        <CrashGuard>{screen && <screen.Screen />}</CrashGuard>
      </main>
      <AlertBanner alerts={alerts} />
      <AlertsTray alerts={alerts} />
      <OpenAlertDialog />
      <Toasts />
    </div>
  );
}
