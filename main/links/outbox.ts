import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../shared/errors';
import { linksErrors } from '../../shared/text/errors/links';
import { DAY, earliest, MINUTE, SECOND } from './durations';
import type { Link } from './link-store';
import type { Parts } from './parts';
import type { PushText } from './wire/envelope';
import type { Keyring } from './wire/keyring';
import type { LinkMessage, MessageType } from './wire/messages';

export const ENVELOPE_FRAME = 'wallet-envelope';
export const Receipt = z.object({ status: z.enum(['stored', 'refused', 'later']) });
export type Receipt = z.infer<typeof Receipt>;

const LIFETIME = 90 * DAY;
const MAX_WAITING = 1000;
const FIRST_RETRY = SECOND;
const LONGEST_RETRY = 5 * MINUTE;
/** Whoever was paid has to hear of it, even if the link ends first. */
const OUTLIVE_LINK: MessageType[] = ['PAYMENT_RESPONSE', 'CALL_RESPONSE', 'SATCHEL_UPDATE'];

interface Row {
  id: number;
  type: MessageType;
  identifier: string;
  carried: number;
  wire: Uint8Array;
}

interface Delivery {
  linkId: string;
  type: MessageType;
  identifier: string;
  /** `sent` lies with a server on the way. */
  state: 'sent' | 'delivered' | 'failed';
}

interface Posting {
  /** A new one if absent. A reply repeats its request's. */
  identifier?: string;
  expiresAt?: number;
  push?: PushText;
  /** Goes in even when the outbox is full. Only for what has a bound of its own, such as news of a request. */
  owed?: boolean;
}

/** Hands an envelope to a server that keeps it for the other side. */
export type Forwarder = (wire: Uint8Array) => Promise<void>;

/** Sealed envelopes on disk, sent in order until the other side has stored them. It works while locked. */
export interface Outbox {
  /** Synchronous, so that it can join the transaction that gives rise to it. Returns the identifier. */
  post(keyring: Keyring, link: Link, content: LinkMessage, posting?: Posting): string;
  /** Takes back a link's envelopes: those of a type, one, or all but the answers about money. */
  drop(linkId: string, only?: { type: MessageType; identifier?: string }): void;
  waiting(linkId: string): number;
  /** Whether there is a way to send to it now. */
  canReach(link: Link): boolean;
  /** Called inside the transaction that records it. */
  onDelivery(listener: (delivery: Delivery) => void): void;
  flush(): void;
}

const SELECT = 'SELECT id, type, identifier, carried, wire FROM link_outbox WHERE link_id = ?';

export function createOutbox(parts: Parts, forwardersFor: (link: Link) => Forwarder[]): Outbox {
  const { db, events, links, chores, log } = parts;
  const { channels } = parts.peers;
  const listeners: ((delivery: Delivery) => void)[] = [];
  const couriers = new Map<string, () => void>();

  const isNear = ({ deviceId }: Link): boolean => deviceId !== undefined && channels.isNear(deviceId);

  function record(
    linkId: string,
    { id, type, identifier }: Row,
    state: Delivery['state'],
    keep = false,
  ): void {
    db.transaction(() => {
      db.run(
        keep ? 'UPDATE link_outbox SET carried = 1 WHERE id = ?' : 'DELETE FROM link_outbox WHERE id = ?',
        [id],
      );
      for (const listener of listeners) listener({ linkId, type, identifier, state });
    });
    events.emit('links.changed');
  }

  const giveUp = (linkId: string, row: Row): void => record(linkId, row, row.carried ? 'sent' : 'failed');

  async function handOver(deviceId: string, { wire }: Row): Promise<Receipt['status']> {
    try {
      const envelope = Buffer.from(wire).toString('base64');
      return Receipt.parse(await channels.request(deviceId, ENVELOPE_FRAME, { envelope })).status;
    } catch {
      return 'later';
    }
  }

  async function forward(forwarders: Forwarder[], { wire }: Row): Promise<boolean> {
    for (const forwarder of forwarders) {
      try {
        await forwarder(wire);
        return true;
      } catch (error) {
        log.warn('An envelope could not be forwarded', error);
      }
    }
    return false;
  }

  /** `idle` has nothing to send or no way to send it; `stuck` has both, and failed. */
  async function sendNext(link: Link): Promise<'moved' | 'idle' | 'stuck'> {
    const { id, deviceId } = link;
    const first = isNear(link) ? db.get<Row>(`${SELECT} ORDER BY id LIMIT 1`, [id]) : undefined;
    if (deviceId && first) {
      const status = await handOver(deviceId, first);
      if (!chores.isRunning()) return 'idle';
      if (status === 'stored') record(id, first, 'delivered');
      if (status === 'refused') giveUp(id, first);
      if (status !== 'later') return 'moved';
    }
    const forwarders = forwardersFor(link);
    const next = db.get<Row>(`${SELECT} AND carried = 0 ORDER BY id LIMIT 1`, [id]);
    if (!next || forwarders.length === 0) return first ? 'stuck' : 'idle';
    if (!(await forward(forwarders, next)) || !chores.isRunning()) return 'stuck';
    // A server may lose it, so it is handed over in person as well, when there is a chance.
    record(id, next, 'sent', deviceId !== undefined);
    return 'moved';
  }

  function courierFor(linkId: string): () => void {
    let retry = FIRST_RETRY;
    return chores.add('Sending envelopes', async () => {
      for (const row of db.all<Row>(`${SELECT} AND expires_at <= ?`, [linkId, Date.now()]))
        giveUp(linkId, row);
      const link = links.find(linkId);
      const progress = link ? await sendNext(link) : 'idle';
      if (!chores.isRunning()) return undefined;
      retry = progress === 'stuck' ? Math.min(retry * 2, LONGEST_RETRY) : FIRST_RETRY;
      if (progress === 'moved') return 0;
      const soonest = 'SELECT min(expires_at) AS at FROM link_outbox WHERE link_id = ?';
      const expiry = db.get<{ at: number | null }>(soonest, [linkId])?.at ?? undefined;
      return earliest([expiry, progress === 'stuck' ? Date.now() + retry : undefined]);
    });
  }

  function send(linkId: string): void {
    if (!couriers.has(linkId)) couriers.set(linkId, courierFor(linkId));
    couriers.get(linkId)?.();
  }

  function waiting(linkId: string): number {
    const count = 'SELECT count(*) AS count FROM link_outbox WHERE link_id = ? AND carried = 0';
    return db.get<{ count: number }>(count, [linkId])?.count ?? 0;
  }

  return {
    waiting,
    canReach: (link) => isNear(link) || forwardersFor(link).length > 0,
    post(
      keyring,
      link,
      content,
      { identifier = randomUUID(), expiresAt = Date.now() + LIFETIME, push, owed } = {},
    ) {
      if (!link.peerKey) throw new AppError('not-linked', linksErrors.invitationUnanswered);
      if (!owed && waiting(link.id) >= MAX_WAITING) throw new AppError('outbox-full', linksErrors.outboxFull);
      const expiration = new Date(Math.ceil(expiresAt / SECOND) * SECOND).toISOString().replace('.000', '');
      const header = { receiver: link.peerKey, service: link.service, identifier, expiration, push };
      const wire = keyring.seal(link.keyId, content, header);
      const insert =
        'INSERT INTO link_outbox (link_id, type, identifier, expires_at, wire) VALUES (?, ?, ?, ?, ?)';
      db.run(insert, [link.id, content.type, identifier, expiresAt, wire]);
      events.emit('links.changed');
      send(link.id);
      return identifier;
    },
    drop(linkId, only) {
      const matching = `${SELECT} AND type = coalesce(?, type) AND identifier = coalesce(?, identifier)`;
      for (const row of db.all<Row>(matching, [linkId, only?.type ?? null, only?.identifier ?? null]))
        if (only || !OUTLIVE_LINK.includes(row.type)) giveUp(linkId, row);
    },
    onDelivery: (listener) => listeners.push(listener),
    flush() {
      for (const { id } of db.all<{ id: string }>('SELECT DISTINCT link_id AS id FROM link_outbox')) send(id);
    },
  };
}
