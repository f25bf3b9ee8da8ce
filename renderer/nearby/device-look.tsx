import { Ban, Laptop, ShieldAlert, ShieldCheck, Smartphone, Tablet, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DeviceView } from '../../shared/contract/peers';
import { nearbyText } from '../../shared/text/nearby';
import { Badge } from '../ui/status';

const text = nearbyText.device;

export const DEVICE_ICONS: Record<DeviceView['form'], LucideIcon> = {
  computer: Laptop,
  phone: Smartphone,
  tablet: Tablet,
};

/** What tells a device from another of the same name. */
export function describeDevice({ kind, tag, address }: DeviceView): string {
  return [`${text.kinds[kind]} ${text.tag(tag)}`, address ?? text.away].join(' · ');
}

export function TrustBadge({ device }: { device: DeviceView }): ReactNode {
  if (device.blocked)
    return (
      <Badge tone="danger" icon={Ban}>
        {text.blocked}
      </Badge>
    );
  if (device.verified)
    return (
      <Badge tone="success" icon={ShieldCheck}>
        {text.verified}
      </Badge>
    );
  if (device.keyChanged)
    return (
      <Badge tone="warning" icon={ShieldAlert}>
        {text.keyChanged}
      </Badge>
    );
  return <Badge>{text.unverified}</Badge>;
}
