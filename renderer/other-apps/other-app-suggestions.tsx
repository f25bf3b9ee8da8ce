import { Languages, Smartphone, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { OtherAppStatus } from '../../shared/contract/other-apps';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useAction } from '../core/use-action';
import { useQuery } from '../core/use-query';
import { Button } from '../ui/button';
import { Section, Stack } from '../ui/layout';
import { List, Row } from '../ui/list';
import { Badge, ErrorNotice, Notice } from '../ui/status';

interface SuggestionProps {
  icon: LucideIcon;
  app: 'localsend' | 'tstudio';
  status: OtherAppStatus;
  turnOn: () => Promise<unknown>;
  /** What to do on the other device, once this side is ready. */
  children: ReactNode;
}

function Suggestion({ icon, app, status, turnOn, children }: SuggestionProps): ReactNode {
  const { run, busy, error } = useAction(turnOn);
  const row = { icon, title: t(`otherApps.${app}.name`) };
  if (!status.enabled) {
    const button = (
      <Button
        small
        busy={busy}
        aria-label={t('otherApps.turnOnApp', { app: t(`otherApps.${app}.name`) })}
        onClick={() => run()}
      >
        {t('otherApps.turnOn')}
      </Button>
    );
    return (
      <Row {...row} tone="neutral" detail={t(`otherApps.${app}.about`)} end={button}>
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
  return (
    <Stack gap={1}>
      <p>{t('otherApps.tstudio.whenVisible')}</p>
      {(['get', 'give'] as const).map((step) => (
        <p key={step}>
          {t(`otherApps.tstudio.${step}.goal`)} <strong>{t(`otherApps.tstudio.${step}.menu`)}</strong>{' '}
          {t(`otherApps.tstudio.${step}.then`)}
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
          app="localsend"
          status={localSend}
          turnOn={() => call('localsend.configure', { enabled: true })}
        >
          {t('otherApps.localsend.whenVisible')}
        </Suggestion>
        <Suggestion
          icon={Languages}
          app="tstudio"
          status={phones}
          turnOn={() => call('phones.configure', { enabled: true })}
        >
          <PhoneSteps />
        </Suggestion>
      </List>
    </Section>
  );
}
