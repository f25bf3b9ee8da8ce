import { CircleHelp, EyeOff, Plus, Radar } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { Visibility } from '../../shared/contract/peers';
import { t } from '../../shared/messages/translate';
import { call } from '../core/bridge';
import { useParams } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { NeighbourGuide } from '../neighbour/neighbour-guide';
import { TryNeighbourButton } from '../neighbour/try-neighbour-button';
import { OtherAppSuggestions } from '../other-apps/other-app-suggestions';
import { Button } from '../ui/button';
import { SelectField } from '../ui/fields';
import { Inline, Screen, Section, Stack } from '../ui/layout';
import { Loaded } from '../ui/loaded';
import { Count, EmptyState, Notice } from '../ui/status';
import { attempt } from '../ui/toasts';
import { useDrop } from '../ui/use-drop';
import { AddDialog } from './devices/add-dialog';
import { DeviceCard } from './devices/device-card';
import { DeviceScreen } from './devices/device-screen';
import { DiagnosisDialog } from './devices/diagnosis-dialog';
import { Composer } from './sending/composer';
import { SendDialog } from './sending/send-dialog';
import { SendMenu } from './sending/send-menu';
import { Transfers } from './transfers/transfers';

const VISIBILITIES: Visibility[] = ['everyone', 'verified', 'off'];
const setVisibility = (visibility: Visibility): void => attempt(call('peers.configure', { visibility }));

function Devices(): ReactNode {
  const devices = useQuery('peers.list');
  const [dialog, setDialog] = useState<'add' | 'why'>();
  const close = (): void => setDialog(undefined);
  const help = (
    <>
      <Button icon={Plus} variant="quiet" onClick={() => setDialog('add')}>
        {t('nearby.add.title')}
      </Button>
      <Button icon={CircleHelp} variant="quiet" onClick={() => setDialog('why')}>
        {t('nearby.diagnosis.title')}
      </Button>
    </>
  );
  return (
    <>
      <Loaded query={devices}>
        {(all) => {
          const near = all.filter((device) => device.near);
          return near.length === 0 ? (
            <EmptyState
              icon={Radar}
              title={t('nearby.empty.title')}
              actions={
                <>
                  <TryNeighbourButton />
                  {help}
                </>
              }
            >
              <Stack gap={2}>
                <p>{t('nearby.empty.detail')}</p>
                <p className="small">{t('nearby.empty.causes')}</p>
              </Stack>
            </EmptyState>
          ) : (
            <Section
              title={t('nearby.devices')}
              description={t('nearby.dropHint')}
              actions={near.length > 1 && <SendMenu />}
            >
              <ul className="device-grid" aria-label={t('nearby.devices')}>
                {near.map((device) => (
                  <DeviceCard key={device.id} device={device} />
                ))}
              </ul>
              <Inline>{help}</Inline>
            </Section>
          );
        }}
      </Loaded>
      {dialog === 'add' && <AddDialog onClose={close} />}
      {dialog === 'why' && <DiagnosisDialog onClose={close} />}
    </>
  );
}

function Overview(): ReactNode {
  const self = useQuery('peers.self').data;
  const [dropped, setDropped] = useState<string[]>();
  const drop = useDrop(setDropped);
  const visibility = self && (
    <SelectField
      hideLabel
      label={t('nearby.visibility.label')}
      value={self.visibility}
      options={VISIBILITIES.map((value) => ({ value, label: t(`nearby.visibility.${value}`) }))}
      onChange={setVisibility}
    />
  );
  const turnOn = (
    <Button variant="primary" onClick={() => setVisibility('everyone')}>
      {t('nearby.visibility.turnOn')}
    </Button>
  );
  return (
    <div className="nearby" {...drop}>
      <Screen
        title={t('nearby.title')}
        description={
          self && self.visibility !== 'off' && t('nearby.seenAs', { name: self.name, tag: self.tag })
        }
        actions={visibility}
      >
        <NeighbourGuide />
        {self?.visibility === 'verified' && <Notice>{t('nearby.visibility.verifiedOnly')}</Notice>}
        {self?.visibility === 'off' ? (
          <EmptyState icon={EyeOff} title={t('nearby.visibility.offTitle')} actions={turnOn}>
            {t('nearby.visibility.offDetail')}
          </EmptyState>
        ) : (
          <Devices />
        )}
        <Transfers />
        {self?.visibility === 'everyone' && <OtherAppSuggestions />}
      </Screen>
      {dropped && (
        <SendDialog content={{ kind: 'files', paths: dropped }} onClose={() => setDropped(undefined)} />
      )}
    </div>
  );
}

export function NearbyScreen(): ReactNode {
  const { device } = useParams();
  return <Composer>{device ? <DeviceScreen deviceId={device} /> : <Overview />}</Composer>;
}

export function NearbyBadge(): ReactNode {
  return <Count value={useQuery('transfers.activity').data?.active} />;
}
