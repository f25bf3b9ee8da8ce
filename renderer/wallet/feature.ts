import type { WindowFeature } from '../core/feature';
import { NetworkSettings } from './network-settings';
import { PaymentLinkDialog } from './payment-link-dialog';
import { WalletScreen } from './wallet-screen';

export const wallet: WindowFeature = {
  screen: { id: 'wallet', Screen: WalletScreen },
  alertDialogs: { 'payment-link': PaymentLinkDialog },
  Settings: NetworkSettings,
};
