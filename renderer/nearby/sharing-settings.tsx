import { useState, type ReactNode } from 'react';
import { t } from '../../shared/messages/translate';
import { MAX_NAME_LENGTH } from '../../shared/sharing-limits';
import { call } from '../core/bridge';
import { navigate } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { TextField } from '../ui/fields';
import { FolderField } from '../ui/folder-field';
import { Card, Section, Stack } from '../ui/layout';
import { List, Row } from '../ui/list';
import { attempt } from '../ui/toasts';
import { describeDevice, DEVICE_ICONS, TrustBadge } from './devices/device-labels';
import { DeviceMenu } from './devices/device-menu';

function NameField({ name }: { name: string }): ReactNode {
  const [typed, setTyped] = useState(name);
  function save(): void {
    if (!typed.trim()) setTyped(name);
    else if (typed !== name) attempt(call('peers.configure', { name: typed }));
  }
  return (
    <TextField
      label={t('nearby.settings.name')}
      hint={t('nearby.settings.nameHint')}
      maxLength={MAX_NAME_LENGTH}
      value={typed}
      onChange={setTyped}
      onBlur={save}
      onKeyDown={({ key }) => key === 'Enter' && save()}
    />
  );
}

export function SharingSettings(): ReactNode {
  const self = useQuery('peers.self').data;
  const known = useQuery('peers.list').data?.filter((device) => device.known) ?? [];
  return (
    <>
      <Section title={t('nearby.settings.title')}>
        <Card>
          {self && (
            <Stack>
              <NameField name={self.name} />
              <FolderField
                label={t('nearby.settings.folder')}
                value={self.folder}
                onChange={(folder) => attempt(call('peers.configure', { folder }))}
              />
            </Stack>
          )}
        </Card>
      </Section>
      {known.length > 0 && (
        <Section title={t('nearby.settings.known')}>
          <List label={t('nearby.settings.known')}>
            {known.map((device) => (
              <Row
                key={device.id}
                icon={DEVICE_ICONS[device.form]}
                title={device.name}
                badges={<TrustBadge device={device} />}
                detail={describeDevice(device)}
                end={<DeviceMenu device={device} />}
                onOpen={() => navigate('nearby', { device: device.id })}
              />
            ))}
          </List>
        </Section>
      )}
    </>
  );
}
