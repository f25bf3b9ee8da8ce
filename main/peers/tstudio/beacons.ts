import { sendDatagram } from '../../support/network/datagrams';
import { createRateLimit } from '../../support/rate-limit';
import type { Scheduler } from '../../support/scheduler';
import type { NetworkInterface } from '../interfaces';
import { encodeBeacon } from './messages';

export const BEACON_PORT = 9939;
const INTERVAL_MS = 2000;
/** Two beacons left out make six seconds of silence, and a phone forgets a server after four. */
const BEACONS_TO_SKIP = 2;
/** A phone that only reopened its dialog is back after one beacon, without any silence. */
const BEACONS_TO_RETURN = 1;
const SILENCE_RATE = { count: 1, perMs: 20_000 };
/** Tunnels and point-to-point links have no broadcast address. */
const MAX_BROADCAST_PREFIX = 30;

export interface Beacons {
  /** A phone connects only to a server that is new to it, so after a dropped connection we must seem new. */
  expectBack(address: string): void;
  isBack(address: string): void;
  stop(): void;
}

function broadcastAddress({ address, netmask }: NetworkInterface): string {
  const mask = netmask.split('.').map(Number);
  return address
    .split('.')
    .map((part, index) => Number(part) | (~(mask[index] ?? 0) & 0xff))
    .join('.');
}

export function startBeacons(
  scheduler: Scheduler,
  port: () => number,
  interfaces: () => NetworkInterface[],
): Beacons {
  const silences = createRateLimit(SILENCE_RATE);
  /** How many beacons each dropped phone has let pass. */
  const missing = new Map<string, number>();
  let toSkip = 0;

  function beat(): void {
    if ([...missing.values()].some((passed) => passed >= BEACONS_TO_RETURN) && silences.take()) {
      missing.clear();
      toSkip = BEACONS_TO_SKIP;
    }
    if (toSkip > 0) return void toSkip--;
    for (const [address, passed] of missing) missing.set(address, passed + 1);
    for (const link of interfaces().filter(({ prefixLength }) => prefixLength <= MAX_BROADCAST_PREFIX)) {
      void sendDatagram(encodeBeacon(port()), {
        from: link.address,
        to: broadcastAddress(link),
        port: BEACON_PORT,
      });
    }
  }

  function beatAndWait(): number {
    beat();
    return INTERVAL_MS;
  }

  const job = scheduler.add('Announcing to phones', beatAndWait, { immediate: true });
  job.wake(beatAndWait());
  return {
    expectBack: (address) => missing.set(address, 0),
    isBack: (address) => missing.delete(address),
    stop: job.cancel,
  };
}
