export const explorerText = {
  open: 'See it on the ledger',
  message: 'Message',
  data: 'Data',
  ethereum: {
    kinds: {
      none: 'Payment',
      transfer: 'Token payment',
      approve: 'Approval',
      increaseAllowance: 'Approval',
      setApprovalForAll: 'Approval',
      unknown: 'Contract call',
    },
    newContract: 'New contract',
    unlistedToken: (address: string, symbol?: string) =>
      symbol ? `of token ${address} (“${symbol}”)` : `units of token ${address}`,
    moreTransfers: 'Further token payments',
    sentTo: 'Sent to',
    nonce: 'Sender’s earlier transactions',
    sent: 'Transactions sent',
    hasCode: { label: 'Kind', value: 'Contract, or an account that runs one' },
  },
};
