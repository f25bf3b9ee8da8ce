import type { WindowFeature } from '../core/feature';
import { NetworkSettings } from './networks/network-settings';
import { PaymentLinkDialog } from './send/payment-link-dialog';
import { WalletScreen } from './wallet-screen';

export const wallet: WindowFeature = {
  screen: { id: 'wallet', Screen: WalletScreen },
  alertDialogs: { 'payment-link': PaymentLinkDialog },
  Settings: NetworkSettings,
};
