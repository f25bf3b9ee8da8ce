import { Languages, Smartphone, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { OtherAppStatus } from '../../shared/contract/other-apps';
import { t } from '../../shared/messages/translate';
import { otherAppsText as text } from '../../shared/text/other-apps';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Section, Stack } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Badge, ErrorNotice, Notice } from '../ui/status';

interface SuggestionProps {
  icon: LucideIcon;
  words: { name: string; about: string };
  status: OtherAppStatus;
  turnOn: () => Promise<unknown>;
  /** What to do on the other device, once this side is ready. */
  children: ReactNode;
}

function Suggestion({ icon, words, status, turnOn, children }: SuggestionProps): ReactNode {
  const { run, busy, error } = useAction(turnOn);
  const row = { icon, title: words.name };
  if (!status.enabled) {
    const button = (
      <Button
        small
        busy={busy}
        aria-label={t('otherApps.turnOnApp', { app: words.name })}
        onClick={() => run()}
      >
        {t('otherApps.turnOn')}
      </Button>
    );
    return (
      <Row {...row} tone="neutral" detail={words.about} end={button}>
        {error && <ErrorNotice error={error} />}
      </Row>
    );
  }
  return (
    <Row {...row} badges={<Badge tone="success">{t('otherApps.on')}</Badge>} detail={children}>
      {status.problem && <Notice tone="warning">{status.problem}</Notice>}
    </Row>
  );
}

function PhoneSteps(): ReactNode {
  const { steps } = text.tstudio;
  return (
    <Stack gap={1}>
      <p>{t('otherApps.tstudio.whenVisible')}</p>
      {steps.map(({ goal, path, then }) => (
        <p key={path}>
          {goal} <strong>{path}</strong>. {then}
        </p>
      ))}
      <p>{t('otherApps.tstudio.receivesOnly')}</p>
    </Stack>
  );
}

/** Offers to turn each protocol on, and then says what to open on the other device. */
export function OtherAppSuggestions(): ReactNode {
  const localSend = useQuery('localsend.status').data;
  const phones = useQuery('phones.status').data;
  if (!localSend || !phones) return null;
  return (
    <Section title={t('otherApps.title')}>
      <List label={t('otherApps.title')}>
        <Suggestion
          icon={Smartphone}
          words={text.localsend}
          status={localSend}
          turnOn={() => call('localsend.configure', { enabled: true })}
        >
          {t('otherApps.localsend.whenVisible')}
        </Suggestion>
        <Suggestion
          icon={Languages}
          words={text.tstudio}
          status={phones}
          turnOn={() => call('phones.configure', { enabled: true })}
        >
          <PhoneSteps />
        </Suggestion>
      </List>
    </Section>
  );
}
