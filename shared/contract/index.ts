import { alertsCalls, alertsEvents } from './alerts';
import { appCalls, appEvents } from './app';
import { catalogueCalls, catalogueEvents } from './catalogue';
import { creditsCalls } from './credits';
import { explorerCalls } from './explorer';
import { inboxCalls, inboxEvents } from './inbox';
import { libraryCalls, libraryEvents } from './library';
import { linksCalls, linksEvents } from './links';
import { localsendCalls, localsendEvents } from './localsend';
import { neighbourCalls, neighbourEvents } from './neighbour';
import { networksCalls, networksEvents } from './networks';
import { nxtCalls } from './nxt';
import { obyteCalls } from './obyte';
import { paymentsCalls, paymentsEvents } from './payments';
import { peersCalls, peersEvents } from './peers';
import { phonesCalls, phonesEvents } from './phones';
import { postsCalls, postsEvents } from './posts';
import { requestsCalls, requestsEvents } from './requests';
import { stampsCalls, stampsEvents } from './stamps';
import { transfersCalls, transfersEvents } from './transfers';
import { vaultCalls, vaultEvents } from './vault';
import { walletCalls, walletEvents } from './wallet';

/** Every call into the core. The handlers, the window and the command line all derive from it. */
export const calls = {
  ...appCalls,
  ...alertsCalls,
  ...vaultCalls,
  ...libraryCalls,
  ...peersCalls,
  ...transfersCalls,
  ...phonesCalls,
  ...localsendCalls,
  ...networksCalls,
  ...walletCalls,
  ...paymentsCalls,
  ...inboxCalls,
  ...linksCalls,
  ...requestsCalls,
  ...nxtCalls,
  ...catalogueCalls,
  ...obyteCalls,
  ...postsCalls,
  ...creditsCalls,
  ...explorerCalls,
  ...stampsCalls,
  ...neighbourCalls,
};

/** Everything that the core announces. */
export const events = {
  ...appEvents,
  ...alertsEvents,
  ...vaultEvents,
  ...libraryEvents,
  ...peersEvents,
  ...transfersEvents,
  ...phonesEvents,
  ...localsendEvents,
  ...networksEvents,
  ...walletEvents,
  ...paymentsEvents,
  ...inboxEvents,
  ...linksEvents,
  ...requestsEvents,
  ...catalogueEvents,
  ...postsEvents,
  ...stampsEvents,
  ...neighbourEvents,
};
