import { BookOpen, Download, Radar, ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DeviceView } from '../../../shared/contract/peers';
import { transferFacts } from '../../../shared/describe-transfer';
import { t, translate } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { navigate } from '../../core/navigation';
import { useQuery } from '../../core/use-query';
import { LinkWalletButton } from '../../links/pairing/link-wallet-button';
import { Button } from '../../ui/button';
import { Card, Inline, Screen, Section, Stack } from '../../ui/layout';
import { List, Row } from '../../ui/list';
import { Loaded } from '../../ui/loaded';
import { EmptyState, Notice } from '../../ui/status';
import { attempt } from '../../ui/toasts';
import { Switch } from '../../ui/toggles';
import { useDrop } from '../../ui/use-drop';
import { sendTo } from '../sending/composer';
import { SendMenu } from '../sending/send-menu';
import { Transfers } from '../transfers/transfers';
import { describeDevice, TrustBadge } from './device-labels';
import { DeviceMenu } from './device-menu';
import { beginVerifying } from './verify-dialog';

const back = (): void => navigate('nearby');

interface Props {
  device: DeviceView;
}

function Trust({ device: { id: deviceId, near, verified, autoAccept } }: Props): ReactNode {
  return (
    <Section title={t('nearby.device.trust')}>
      <Card>
        <Stack>
          <Inline justify="between">
            <p>{verified ? t('nearby.device.verifiedHint') : t('nearby.device.verifyHint')}</p>
            {!verified && (
              <Button icon={ShieldCheck} disabled={!near} onClick={() => beginVerifying(deviceId)}>
                {t('nearby.device.verify')}
              </Button>
            )}
          </Inline>
          <Switch
            label={t('nearby.device.autoAccept')}
            hint={t('nearby.device.autoAcceptHint')}
            disabled={!verified}
            checked={autoAccept}
            onChange={(on) => attempt(call('peers.update', { deviceId, autoAccept: on }))}
          />
        </Stack>
      </Card>
    </Section>
  );
}

function SharedProjects({ deviceId }: { deviceId: string }): ReactNode {
  const own = useQuery('library.list').data;
  // The source languages of this library say most about what its owner reads; then come the system's.
  const languages = [
    ...(own ?? []).flatMap((project) => project.sourceLanguageIds),
    ...navigator.languages.map((tag) => tag.replace(/-.*/, '')),
  ];
  const preferredLanguages = [...new Set(languages)].filter((id) => id.length <= 64).slice(0, 32);
  const shared = useQuery(
    'peers.shared',
    { deviceId, preferredLanguages },
    { enabled: own !== undefined, keepPrevious: true },
  );
  const refresh = (
    <Button small variant="quiet" onClick={shared.refresh}>
      {t('nearby.shared.refresh')}
    </Button>
  );
  return (
    <Section title={t('nearby.shared.title')} actions={refresh}>
      <Loaded query={shared}>
        {(projects) =>
          projects.length === 0 ? (
            <p className="muted">{t('nearby.shared.none')}</p>
          ) : (
            <List label={t('nearby.shared.title')}>
              {projects.map((project) => (
                <Row
                  key={project.id}
                  icon={BookOpen}
                  title={project.name || project.id}
                  detail={
                    <>
                      {transferFacts({ kind: 'project', files: 1, bytes: null, project })
                        .map(translate)
                        .join(' · ')}
                    </>
                  }
                  end={
                    <Button
                      small
                      icon={Download}
                      aria-label={t('nearby.shared.fetchLabel', { name: project.name })}
                      onClick={() => attempt(call('transfers.pull', { deviceId, projectId: project.id }))}
                    >
                      {t('nearby.shared.fetch')}
                    </Button>
                  }
                />
              ))}
            </List>
          )
        }
      </Loaded>
    </Section>
  );
}

function DevicePage({ device }: Props): ReactNode {
  const drop = useDrop((paths) => sendTo(device, { kind: 'files', paths }));
  const isSatchel = device.kind === 'satchel';
  const description = (
    <Inline>
      {describeDevice(device)}
      <TrustBadge device={device} />
    </Inline>
  );
  const actions = (
    <>
      {device.near && <SendMenu device={device} />}
      {device.near && isSatchel && <LinkWalletButton deviceId={device.id} />}
      <DeviceMenu device={device} />
    </>
  );
  return (
    <div className="nearby" {...drop}>
      <Screen title={device.name} description={description} actions={actions} onBack={back}>
        {device.keyChanged && (
          <Notice tone="warning">{t('sharing.keyChanged', { name: device.name })}</Notice>
        )}
        {isSatchel ? <Trust device={device} /> : <Notice>{t('nearby.device.cannotVerify')}</Notice>}
        {isSatchel && device.near && <SharedProjects deviceId={device.id} />}
        <Transfers deviceId={device.id} />
      </Screen>
    </div>
  );
}

export function DeviceScreen({ deviceId }: { deviceId: string }): ReactNode {
  return (
    <Loaded query={useQuery('peers.list')}>
      {(devices) => {
        const device = devices.find(({ id }) => id === deviceId);
        if (device) return <DevicePage device={device} />;
        return (
          <Screen title={t('nearby.title')} onBack={back}>
            <EmptyState icon={Radar} title={t('nearby.device.gone')} />
          </Screen>
        );
      }}
    </Loaded>
  );
}
