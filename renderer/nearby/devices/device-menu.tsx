import { Ban, Info, Pencil, ShieldCheck, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { DeviceView } from '../../../shared/contract/peers';
import { t } from '../../../shared/messages/translate';
import { MAX_NAME_LENGTH } from '../../../shared/sharing-limits';
import { call } from '../../core/bridge';
import { navigate } from '../../core/navigation';
import { FormDialog } from '../../ui/dialog';
import { TextField } from '../../ui/fields';
import { Menu } from '../../ui/menu';
import { attempt, toast } from '../../ui/toasts';
import { beginVerifying } from './verify-dialog';

interface Props {
  device: DeviceView;
}

function RenameDialog({ device, onClose }: Props & { onClose: () => void }): ReactNode {
  const [name, setName] = useState(device.name);
  const save = (): Promise<void> => call('peers.update', { deviceId: device.id, name: name.trim() || null });
  return (
    <FormDialog
      title={t('nearby.device.renameTitle')}
      submitLabel={t('common.save')}
      onSubmit={save}
      onClose={onClose}
    >
      <TextField
        label={t('nearby.device.name')}
        hint={t('nearby.device.renameHint')}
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
    toast(t('nearby.device.wasBlocked', { name }), { action: { label: t('common.undo'), run: unblock } });
  }

  const items = [
    canOpen && {
      label: t('nearby.device.open'),
      icon: Info,
      onSelect: () => navigate('nearby', { device: deviceId }),
    },
    device.kind === 'satchel' &&
      device.near &&
      !device.verified && {
        label: t('nearby.device.verify'),
        icon: ShieldCheck,
        onSelect: () => beginVerifying(deviceId),
      },
    { label: t('nearby.device.rename'), icon: Pencil, onSelect: () => setDialog('rename') },
    blocked
      ? { label: t('nearby.device.unblock'), icon: Ban, onSelect: unblock }
      : { label: t('nearby.device.block'), icon: Ban, danger: true, onSelect: () => attempt(block()) },
    device.known && {
      label: t('nearby.device.forget'),
      icon: Trash2,
      danger: true,
      onSelect: () => setDialog('forget'),
    },
  ];
  return (
    <>
      <Menu label={t('nearby.device.actions', { name })} items={items} />
      {dialog === 'rename' && <RenameDialog device={device} onClose={close} />}
      {dialog === 'forget' && (
        <FormDialog
          danger
          title={t('nearby.device.forgetTitle', { name })}
          description={t('nearby.device.forgetDetail')}
          submitLabel={t('nearby.device.forget')}
          onSubmit={() => call('peers.forget', { deviceId })}
          onClose={close}
        />
      )}
    </>
  );
}
