import { networkInterfaces } from 'node:os';

/** Each system has its own name for the loopback interface. */
export function loopbackInterfaces(): string[] {
  return Object.entries(networkInterfaces()).flatMap(([name, addresses]) =>
    addresses?.some(({ address }) => address === '127.0.0.1') ? [name] : [],
  );
}
