import type { ReactNode } from 'react';
import type { OtherAppStatus } from '../../shared/contract/other-apps';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useQuery } from '../core/use-query';
import { Card, Section, Stack } from '../ui/layout';
import { Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import { Switch } from '../ui/toggles';
import { LocalSendForm } from './localsend-form';

interface AppCardProps {
  app: 'localsend' | 'tstudio';
  status: OtherAppStatus;
  onSwitch: (enabled: boolean) => Promise<unknown>;
  children?: ReactNode;
}

function AppCard({ app, status, onSwitch, children }: AppCardProps): ReactNode {
  return (
    <Card>
      <Stack>
        <Switch
          label={t(`otherApps.${app}.switch`)}
          hint={status.forced ? t('otherApps.forced') : t(`otherApps.${app}.about`)}
          checked={status.enabled}
          disabled={status.forced}
          onChange={(enabled) => attempt(onSwitch(enabled))}
        />
        {status.problem && <Notice tone="warning">{status.problem}</Notice>}
        {status.enabled && children}
      </Stack>
    </Card>
  );
}

export function OtherAppSettings(): ReactNode {
  const localSend = useQuery('localsend.status').data;
  const phones = useQuery('phones.status').data;
  const self = useQuery('peers.self').data;
  if (!localSend || !phones || !self) return null;
  const isPaused = self.visibility !== 'everyone' && (localSend.enabled || phones.enabled);
  return (
    <Section title={t('otherApps.title')} description={t('otherApps.description')}>
      {isPaused && <Notice title={t('otherApps.paused')}>{t('otherApps.pausedDetail')}</Notice>}
      <AppCard
        app="localsend"
        status={localSend}
        onSwitch={(enabled) => call('localsend.configure', { enabled })}
      >
        <LocalSendForm saved={localSend} />
      </AppCard>
      <AppCard app="tstudio" status={phones} onSwitch={(enabled) => call('phones.configure', { enabled })} />
    </Section>
  );
}
