import { formatDateTime, isolate } from '../format';

/** What the core says about payments: notes in the dialog, alerts and the exported history. */
export const paymentsText = {
  accountLabel: (position: number) => `Account ${position}`,
  watchedLabel: 'Watched address',
  importedLabel: 'Imported account',
  firstTime:
    'You have never paid this address before. Check it with whoever gave it to you: a payment cannot be taken back.',
  firstDealing: 'You have not dealt with this address before.',
  ownAccount: (label: string) => `This goes to your own account, ${isolate(label)}.`,
  lookAlike:
    'This address begins and ends like one that you know, but it is a different address. Thieves make such addresses so that you copy the wrong one.',
  thisAddress: 'This address',
  knownAddress: (name: string | undefined) =>
    name ? `The one you know (${isolate(name)})` : 'The one you know',
  repeated: (time: number) =>
    `You already sent this amount to this address on ${formatDateTime(time)}. This would be a second payment.`,
  notEnough: (have: string, need: string) => `This account has ${have}, and this needs up to ${need}.`,
  nothingToSend: 'This account has none of that to send.',
  feeTakesAll: 'The fee would take all that this account has.',
  speedUp: 'Sends the same payment again with a higher fee. Only one of the two can go through.',
  cancel:
    'Tries to stop the payment by sending nothing to yourself in its place. If the payment gets there first, it goes through and this costs nothing.',
  ended: {
    title: 'A payment did not go through',
    failed: 'It failed on the network. The money was not sent, though a fee may have been charged.',
    replaced: 'Another transaction from the same account took its place.',
    expired: 'Its time ran out before the network took it. Nothing was paid.',
  },
  incoming: {
    failed: 'That transaction failed, so nothing was paid.',
    mismatch: 'That transaction does not pay the right amount of the right money to the right address.',
    'too-early': 'That transaction is older than the request.',
    'already-used': 'That transaction has already paid another request.',
  },
  openedLink: {
    title: 'A payment link was opened',
    detail: (network: string) => `It asks for a payment on ${network}.`,
  },
  unknownAsset: 'units',
  csvColumns: [
    'Date (UTC)',
    'Network',
    'Account',
    'Direction',
    'Kind',
    'Status',
    'Amount',
    'Asset',
    'Fee',
    'Fee asset',
    'Other party',
    'Contact',
    'Label',
    'Transaction',
  ],
};
