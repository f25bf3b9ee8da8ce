import { Ban, Info, Pencil, ShieldCheck, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { MAX_NAME_LENGTH } from '../../shared/sharing-limits';
import type { DeviceView } from '../../shared/contract/peers';
import { commonText } from '../../shared/text/common';
import { nearbyText } from '../../shared/text/nearby';
import { call } from '../core/bridge';
import { navigate } from '../core/navigation';
import { FormDialog } from '../ui/dialog';
import { TextField } from '../ui/fields';
import { Menu } from '../ui/menu';
import { attempt, toast } from '../ui/toasts';
import { beginVerifying } from './verify-dialog';

const text = nearbyText.device;

interface Props {
  device: DeviceView;
}

function RenameDialog({ device, onClose }: Props & { onClose: () => void }): ReactNode {
  const [name, setName] = useState(device.name);
  const save = (): Promise<void> => call('peers.update', { deviceId: device.id, name: name.trim() || null });
  return (
    <FormDialog title={text.renameTitle} submitLabel={commonText.save} onSubmit={save} onClose={onClose}>
      <TextField
        label={text.name}
        hint={text.renameHint}
        maxLength={MAX_NAME_LENGTH}
        value={name}
        onChange={setName}
      />
    </FormDialog>
  );
}

export function DeviceMenu({ device, canOpen }: Props & { canOpen?: boolean }): ReactNode {
  const { id: deviceId, name, blocked } = device;
  const [dialog, setDialog] = useState<'rename' | 'forget'>();
  const close = (): void => setDialog(undefined);
  const unblock = (): void => attempt(call('peers.update', { deviceId, blocked: false }));

  async function block(): Promise<void> {
    await call('peers.update', { deviceId, blocked: true });
    toast(text.wasBlocked(name), { action: { label: commonText.undo, run: unblock } });
  }

  const items = [
    canOpen && { label: text.open, icon: Info, onSelect: () => navigate('nearby', { device: deviceId }) },
    device.kind === 'satchel' &&
      device.near &&
      !device.verified && { label: text.verify, icon: ShieldCheck, onSelect: () => beginVerifying(deviceId) },
    { label: text.rename, icon: Pencil, onSelect: () => setDialog('rename') },
    blocked
      ? { label: text.unblock, icon: Ban, onSelect: unblock }
      : { label: text.block, icon: Ban, danger: true, onSelect: () => attempt(block()) },
    device.known && { label: text.forget, icon: Trash2, danger: true, onSelect: () => setDialog('forget') },
  ];
  return (
    <>
      <Menu label={text.actions(name)} items={items} />
      {dialog === 'rename' && <RenameDialog device={device} onClose={close} />}
      {dialog === 'forget' && (
        <FormDialog
          danger
          title={text.forgetTitle(name)}
          description={text.forgetDetail}
          submitLabel={text.forget}
          onSubmit={() => call('peers.forget', { deviceId })}
          onClose={close}
        />
      )}
    </>
  );
}
