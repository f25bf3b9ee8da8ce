import { isIPv4 } from 'node:net';
import { networkInterfaces } from 'node:os';

export interface NetworkInterface {
  name: string;
  /** IPv4. An interface with two addresses is listed twice. */
  address: string;
  netmask: string;
  prefixLength: number;
  isLoopback: boolean;
}

/** The interfaces with these names that have an address now, or all that have one. */
export function listInterfaces(names: string[]): NetworkInterface[] {
  return Object.entries(networkInterfaces())
    .filter(([name]) => names.length === 0 || names.includes(name))
    .flatMap(([name, addresses = []]) =>
      addresses
        .filter(({ family }) => family === 'IPv4')
        .map(({ address, netmask, cidr, internal }) => ({
          name,
          address,
          netmask,
          prefixLength: Number(cidr?.split('/')[1] ?? 32),
          isLoopback: internal,
        })),
    );
}

const toNumber = (address: string): number =>
  address.split('.').reduce((sum, part) => sum * 256 + Number(part), 0);

export function isOnLink(address: string, link: NetworkInterface): boolean {
  const subnetOf = (each: string): number => Math.floor(toNumber(each) / 2 ** (32 - link.prefixLength));
  return isIPv4(address) && subnetOf(address) === subnetOf(link.address);
}

/** A dual-stack socket reports an IPv4 address as `::ffff:a.b.c.d`. */
export function plainAddress(address: string | undefined): string {
  return (address ?? '').replace(/^::ffff:(?=\d+\.)/, '');
}
