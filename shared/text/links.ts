import { isolate } from '../format';

export const linksText = {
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
};
