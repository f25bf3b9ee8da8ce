import { randomUUID } from 'node:crypto';
import { DAY, SECOND } from './durations';
import type { Outbox } from './outbox';
import type { Parts, Receivers } from './parts';

const PATIENCE = 30 * SECOND;
/** Far longer than anyone waits, because the other side's clock may be hours ahead. */
const LIFETIME = DAY;

export interface Pings {
  /** The round trip in ms, or null. A wallet that is locked cannot answer. */
  ping(linkId: string): Promise<number | null>;
  receivers: Receivers<'PING' | 'PONG'>;
}

export function createPings({ links, chores, loadKeyring }: Parts, outbox: Outbox): Pings {
  const awaited = new Map<string, () => void>();

  return {
    async ping(linkId) {
      const keyring = await loadKeyring();
      const link = links.getLinked(linkId);
      if (!outbox.canReach(link)) return null;
      const ping = randomUUID();
      const began = performance.now();
      const posting = { expiresAt: Date.now() + LIFETIME };
      const identifier = outbox.post(keyring, link, { type: 'PING', message: { ping } }, posting);
      const roundTrip = await new Promise<number | null>((resolve) => {
        awaited.set(`${linkId} ${ping}`, () => resolve(Math.round(performance.now() - began)));
        setTimeout(() => resolve(null), PATIENCE).unref();
      });
      awaited.delete(`${linkId} ${ping}`);
      if (chores.isRunning()) outbox.drop(linkId, { type: 'PING', identifier });
      return roundTrip;
    },
    receivers: {
      PING({ link, envelope: { identifier }, message, keyring }) {
        const posting = { identifier, expiresAt: Date.now() + LIFETIME };
        outbox.post(keyring, link, { type: 'PONG', message: { pong: message.ping } }, posting);
      },
      PONG: ({ link, message }) => awaited.get(`${link.id} ${message.pong}`)?.(),
    },
  };
}
