import { useState, type ReactNode } from 'react';
import type { SendContent } from '../../../shared/contract/transfers';
import { t } from '../../../shared/messages/translate';
import { call } from '../../core/bridge';
import { navigate, useNavigation } from '../../core/navigation';
import { useQuery } from '../../core/use-query';
import { FormDialog } from '../../ui/dialog';
import { Inline } from '../../ui/layout';
import { Notice } from '../../ui/status';
import { toast } from '../../ui/toasts';
import { Checkbox } from '../../ui/toggles';
import { describeDevice, TrustBadge } from '../devices/device-labels';

/** Asks which nearby devices to offer something to. */
export function SendDialog({ content, onClose }: { content: SendContent; onClose: () => void }): ReactNode {
  const devices = useQuery('peers.list').data?.filter(({ takes }) => takes.includes(content.kind));
  const isOnNearby = useNavigation((state) => state.route.screen === 'nearby');
  const [ticked, setTicked] = useState<string[]>([]);
  const deviceIds = ticked.filter((id) => devices?.some((device) => device.id === id));

  async function send(): Promise<void> {
    await call('transfers.send', { deviceIds, content });
    if (!isOnNearby)
      toast(t('nearby.send.offered', { count: deviceIds.length }), {
        action: { label: t('nearby.send.watch'), run: () => navigate('nearby') },
      });
  }

  return (
    <FormDialog
      title={t('nearby.send.chooseTitle')}
      submitLabel={t('nearby.send.send')}
      disabled={deviceIds.length === 0}
      onSubmit={send}
      onClose={onClose}
    >
      {devices?.length === 0 && <Notice>{t('nearby.send.nobody')}</Notice>}
      {devices?.map((device) => (
        <Checkbox
          key={device.id}
          label={
            <Inline>
              <bdi>{device.name}</bdi>
              <TrustBadge device={device} />
            </Inline>
          }
          hint={describeDevice(device)}
          checked={ticked.includes(device.id)}
          onChange={(on) => setTicked(on ? [...ticked, device.id] : ticked.filter((id) => id !== device.id))}
        />
      ))}
    </FormDialog>
  );
}
