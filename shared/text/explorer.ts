import { plural } from '../format';

export const explorerText = {
  /** A unit goes by its hash: several can share one index. */
  blockTitle: (name: 'block' | 'unit', height: string | null, shortHash: string) =>
    name === 'unit' ? `Unit ${shortHash}` : `Block ${height ?? shortHash}`,
  transactionCount: (count: number) => (count === 0 ? 'Empty' : plural(count, 'transaction', 'transactions')),
  parties: (from: string | null, to: string | undefined) =>
    from && to ? `From ${from} to ${to}` : from ? `From ${from}` : to ? `To ${to}` : '',
  status: {
    pending: {
      title: 'Not confirmed yet',
      detail: 'It could still be dropped or undone, so do not count it as paid. This page updates by itself.',
    },
    confirmed: { title: 'Confirmed', detail: 'The node says that it is in the ledger.' },
    failed: { title: 'Failed', detail: 'It is in the ledger, but it paid nobody.' },
  },
  evidence: {
    passed: {
      hash: 'The id belongs to this content.',
      signature: 'It is signed by its sender.',
      data: 'The message or file is the one that was signed.',
      proof: 'A proof shows that it is final.',
    },
    passedForBlock: {
      hash: 'The hash belongs to this header.',
      signature: 'It is signed by its maker.',
      data: 'Its transactions are the ones that were signed for.',
    },
  },
  ethereum: {
    unlistedToken: (address: string, symbol?: string) =>
      symbol ? `of token ${address} (“${symbol}”)` : `units of token ${address}`,
    hasCode: { label: 'Kind', value: 'Contract, or an account that runs one' },
  },
};
