import { Ban, Laptop, ShieldAlert, ShieldCheck, Smartphone, Tablet, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DeviceView } from '../../../shared/contract/peers';
import { t } from '../../../shared/messages/translate';
import { Badge } from '../../ui/status';

export const DEVICE_ICONS: Record<DeviceView['form'], LucideIcon> = {
  computer: Laptop,
  phone: Smartphone,
  tablet: Tablet,
};

/** What tells a device from another of the same name. */
export function describeDevice({ kind, tag, address }: DeviceView): string {
  return [
    t('nearby.device.kindAndTag', { app: t(`nearby.device.kinds.${kind}`), tag }),
    address ?? t('nearby.device.away'),
  ].join(' · ');
}

export function TrustBadge({ device }: { device: DeviceView }): ReactNode {
  if (device.blocked)
    return (
      <Badge tone="danger" icon={Ban}>
        {t('nearby.device.blocked')}
      </Badge>
    );
  if (device.verified)
    return (
      <Badge tone="success" icon={ShieldCheck}>
        {t('nearby.device.verified')}
      </Badge>
    );
  if (device.keyChanged)
    return (
      <Badge tone="warning" icon={ShieldAlert}>
        {t('nearby.device.keyChanged')}
      </Badge>
    );
  return <Badge>{t('nearby.device.unverified')}</Badge>;
}
