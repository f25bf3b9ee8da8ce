import { isolate } from '../format';

export const linksText = {
  unnamed: 'Unnamed wallet',
  /** Anyone on the way can read these, so they say nothing private. */
  push: { text: 'New message', payment: 'Payment requested', call: 'Contract call requested' },
  pushFrom: (name: string) => `From ${isolate(name)}`,
  linkAlert: (name: string) => ({
    title: `Link wallets with ${isolate(name)}?`,
    detail: 'Linked wallets can write to each other and ask for payments.',
  }),
  invitationAlert: {
    title: 'An invitation to link wallets',
    detail: 'Look it over. Nothing is sent until you agree.',
  },
  missedAlert: (name: string, hasWallet: boolean) => ({
    title: `${isolate(name)} tried to link wallets`,
    detail: `${hasWallet ? 'Unlock your wallet' : 'Create a wallet'} under Wallet, then ask them to try again.`,
  }),
  lockedAlert: { title: 'A linked wallet sent you something', detail: 'Unlock your wallet to read it.' },
  endings: {
    'we-declined': 'You cancelled this link.',
    'they-declined': 'The other side did not agree to link.',
    'id-mismatch':
      'The answer did not match the invitation, so nothing was linked. Ask for a new invitation.',
    'timed-out': 'One side did not answer in time. Start again to link.',
    'we-unlinked': 'You unlinked this wallet.',
    'they-unlinked': 'The other side unlinked your wallet.',
  },
  conversation: {
    subtitle: 'Linked wallet',
    starter: 'Link a wallet',
    hint: 'Only the two of you can read this. If they are away, it waits and is delivered when they are back.',
    unlinked: 'These wallets are no longer linked.',
    notASatchel: 'This wallet is not a Satchel, so it takes requests but no messages.',
  },
};
