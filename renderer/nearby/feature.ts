import type { WindowFeature } from '../core/feature';
import { VerifyDialog } from './devices/verify-dialog';
import { NearbyBadge, NearbyScreen } from './nearby-screen';
import { SharingSettings } from './sharing-settings';
import { OfferDialog } from './transfers/offer-dialog';
import './nearby.css';

export const nearby: WindowFeature = {
  screen: { id: 'nearby', Screen: NearbyScreen, Badge: NearbyBadge },
  alertDialogs: { offer: OfferDialog, 'verify-device': VerifyDialog },
  Settings: SharingSettings,
};
