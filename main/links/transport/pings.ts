import { randomUUID } from 'node:crypto';
import type { Context } from '../../context';
import type { Vault } from '../../vault/vault';
import { DAY, SECOND } from '../durations';
import type { Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Keyring } from '../wire/keyring';
import type { Outbox } from './outbox';
import type { Receivers } from './receivers';

const TIMEOUT = 30 * SECOND;
/** Far longer than anyone waits, because another kind of wallet holds it against its own clock. */
const LIFETIME = DAY;

export interface Pings {
  /** The round trip in ms, or null. A wallet that is locked cannot answer. */
  ping(linkId: string, options?: { timeoutMs: number; compare: true }): Promise<number | null>;
  receivers: Receivers<'PING' | 'PONG'>;
  /** After a restore, pings each Satchel that cannot find this computer otherwise, or may never come near it. */
  announceMove(): void;
}

interface Uses {
  links: Pick<LinkStore, 'all' | 'change' | 'getLinked'>;
  vault: Pick<Vault, 'includeInBackup' | 'isOpen'>;
  outbox: Pick<Outbox, 'canReach' | 'drop' | 'post'>;
  loadKeyring: () => Promise<Keyring>;
  isRunning: () => boolean;
}

export function createPings(
  { db, scheduler }: Pick<Context, 'db' | 'scheduler'>,
  { links, vault, outbox, loadKeyring, isRunning }: Uses,
): Pings {
  const awaited = new Map<string, () => void>();

  vault.includeInBackup({
    afterRestore() {
      for (const { id, satchel, devices, theirRoutes } of links.all()) {
        const moved = satchel && (theirRoutes.length > 0 || !devices.some(({ proven }) => proven));
        links.change(id, { restored: true, moved });
      }
    },
  });

  const movedLinks = (): Link[] =>
    isRunning() && vault.isOpen() ? links.all().filter((link) => link.moved && link.state === 'linked') : [];

  const { wake: announceMove } = scheduler.add('Announcing a restore', async () => {
    if (movedLinks().length === 0) return;
    const keyring = await loadKeyring();
    for (const link of movedLinks())
      db.transaction(() => {
        links.change(link.id, { moved: undefined });
        outbox.post(
          keyring,
          link,
          { type: 'PING', message: { ping: randomUUID(), satchel_compare: true } },
          { owed: true },
        );
      });
  });

  return {
    announceMove,
    async ping(linkId, options) {
      const keyring = await loadKeyring();
      const link = links.getLinked(linkId);
      if (!outbox.canReach(link)) return null;
      const ping = randomUUID();
      const began = performance.now();
      const posting = { expiresAt: Date.now() + LIFETIME };
      const identifier = outbox.post(
        keyring,
        link,
        { type: 'PING', message: { ping, satchel_compare: options?.compare } },
        posting,
      );
      const roundTrip = await new Promise<number | null>((resolve) => {
        awaited.set(`${linkId} ${ping}`, () => resolve(Math.round(performance.now() - began)));
        setTimeout(() => resolve(null), options?.timeoutMs ?? TIMEOUT).unref();
      });
      awaited.delete(`${linkId} ${ping}`);
      if (isRunning()) outbox.drop(linkId, { type: 'PING', identifier });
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
