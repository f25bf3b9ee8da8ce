import { z } from 'zod';
import { AppError } from '../../shared/errors';
import { linksErrors } from '../../shared/text/errors/links';
import { linksText } from '../../shared/text/links';
import { cleanLabel } from '../peers/devices/names';
import { createRateLimit } from '../support/rate-limit';
import { MINUTE } from './durations';
import { stateOf, type Link } from './link-store';
import { ENVELOPE_FRAME, type Receipt } from './outbox';
import type { Arrival, Parts, Receivers } from './parts';
import type { Envelope } from './wire/envelope';
import type { Keyring } from './wire/keyring';
import type { MessageType } from './wire/messages';

const ENVELOPES_A_MINUTE = 300;
const PUSHES_A_MINUTE = 10;
const MAX_HELD = 1000;
const MAX_PUSH_CHARACTERS = 200;
/** A little more than the largest envelope takes in base64. */
const Frame = z.object({ envelope: z.string().max(90_000) });
const LOCKED_ALERT = { kind: 'link-mail', subject: 'locked' };

interface Held {
  id: number;
  linkId: string;
  deviceId: string | null;
  wire: Uint8Array;
}

/** Checks what comes in and holds it on disk, which needs no private key. Opens it once the wallet is unlocked. */
export interface Reception {
  receive(wire: Uint8Array, deviceId?: string): Promise<Receipt['status']>;
  /** Why the last envelope for that link was refused. */
  lastRefusal(linkId: string): string | undefined;
  openHeld(): void;
}

function isFromPeer(link: Link, { type, sender }: Envelope): boolean {
  if (type !== 'LINK') return link.weAccepted && sender === link.peerKey;
  return link.peerKey === undefined || sender === link.peerKey;
}

export function createReception(parts: Parts, receivers: Receivers<MessageType>): Reception {
  const { db, events, alerts, host, log, vault, links, chores } = parts;
  const refusals = new Map<string, string>();
  const rate = createRateLimit({ count: ENVELOPES_A_MINUTE, perMs: MINUTE });
  const pushRate = createRateLimit({ count: PUSHES_A_MINUTE, perMs: MINUTE });

  const heldFor = (linkId: string): number =>
    db.get<{ count: number }>('SELECT count(*) AS count FROM link_held WHERE link_id = ?', [linkId])?.count ??
    0;

  function noteRefusal(link: Link | undefined, error: unknown): void {
    if (!(error instanceof AppError) || error.code === 'locked') throw error;
    log.info(`An envelope was refused: ${error.code}`);
    if (!link) return;
    refusals.set(link.id, error.message);
    events.emit('links.changed');
  }

  function announce(link: Link, { push }: Envelope): void {
    // A Satchel's push text is bare on purpose, and an open wallet says more in an alert of its own.
    if (!push || stateOf(link) !== 'linked' || (link.satchel && vault.isOpen())) return;
    if (!pushRate.take(link.id)) return;
    const body = cleanLabel([push.title, push.message].filter(Boolean).join(': '), MAX_PUSH_CHARACTERS);
    host.notify({ title: linksText.pushFrom(link.name), body, target: { screen: 'inbox' } });
  }

  function hold(link: Link, envelope: Envelope, wire: Uint8Array, deviceId: string | undefined): void {
    const { sender, nonce, type, identifier } = envelope;
    const isNew = db.transaction(() => {
      const seen = [sender, nonce, type, identifier.toLowerCase()];
      if (db.run('INSERT OR IGNORE INTO link_seen VALUES (?, ?, ?, ?)', seen).changes === 0) return false;
      db.run('INSERT INTO link_held (link_id, device_id, wire) VALUES (?, ?, ?)', [
        link.id,
        deviceId ?? null,
        wire,
      ]);
      return true;
    });
    if (!isNew) return log.info('An envelope came again, and counts once');
    announce(link, envelope);
    openHeld();
  }

  async function receive(wire: Uint8Array, deviceId?: string): Promise<Receipt['status']> {
    const keyring = await parts.loadKeyring();
    if (!chores.isRunning()) return 'later';
    let link: Link | undefined;
    try {
      const envelope = keyring.readEnvelope(wire);
      link = links.byOwnKey(envelope.receiver);
      if (!link || link.ending) throw new AppError('wrong-receiver', linksErrors.envelopeForNoLink);
      if (!isFromPeer(link, envelope)) {
        // The answer that names this sender's key may be among those not opened yet.
        if (stateOf(link) === 'waiting' && heldFor(link.id) > 0) return 'later';
        throw new AppError('unknown-sender', linksErrors.otherSender);
      }
      if (envelope.service !== link.service) throw new AppError('wrong-service', linksErrors.otherService);
      keyring.checkEnvelope(envelope, Date.now());
      // It overtook their acceptance, and would be dropped if opened now. A relay's inbox cannot be left to wait.
      const isEarly = link.satchel && envelope.type !== 'LINK' && stateOf(link) === 'waiting';
      if (isEarly && heldFor(link.id) === 0) return 'later';
      // After the signature, so that nobody else can use up a link's allowance.
      if (!rate.take(link.id) || heldFor(link.id) >= MAX_HELD) return 'later';
      hold(link, envelope, wire, deviceId);
      return 'stored';
    } catch (error) {
      noteRefusal(link, error);
      return 'refused';
    }
  }

  function deliver<Type extends MessageType>(type: Type, arrival: Arrival<Type>): void | Promise<void> {
    return receivers[type](arrival);
  }

  async function open({ linkId, deviceId, wire }: Held, keyring: Keyring): Promise<void> {
    let link = links.get(linkId);
    try {
      const envelope = keyring.readEnvelope(wire);
      const expected = envelope.type === 'LINK' ? !link.ending : stateOf(link) === 'linked';
      if (!expected || !isFromPeer(link, envelope)) return;
      const { type, message } = keyring.decrypt(link.keyId, envelope);
      // A wallet that was restored on another computer is found there from then on.
      if (deviceId && deviceId !== link.deviceId && link.peerKey) link = links.change(linkId, { deviceId });
      await deliver(type, { link, envelope, message, keyring, deviceId: deviceId ?? undefined });
    } catch (error) {
      if (!vault.isOpen()) throw error;
      noteRefusal(link, error);
    }
  }

  const openHeld = chores.add('Opening envelopes', async () => {
    const firstOfEach = db.all<Held>(`SELECT min(id) AS id, link_id AS linkId, device_id AS deviceId, wire
      FROM link_held GROUP BY link_id`);
    if (firstOfEach.length > 0 && !vault.isOpen())
      alerts.raise({ ...LOCKED_ALERT, ...linksText.lockedAlert });
    else alerts.clear(LOCKED_ALERT.kind, LOCKED_ALERT.subject);
    if (firstOfEach.length === 0 || !vault.isOpen()) return undefined;
    const keyring = await parts.loadKeyring();
    const failures: unknown[] = [];
    // In turns, so that neither a busy link nor an envelope that cannot be stored holds up the others.
    for (const held of firstOfEach) {
      try {
        if (chores.isRunning()) await open(held, keyring);
        if (chores.isRunning()) db.run('DELETE FROM link_held WHERE id = ?', [held.id]);
      } catch (error) {
        failures.push(error);
      }
    }
    if (failures.length === firstOfEach.length) throw failures[0];
    return 0;
  });

  parts.peers.channels.handle(ENVELOPE_FRAME, Frame, async (deviceId, { envelope }) => ({
    status: await receive(Buffer.from(envelope, 'base64'), deviceId),
  }));

  return { receive, openHeld, lastRefusal: (linkId) => refusals.get(linkId) };
}
