import type { Network } from '../ledgers/ledger';

/** The part of an address that people compare: its first and last four characters, after the network's prefix. */
export function likenessOf(address: string, { addressPrefix = '' }: Pick<Network, 'addressPrefix'>): string {
  const body = address.slice(address.startsWith(addressPrefix) ? addressPrefix.length : 0).toLowerCase();
  return body.slice(0, 4) + body.slice(-4);
}
