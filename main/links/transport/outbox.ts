import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import type { Channels } from '../../peers/channels';
import { hasPassed } from '../../support/deadlines';
import type { Job } from '../../support/scheduler';
import { delayUntil, earliest, MINUTE, SECOND } from '../durations';
import { nearDevicesOf, type Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Keyring } from '../wire/keyring';
import { isMoneyAnswer, isRequestType } from '../wire/message-kinds';
import type { LinkMessage, MessageType } from '../wire/messages';
import { sealFor, type SealedEnvelope, type SealOptions } from './seal';

export const ENVELOPE_FRAME = 'wallet-envelope';
export const Receipt = z.object({ status: z.enum(['stored', 'refused', 'later']) });
export type Receipt = z.infer<typeof Receipt>;

const MAX_WAITING = 1000;
const FIRST_RETRY = SECOND;
const LONGEST_RETRY = 5 * MINUTE;
/** Values of `carried`: nobody has it, a server has it, or a device has it and another is still to get it. */
const [UNSENT, FORWARDED, DELIVERED] = [0, 1, 2];

interface Row {
  id: number;
  type: MessageType;
  identifier: string;
  carried: number;
  expiresAt: number;
  /** The ids of the devices that have stored or refused it, each followed by a space. */
  handedTo: string;
  wire: Uint8Array;
}

interface Delivery {
  linkId: string;
  type: MessageType;
  identifier: string;
  /** `sent` lies with a server on the way. */
  state: 'sent' | 'delivered' | 'failed';
}

interface PostOptions extends SealOptions {
  /** Goes in even when the outbox is full. Only for what has a bound of its own, such as news of a request. */
  owed?: boolean;
}

/** Hands an envelope to a server that keeps it for the other side. */
export type Forwarder = (wire: Uint8Array) => Promise<void>;

/**
 * Sealed envelopes on disk, sent in order until the other side has stored them. It works while locked. A wallet
 * that is on several devices gets each on all of them, except a request, which one copy alone should be sent.
 */
export interface Outbox {
  /** Synchronous, so that it can join the transaction that gives rise to it. Returns the identifier. */
  post(keyring: Keyring, link: Link, content: LinkMessage, posting?: PostOptions): string;
  add(linkId: string, sealed: SealedEnvelope, owed?: boolean): void;
  /** Takes back a link's envelopes: those of a type, one, or all but the answers about money. */
  drop(linkId: string, only?: { type: MessageType; identifier?: string }): void;
  waiting(linkId: string): number;
  isUnsent(linkId: string, identifier: string): boolean;
  /** Whether there is a way to send to it now. */
  canReach(link: Link): boolean;
  /** Called inside the transaction that records it. */
  onDelivery(listener: (delivery: Delivery) => void): void;
  flush(): void;
}

const SELECT = `SELECT id, type, identifier, carried, expires_at AS expiresAt, handed_to AS handedTo, wire
  FROM link_outbox WHERE link_id = ?`;

/** A request's envelope is dropped when the request ends. An answer about money stays until someone has it. */
const mayExpire = ({ type, carried }: Row): boolean =>
  !isRequestType(type) && (carried !== UNSENT || !isMoneyAnswer(type));

/** These envelopes are of no use to a device that comes later. */
const isTransient = ({ type }: Row): boolean => ['PING', 'PONG', 'SATCHEL_COMPARISON'].includes(type);

interface Uses {
  links: Pick<LinkStore, 'find'>;
  channels: Pick<Channels, 'isNear' | 'request'>;
  isRunning: () => boolean;
  forwardersFor: (link: Link) => Forwarder[];
}

export function createOutbox(
  { db, events, log, scheduler }: Pick<Context, 'db' | 'events' | 'log' | 'scheduler'>,
  { links, channels, isRunning, forwardersFor }: Uses,
): Outbox {
  const listeners: ((delivery: Delivery) => void)[] = [];
  const jobs = new Map<string, Job>();

  /** Without `keep`, the envelope leaves the outbox. */
  function record(linkId: string, row: Row, state: Delivery['state'] | undefined, keep?: Partial<Row>): void {
    const { id, type, identifier, carried, handedTo } = { ...row, ...keep };
    db.transaction(() => {
      if (keep)
        db.run('UPDATE link_outbox SET carried = ?, handed_to = ? WHERE id = ?', [carried, handedTo, id]);
      else db.run('DELETE FROM link_outbox WHERE id = ?', [id]);
      if (state && row.carried !== DELIVERED)
        for (const listener of listeners) listener({ linkId, type, identifier, state });
    });
    events.emit('links.changed');
  }

  const giveUp = (linkId: string, row: Row): void => record(linkId, row, row.carried ? 'sent' : 'failed');

  function recordReceipt(link: Link, row: Row, deviceId: string, isStored: boolean): void {
    const { id } = link;
    const handedTo = `${row.handedTo}${deviceId} `;
    const awaiting =
      isStored && isTransient(row) ? nearDevicesOf(link, channels) : link.devices.map((device) => device.id);
    const isLast = awaiting.every((each) => handedTo.includes(each));
    if (!isStored) return isLast ? giveUp(id, row) : record(id, row, undefined, { handedTo });
    record(
      id,
      row,
      'delivered',
      isLast || isRequestType(row.type) ? undefined : { handedTo, carried: DELIVERED },
    );
    // A computer that was given up never comes for its copies.
    const spares =
      'SELECT id FROM link_outbox WHERE link_id = ? AND carried = ? ORDER BY id DESC LIMIT -1 OFFSET ?';
    db.run(`DELETE FROM link_outbox WHERE id IN (${spares})`, [id, DELIVERED, MAX_WAITING]);
  }

  async function sendToDevice(deviceId: string, { wire }: Row): Promise<Receipt['status']> {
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
    const { id, devices } = link;
    let isStuck = false;
    for (const deviceId of nearDevicesOf(link, channels)) {
      const first = db.get<Row>(`${SELECT} AND NOT instr(handed_to, ?) ORDER BY id LIMIT 1`, [id, deviceId]);
      if (!first) continue;
      const status = await sendToDevice(deviceId, first);
      if (!isRunning()) return 'idle';
      isStuck = status === 'later';
      if (isStuck) continue;
      recordReceipt(link, first, deviceId, status === 'stored');
      return 'moved';
    }
    const forwarders = forwardersFor(link);
    const next = db.get<Row>(`${SELECT} AND carried = ? ORDER BY id LIMIT 1`, [id, UNSENT]);
    if (!next || forwarders.length === 0) return isStuck ? 'stuck' : 'idle';
    if (!(await forward(forwarders, next)) || !isRunning()) return 'stuck';
    // A server may lose the envelope, so it is also kept for the wallet's devices to take directly.
    record(id, next, 'sent', devices.length > 0 ? { carried: FORWARDED } : undefined);
    return 'moved';
  }

  function addJob(linkId: string): Job {
    let retry = FIRST_RETRY;
    return scheduler.add('Sending envelopes', async () => {
      for (const row of db.all<Row>(`${SELECT} AND expires_at <= ?`, [linkId, Date.now()]))
        if (hasPassed(row.expiresAt) && mayExpire(row)) giveUp(linkId, row);
      const link = links.find(linkId);
      const progress = link ? await sendNext(link) : 'idle';
      if (!isRunning()) return undefined;
      retry = progress === 'stuck' ? Math.min(retry * 2, LONGEST_RETRY) : FIRST_RETRY;
      if (progress === 'moved') return 0;
      const soonest = 'SELECT min(expires_at) AS at FROM link_outbox WHERE link_id = ? AND expires_at > ?';
      const expiry = db.get<{ at: number | null }>(soonest, [linkId, Date.now()])?.at ?? undefined;
      return earliest([delayUntil([expiry]), progress === 'stuck' ? retry : undefined]);
    });
  }

  function send(linkId: string): void {
    if (!jobs.has(linkId)) jobs.set(linkId, addJob(linkId));
    jobs.get(linkId)?.wake();
  }

  function waiting(linkId: string): number {
    const count = 'SELECT count(*) AS count FROM link_outbox WHERE link_id = ? AND carried = ?';
    return db.get<{ count: number }>(count, [linkId, UNSENT])?.count ?? 0;
  }

  function add(linkId: string, { type, identifier, expiresAt, wire }: SealedEnvelope, owed = false): void {
    if (!owed && waiting(linkId) >= MAX_WAITING)
      throw new AppError('outbox-full', msg('links.error.outboxFull'));
    const insert =
      'INSERT INTO link_outbox (link_id, type, identifier, expires_at, wire) VALUES (?, ?, ?, ?, ?)';
    db.run(insert, [linkId, type, identifier, expiresAt, wire]);
    events.emit('links.changed');
    send(linkId);
  }

  return {
    waiting,
    add,
    isUnsent: (linkId, identifier) =>
      !!db.get('SELECT 1 FROM link_outbox WHERE link_id = ? AND carried = ? AND identifier = ?', [
        linkId,
        UNSENT,
        identifier,
      ]),
    canReach: (link) => nearDevicesOf(link, channels).length > 0 || forwardersFor(link).length > 0,
    post(keyring, link, content, posting) {
      const sealed = sealFor(keyring, link, content, posting);
      add(link.id, sealed, posting?.owed);
      return sealed.identifier;
    },
    drop(linkId, only) {
      const matching = `${SELECT} AND type = coalesce(?, type) AND identifier = coalesce(?, identifier)`;
      for (const row of db.all<Row>(matching, [linkId, only?.type ?? null, only?.identifier ?? null]))
        // Whoever was paid has to hear of it, even if the link ends first.
        if (only || !isMoneyAnswer(row.type)) giveUp(linkId, row);
    },
    onDelivery: (listener) => listeners.push(listener),
    flush() {
      for (const { id } of db.all<{ id: string }>('SELECT DISTINCT link_id AS id FROM link_outbox')) send(id);
    },
  };
}
