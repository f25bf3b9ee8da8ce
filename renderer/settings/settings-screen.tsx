import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Output } from '../../shared/contract/client';
import { appText } from '../../shared/text/app';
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
  const text = appText.appearance;
  return (
    <Section title={text.title}>
      <Card>
        <Choices
          label={text.theme}
          value={theme}
          options={THEMES.map((value) => ({ value, label: text.themes[value] }))}
          onChange={(theme) => attempt(call('app.setTheme', { theme }))}
        />
      </Card>
    </Section>
  );
}

function About({ version, profileDir }: Output<'app.info'>): ReactNode {
  const text = appText.about;
  const exportLog = (): void => attempt(saveAs(text.logFile, (path) => call('app.exportLog', { path })));
  return (
    <Section title={text.title}>
      <Card>
        <Facts>
          <Fact label={text.version}>{version}</Fact>
          <Fact label={text.profile}>{profileDir}</Fact>
          <Fact label={text.log}>
            <Stack gap={2}>
              <p>{text.logDetail}</p>
              <Button small icon={Download} onClick={exportLog}>
                {text.exportLog}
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
    <Screen title={appText.screens.settings}>
      {features.map(({ Settings }, position) => Settings && <Settings key={position} />)}
      {info && <Appearance {...info} />}
      {info && <About {...info} />}
    </Screen>
  );
}
