export const creditsText = {
  /** By the number that a node gives as a transaction's type. */
  kinds: [
    'Payment',
    'New contract',
    'Contract call',
    'Contract state',
    'Contract top-up',
    'New token',
    'Token payment',
    'Delegation',
    'Delegation revoked',
    'Hold',
    'Hold released',
    'Hold cancelled',
    'Delayed payment',
    'Node list update',
    'Settings update',
    'Malformed transaction',
    'Payment by a contract',
  ],
};
