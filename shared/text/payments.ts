import { isolate } from '../format';

/** What the core says about payments: notes in the dialog, alerts and the exported history. */
export const paymentsText = {
  knownAddress: (name: string | undefined) =>
    name ? `The one you know (${isolate(name)})` : 'The one you know',
  incoming: {
    failed: 'That transaction failed, so nothing was paid.',
    mismatch: 'That transaction does not pay the right amount of the right money to the right address.',
    'too-early': 'That transaction is older than the request.',
    'already-used': 'That transaction has already paid another request.',
  },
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
