import pLimit from 'p-limit';
import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import type { Context } from '../../context';
import type { Channels } from '../../peers/channels';
import { cleanLabel } from '../../peers/devices/names';
import { createRateLimit } from '../../support/rate-limit';
import type { Vault } from '../../vault/vault';
import { MINUTE } from '../durations';
import { isAcceptedByUs, withDevice, type Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Envelope } from '../wire/envelope';
import type { Keyring } from '../wire/keyring';
import { isMoneyAnswer, isRequestType, REQUEST_TYPES } from '../wire/message-kinds';
import type { MessageType } from '../wire/messages';
import { ENVELOPE_FRAME, type Receipt } from './outbox';
import type { ReceivedMessage, Receivers } from './receivers';

const ENVELOPES_A_MINUTE = 300;
const PUSHES_A_MINUTE = 10;
const MAX_HELD = 1000;
const MAX_PUSH_CHARACTERS = 200;
/** A little more than the largest envelope takes in base64. */
export const EncodedEnvelope = z.string().max(90_000);
const Frame = z.object({ envelope: EncodedEnvelope });
const LOCKED_ALERT = {
  kind: 'link-mail',
  subject: 'locked',
  title: msg('links.lockedAlert.title'),
  detail: msg('links.lockedAlert.detail'),
};

interface HeldEnvelope {
  id: number;
  linkId: string;
  deviceId: string | null;
  wire: Uint8Array;
  receivedAt: number | null;
  report: string | null;
  restored: number;
}

const HELD = `SELECT min(id) AS id, link_id AS linkId, device_id AS deviceId, wire, received_at AS receivedAt, report,
  restored FROM link_held`;

interface Origin {
  /** The near device that hands it in. */
  deviceId?: string;
  /** How long it lay with a server on the way. */
  ageMs?: number;
  /** Set for a request that a linked wallet sends again: its state there. The request may be one of our own. */
  report?: object;
  /** The envelope asks nothing of the user, so it is not announced. */
  quiet?: boolean;
}

/** Checks what comes in and holds it on disk, which needs no private key. Opens it once the wallet is unlocked. */
export interface InboundQueue {
  receive(wire: Uint8Array, origin?: Origin): Promise<Receipt['status']>;
  /** Keeps news of a request that has not been opened yet. False if no such request has come. */
  noteReport(link: Link, identifier: string, report: object): boolean;
  /** Resolves once nothing of that link is left unopened, unless the wallet is locked. */
  openAll(linkId: string): Promise<void>;
  /** Why the last envelope for that link was refused. */
  lastRefusal(linkId: string): Text | undefined;
  openHeld(): void;
}

const isOwnRequest = (link: Link, { type, sender, receiver }: Envelope): boolean =>
  isRequestType(type) && sender === link.ownKey && receiver === link.peerKey;

/**
 * A Satchel's clock or ours may be years out, and the records of replays outlive any expiry. A request's own
 * expiry is judged once it is opened.
 */
const mayExpire = (link: Link, { type }: Envelope): boolean =>
  !link.satchel && link.peerKey !== undefined && !isMoneyAnswer(type);

function isFromPeer(link: Link, { type, sender }: Envelope): boolean {
  if (type !== 'LINK') return isAcceptedByUs(link) && sender === link.peerKey;
  return link.peerKey === undefined || sender === link.peerKey;
}

interface Uses {
  links: Pick<LinkStore, 'byOwnKey' | 'change' | 'get'>;
  vault: Pick<Vault, 'includeInBackup' | 'isOpen'>;
  channels: Pick<Channels, 'handle'>;
  loadKeyring: () => Promise<Keyring>;
  isRunning: () => boolean;
  receivers: () => Receivers<MessageType>;
  onNewDevice: () => void;
}

export function createInboundQueue(
  { db, events, alerts, log, scheduler }: Pick<Context, 'db' | 'events' | 'alerts' | 'log' | 'scheduler'>,
  { links, vault, channels, loadKeyring, isRunning, receivers, onNewDevice }: Uses,
): InboundQueue {
  const refusals = new Map<string, Text>();
  const rate = createRateLimit({ count: ENVELOPES_A_MINUTE, perMs: MINUTE });
  const pushRate = createRateLimit({ count: PUSHES_A_MINUTE, perMs: MINUTE });

  const inTurn = pLimit(1);

  const heldFor = (linkId: string): number =>
    db.get<{ count: number }>('SELECT count(*) AS count FROM link_held WHERE link_id = ?', [linkId])?.count ??
    0;

  function noteRefusal(link: Link | undefined, error: unknown): void {
    if (!(error instanceof AppError) || error.code === 'locked') throw error;
    log.info(`An envelope was refused: ${error.code}`);
    if (!link) return;
    refusals.set(link.id, error.reason);
    events.emit('links.changed');
  }

  function announce(link: Link, { push }: Envelope): void {
    // A Satchel's push text is bare on purpose, and an open wallet says more in an alert of its own.
    if (!push || link.state !== 'linked' || (link.satchel && vault.isOpen())) return;
    if (!pushRate.take(link.id)) return;
    const body = cleanLabel([push.title, push.message].filter(Boolean).join(': '), MAX_PUSH_CHARACTERS);
    alerts.notify({ title: msg('links.pushFrom', { name: link.name }), body, target: { screen: 'inbox' } });
  }

  function hold(
    link: Link,
    envelope: Envelope,
    wire: Uint8Array,
    { deviceId, ageMs = 0, report, quiet }: Origin,
  ): void {
    const { sender, nonce, type, identifier } = envelope;
    // Each copy of a Satchel's wallet may answer, and none of their payments may go unheard.
    const once = identifier.toLowerCase() + (link.satchel && isMoneyAnswer(type) ? ` ${nonce}` : '');
    const seen = [sender, nonce, type, once];
    const held = [link.id, deviceId ?? null, wire, identifier, Date.now() - ageMs];
    const columns = 'link_id, device_id, wire, identifier, received_at, report';
    const isNew = db.transaction(() => {
      if (db.run('INSERT OR IGNORE INTO link_seen VALUES (?, ?, ?, ?)', seen).changes === 0) return false;
      const values = [...held, report ? JSON.stringify(report) : null];
      db.run(`INSERT INTO link_held (${columns}) VALUES (?, ?, ?, ?, ?, ?)`, values);
      return true;
    });
    if (!isNew) return log.info('An envelope came again, and counts once');
    if (!quiet) announce(link, envelope);
    openHeld();
  }

  async function receive(wire: Uint8Array, origin: Origin = {}): Promise<Receipt['status']> {
    const keyring = await loadKeyring();
    if (!isRunning()) return 'later';
    let link: Link | undefined;
    try {
      const envelope = keyring.readEnvelope(wire);
      link = links.byOwnKey(envelope.receiver) ?? (origin.report && links.byOwnKey(envelope.sender));
      if (!link || link.state === 'ended')
        throw new AppError('wrong-receiver', msg('links.error.envelopeForNoLink'));
      if (!isFromPeer(link, envelope) && !isOwnRequest(link, envelope)) {
        // The answer that names this sender's key may be among those not opened yet.
        if (link.state === 'waiting' && heldFor(link.id) > 0) return 'later';
        throw new AppError('unknown-sender', msg('links.error.otherSender'));
      }
      if (envelope.service !== link.service)
        throw new AppError('wrong-service', msg('links.error.otherService'));
      keyring.checkEnvelope(envelope, mayExpire(link, envelope) ? Date.now() : -Infinity);
      // An envelope that arrives before the other side's acceptance would be dropped if it were opened now. Only a
      // Satchel is told to try later, since a relay's inbox is read in order and would never reach the acceptance.
      const isEarly = link.satchel && envelope.type !== 'LINK' && link.state === 'waiting';
      if (isEarly && heldFor(link.id) === 0) return 'later';
      // The limits come after the signature, so that nobody else can use up a link's allowance.
      if (!rate.take(link.id) || heldFor(link.id) >= MAX_HELD) return 'later';
      hold(link, envelope, wire, origin);
      return 'stored';
    } catch (error) {
      noteRefusal(link, error);
      return 'refused';
    }
  }

  function deliver<Type extends MessageType>(
    type: Type,
    received: ReceivedMessage<Type>,
  ): void | Promise<void> {
    return receivers()[type](received);
  }

  async function open(held: HeldEnvelope, keyring: Keyring): Promise<void> {
    const { linkId, wire } = held;
    let link = links.get(linkId);
    try {
      const envelope = keyring.readEnvelope(wire);
      const expected = envelope.type === 'LINK' ? link.state !== 'ended' : link.state === 'linked';
      if (!expected || !(isFromPeer(link, envelope) || isOwnRequest(link, envelope))) return;
      const { type, message } = keyring.decrypt(link.keyId, envelope);
      const deviceId = held.deviceId ?? undefined;
      // A wallet that was restored on another computer is found there too from then on.
      if (link.peerKey && deviceId && !link.devices.some(({ id }) => id === deviceId)) {
        link = links.change(linkId, { devices: withDevice(link, deviceId) });
        onNewDevice();
      }
      const report: unknown = held.report === null ? undefined : JSON.parse(held.report);
      const origin = {
        deviceId,
        receivedAt: held.receivedAt ?? Date.now(),
        report,
        restored: held.restored === 1,
      };
      await deliver(type, { link, envelope, message, wire, keyring, ...origin });
    } catch (error) {
      if (!vault.isOpen()) throw error;
      noteRefusal(link, error);
    }
  }

  /** Opens one envelope of each link. False if there is none, or the wallet is locked. */
  async function openNext(): Promise<boolean> {
    if (!isRunning()) return false;
    const firstOfEach = db.all<HeldEnvelope>(`${HELD} GROUP BY link_id`);
    if (firstOfEach.length > 0 && !vault.isOpen()) alerts.raise(LOCKED_ALERT);
    else alerts.clear(LOCKED_ALERT.kind, LOCKED_ALERT.subject);
    if (firstOfEach.length === 0 || !vault.isOpen()) return false;
    const keyring = await loadKeyring();
    const failures: unknown[] = [];
    // In turns, so that neither a busy link nor an envelope that cannot be stored holds up the others.
    for (const held of firstOfEach) {
      try {
        if (isRunning()) await open(held, keyring);
        if (isRunning()) db.run('DELETE FROM link_held WHERE id = ?', [held.id]);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length === firstOfEach.length) throw failures[0];
    return true;
  }

  const { wake: openHeld } = scheduler.add('Opening envelopes', async () =>
    (await inTurn(openNext)) ? 0 : undefined,
  );

  vault.includeInBackup({ afterRestore: () => db.run('UPDATE link_held SET restored = 1') });

  channels.handle(ENVELOPE_FRAME, Frame, async (deviceId, { envelope }) => ({
    status: await receive(Buffer.from(envelope, 'base64'), { deviceId }),
  }));

  return {
    receive,
    openHeld,
    lastRefusal: (linkId) => refusals.get(linkId),
    noteReport({ id, ownKey, peerKey = '' }, identifier, report) {
      const update = 'UPDATE link_held SET report = ?1 WHERE link_id = ?2 AND identifier = ?3';
      db.run(update, [JSON.stringify(report), id, identifier]);
      const seen = 'SELECT 1 FROM link_seen WHERE sender IN (?, ?) AND type IN (?, ?, ?) AND identifier = ?';
      return !!db.get(seen, [ownKey, peerKey, ...Object.values(REQUEST_TYPES), identifier.toLowerCase()]);
    },
    async openAll(linkId) {
      while (isRunning() && heldFor(linkId) > 0 && (await inTurn(openNext)));
    },
  };
}
