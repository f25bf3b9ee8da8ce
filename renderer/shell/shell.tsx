import { TriangleAlert, Unplug } from 'lucide-react';
import { Direction } from 'radix-ui';
import { useEffect, type ReactNode } from 'react';
import { currentLanguage } from '../../shared/messages/language';
import { t } from '../../shared/messages/translate';
import { on } from '../core/bridge';
import { useDisconnected } from '../core/browser-bridge';
import { showLanguage, useLanguage } from '../core/language';
import { navigate, useNavigation } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { EmptyState, Loading } from '../ui/status';
import { attempt, Toasts } from '../ui/toasts';
import { AlertBanner, AlertsTray, OpenAlertDialog, showAlert } from './alerts';
import { CrashGuard } from './crash-guard';
import { Sidebar } from './sidebar';
import { loadFeatures, useFeatures } from './use-features';
import { useTheme } from './use-theme';
import './shell.css';

const FIRST_PAINT_MS = 100;

export function Shell(): ReactNode {
  const screenId = useNavigation((state) => state.route.screen);
  const { state, screens, alertDialogs } = useFeatures();
  const { data: waiting = [], loading } = useQuery('alerts.list');
  // An alert whose dialog is still loading would pass for a mere notice.
  const alerts = waiting.filter(({ kind }) => state !== 'loading' || kind in alertDialogs);
  const disconnected = useDisconnected();
  const info = useQuery('app.info').data;
  useTheme(info?.theme ?? 'system');
  const language = info?.language;
  useEffect(() => language && attempt(showLanguage(language)), [language]);
  // No component is memoised, so drawing the shell again puts every word in the new language.
  useLanguage();
  useEffect(() => {
    if (!loading) setTimeout(() => void loadFeatures(), FIRST_PAINT_MS);
  }, [loading]);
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
        <EmptyState icon={Unplug} title={t('app.browser.closed')}>
          {t('app.browser.closedDetail')}
        </EmptyState>
      </main>
    );
  }

  const screen = screens[screenId];
  const missing =
    state === 'failed' ? (
      <EmptyState icon={TriangleAlert} title={t('app.crashed.title')}>
        {t('app.notLoaded')}
      </EmptyState>
    ) : (
      <Loading />
    );
  return (
    <Direction.Provider dir={currentLanguage().direction}>
      <div className="shell">
        <Sidebar current={screenId} waiting={alerts.length} />
        <main key={screenId} tabIndex={0} aria-label={t(`app.screens.${screenId}`)}>
          <CrashGuard>{screen ? <screen.Screen /> : missing}</CrashGuard>
        </main>
        <AlertBanner alerts={alerts} />
        <AlertsTray alerts={alerts} />
        <OpenAlertDialog />
        <Toasts />
      </div>
    </Direction.Provider>
  );
}
