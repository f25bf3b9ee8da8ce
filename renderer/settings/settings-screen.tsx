import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Output } from '../../shared/contract/client';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { saveAs } from '../core/files';
import { useQuery } from '../core/use-query';
import { features } from '../features';
import { Button } from '../ui/button';
import { Card, Fact, Facts, Screen, Section, Stack } from '../ui/layout';
import { attempt } from '../ui/toasts';
import { Choices } from '../ui/toggles';

const THEMES = ['system', 'light', 'dark'] as const;

function Appearance({ theme }: Output<'app.info'>): ReactNode {
  return (
    <Section title={t('app.appearance.title')}>
      <Card>
        <Choices
          label={t('app.appearance.theme')}
          value={theme}
          options={THEMES.map((value) => ({ value, label: t(`app.appearance.themes.${value}`) }))}
          onChange={(theme) => attempt(call('app.setTheme', { theme }))}
        />
      </Card>
    </Section>
  );
}

function About({ version, profileDir }: Output<'app.info'>): ReactNode {
  const exportLog = (): void =>
    attempt(saveAs(t('app.about.logFile'), (path) => call('app.exportLog', { path })));
  return (
    <Section title={t('app.about.title')}>
      <Card>
        <Facts>
          <Fact label={t('app.about.version')}>{version}</Fact>
          <Fact label={t('app.about.profile')}>{profileDir}</Fact>
          <Fact label={t('app.about.log')}>
            <Stack gap={2}>
              <p>{t('app.about.logDetail')}</p>
              <Button small icon={Download} onClick={exportLog}>
                {t('app.about.exportLog')}
              </Button>
            </Stack>
          </Fact>
        </Facts>
      </Card>
    </Section>
  );
}

export function SettingsScreen(): ReactNode {
  const info = useQuery('app.info').data;
  return (
    <Screen title={t('app.screens.settings')}>
      {features.map(({ Settings }, position) => Settings && <Settings key={position} />)}
      {info && <Appearance {...info} />}
      {info && <About {...info} />}
    </Screen>
  );
}
