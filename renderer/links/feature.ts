import type { WindowFeature } from '../core/feature';
import { LinksScreen } from './links-screen';
import { OpenedInvitationDialog } from './pairing/opened-invitation-dialog';
import { PairingDialog } from './pairing/pairing-dialog';
import { RelaySettings } from './relay-settings';
import { AccountRequestDialog } from './requests/account-request-dialog';
import { PaidTwiceDialog } from './requests/paid-twice-dialog';
import { RequestDialog } from './requests/request-dialog';
import { LockedMailDialog } from './unlock-first';

export const links: WindowFeature = {
  screen: { id: 'links', Screen: LinksScreen },
  alertDialogs: {
    link: PairingDialog,
    'link-invitation': OpenedInvitationDialog,
    'link-mail': LockedMailDialog,
    'payment-request': RequestDialog,
    'paid-twice': PaidTwiceDialog,
    'account-request': AccountRequestDialog,
  },
  Settings: RelaySettings,
};
