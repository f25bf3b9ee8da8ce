import type { ReactNode } from 'react';
import type { DeviceView } from '../../../shared/contract/peers';
import { navigate } from '../../core/navigation';
import { LinkWalletButton } from '../../links/pairing/link-wallet-button';
import { Inline } from '../../ui/layout';
import { IconTile } from '../../ui/list';
import { useDrop } from '../../ui/use-drop';
import { sendTo } from '../sending/composer';
import { SendMenu } from '../sending/send-menu';
import { describeDevice, DEVICE_ICONS, TrustBadge } from './device-labels';
import { DeviceMenu } from './device-menu';

export function DeviceCard({ device }: { device: DeviceView }): ReactNode {
  const drop = useDrop((paths) => sendTo(device, { kind: 'files', paths }));
  return (
    <li className="card device-card" {...drop}>
      <div className="device-card-head">
        <IconTile icon={DEVICE_ICONS[device.form]} />
        <div className="row-words">
          <div className="row-title">
            <button
              type="button"
              className="row-open"
              onClick={() => navigate('nearby', { device: device.id })}
            >
              <bdi>{device.name}</bdi>
            </button>
            <TrustBadge device={device} />
          </div>
          <div className="muted small">{describeDevice(device)}</div>
        </div>
      </div>
      <Inline>
        <SendMenu device={device} />
        {device.kind === 'satchel' && <LinkWalletButton deviceId={device.id} />}
        <span className="device-card-end">
          <DeviceMenu device={device} canOpen />
        </span>
      </Inline>
    </li>
  );
}
