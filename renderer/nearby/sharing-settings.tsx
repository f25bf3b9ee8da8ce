import { useState, type ReactNode } from 'react';
import { MAX_NAME_LENGTH } from '../../shared/sharing-limits';
import { nearbyText } from '../../shared/text/nearby';
import { call } from '../core/bridge';
import { navigate } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { TextField } from '../ui/fields';
import { FolderField } from '../ui/folder-field';
import { Card, Section, Stack } from '../ui/layout';
import { List, Row } from '../ui/list';
import { attempt } from '../ui/toasts';
import { describeDevice, DEVICE_ICONS, TrustBadge } from './device-look';
import { DeviceMenu } from './device-menu';

const text = nearbyText.settings;

function NameField({ name }: { name: string }): ReactNode {
  const [typed, setTyped] = useState(name);
  function save(): void {
    if (!typed.trim()) setTyped(name);
    else if (typed !== name) attempt(call('peers.configure', { name: typed }));
  }
  return (
    <TextField
      label={text.name}
      hint={text.nameHint}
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
      <Section title={text.title}>
        <Card>
          {self && (
            <Stack>
              <NameField name={self.name} />
              <FolderField
                label={text.folder}
                value={self.folder}
                onChange={(folder) => attempt(call('peers.configure', { folder }))}
              />
            </Stack>
          )}
        </Card>
      </Section>
      {known.length > 0 && (
        <Section title={text.known}>
          <List label={text.known}>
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
