import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import type { SourceInbox } from '../../../inbox/source';
import { DeviceMessage, encrypt, EncryptedPackage } from '../codec/device-message';
import { readStored } from '../codec/stored-json';
import { findContact, type Contact } from './contacts';
import { deliver, plainMessageOf, type OutgoingMessage } from './delivery';
import type { Mailbox } from './mailbox';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 300_000;

// A long private profile may be larger than what Satchel itself takes from a hub.
const OwnPackage = EncryptedPackage.extend({ encrypted_message: z.string() });
/** The column `letter`: a message, encrypted for its reader's permanent key. */
export const Queued = z.object({ encrypted_package: OwnPackage });
/** The column `last_try`: what was last handed to a hub. */
export const LastTry = DeviceMessage.extend({ encrypted_package: OwnPackage });

interface Row {
  id: number;
  contact_key: string;
  message_key: string | null;
  letter: string;
  last_try: string | null;
}

/** Messages on disk until a hub has taken them, in order for each contact. */
export interface Outbox {
  /**
   * Synchronous, so that it can join the transaction that stores the message. Until the contact has accepted the
   * pairing, its device would drop any other message, so those are held back.
   */
  add: (to: Contact, message: OutgoingMessage & { messageKey?: string }) => void;
  release: (contact: Contact) => void;
  isStuck: (contactKey: string) => boolean;
  dropAllFor: (contact: Contact) => void;
  flush: () => void;
  close: () => void;
}

interface Uses {
  networkId: string;
  mailbox: Mailbox;
  inbox: Pick<SourceInbox, 'update'>;
}

export function createOutbox(
  { db, log, events, scheduler }: Pick<Context, 'db' | 'log' | 'events' | 'scheduler'>,
  { networkId, mailbox, inbox }: Uses,
): Outbox {
  const stuck = new Set<string>();
  const sending = new Set<string>();
  const job = scheduler.add('Obyte outbox', sendWaiting, { immediate: true });
  let retryMs = FIRST_RETRY_MS;
  let closed = false;

  /** A damaged row is kept, and must not block the messages behind it. */
  function setAside({ id, contact_key, message_key }: Row): void {
    db.transaction(() => {
      db.run('UPDATE obyte_outbox SET held = 1 WHERE id = ?', [id]);
      if (message_key)
        inbox.update(contact_key, message_key, { delivery: 'failed', problem: msg('obyte.chat.damaged') });
    });
  }

  /**
   * A message is sealed once for the reader's permanent key, and that is wrapped for the key of the day. A retry
   * is then the same message to its reader, and the very same bytes unless that key has changed.
   */
  async function send(to: Contact, row: Row): Promise<void> {
    const queued = readStored(Queued, row.letter);
    if (!queued) return setAside(row);
    let last = readStored(LastTry, row.last_try ?? '');
    await deliver(mailbox, to, (seal, tempKey) => {
      if (closed) return undefined;
      if (last?.encrypted_package.dh.recipient_ephemeral_pubkey !== tempKey) last = seal(queued);
      const update = 'UPDATE obyte_outbox SET last_try = ? WHERE id = ?';
      return db.run(update, [JSON.stringify(last), row.id]).changes > 0 ? last : undefined;
    });
    if (closed) return;
    db.transaction(() => {
      const wasWaiting = db.run('DELETE FROM obyte_outbox WHERE id = ?', [row.id]).changes > 0;
      if (wasWaiting && row.message_key) inbox.update(to.key, row.message_key, { delivery: 'sent' });
    });
  }

  function noteStuck(contactKey: string, isStuck: boolean): void {
    if (isStuck === stuck.has(contactKey)) return;
    if (isStuck) stuck.add(contactKey);
    else stuck.delete(contactKey);
    events.emit('inbox.changed');
  }

  async function sendAllTo(contactKey: string): Promise<void> {
    sending.add(contactKey);
    try {
      while (!closed) {
        const row = db.get<Row>(
          'SELECT * FROM obyte_outbox WHERE contact_key = ? AND NOT held ORDER BY id LIMIT 1',
          [contactKey],
        );
        const contact = findContact(db, contactKey);
        if (!row || !contact) return noteStuck(contactKey, false);
        await send(contact, row);
        retryMs = FIRST_RETRY_MS;
      }
    } catch (error) {
      if (closed) return;
      if (!(error instanceof AppError)) log.error('A chat message could not be sent', error);
      noteStuck(contactKey, true);
      job.wake(retryMs);
      retryMs = Math.min(retryMs * 2, LAST_RETRY_MS);
    } finally {
      sending.delete(contactKey);
    }
  }

  function sendWaiting(): void {
    const waiting = db.all<{ key: string }>(
      'SELECT DISTINCT key FROM obyte_outbox JOIN obyte_contacts ON key = contact_key WHERE network_id = ?',
      [networkId],
    );
    for (const { key } of waiting) if (!sending.has(key)) void sendAllTo(key);
  }

  function flush(): void {
    if (!closed) job.wake();
  }

  return {
    flush,
    isStuck: (contactKey) => stuck.has(contactKey),
    add(to, { messageKey = null, ...outgoing }) {
      const encrypted_package = encrypt(JSON.stringify(plainMessageOf(mailbox, outgoing)), to.pubkey);
      const state = findContact(db, to.key)?.state;
      const held = outgoing.subject !== 'pairing' && (state === 'asked' || state === 'refused');
      db.run('INSERT INTO obyte_outbox (contact_key, message_key, letter, held) VALUES (?, ?, ?, ?)', [
        to.key,
        messageKey,
        JSON.stringify({ encrypted_package }),
        held,
      ]);
      flush();
    },
    release({ key }) {
      db.run('UPDATE obyte_outbox SET held = 0 WHERE contact_key = ?', [key]);
      flush();
    },
    dropAllFor({ key }) {
      for (const { message_key } of db.all<Row>(
        'DELETE FROM obyte_outbox WHERE contact_key = ? RETURNING *',
        [key],
      ))
        if (message_key)
          inbox.update(key, message_key, { delivery: 'failed', problem: msg('obyte.chat.notSent') });
    },
    close() {
      closed = true;
      job.cancel();
    },
  };
}
