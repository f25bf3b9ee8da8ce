import { AppError } from '../../../../shared/errors';
import { t } from '../../../../shared/messages/translate';
import type { SourceInbox } from '../../../inbox/source';
import { encrypt, type DeviceMessage } from '../codec/device-message';
import type { Services } from '../services';
import { findContact, type Contact } from './contacts';
import { plainMessageOf, deliver, type OutgoingMessage } from './delivery';
import type { Mailbox } from './mailbox';

const FIRST_RETRY_MS = 1000;
const LAST_RETRY_MS = 300_000;

interface Row {
  id: number;
  contact_key: string;
  message_key: string | null;
  letter: string;
  last_try: string | null;
}

/** Letters on disk until a hub has taken them, in order for each contact. */
export interface Outbox {
  /**
   * Synchronous, so that it can join the transaction that stores the message. Until the contact has accepted the
   * pairing, it would drop anything else, so that is held back.
   */
  add: (to: Contact, letter: OutgoingMessage & { messageKey?: string }) => void;
  release: (contact: Contact) => void;
  isStuck: (contactKey: string) => boolean;
  dropAllFor: (contact: Contact) => void;
  flush: () => void;
  close: () => void;
}

export function createOutbox({ context, network }: Services, mailbox: Mailbox, inbox: SourceInbox): Outbox {
  const { db, log, events } = context;
  const stuck = new Set<string>();
  const sending = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let retryMs = FIRST_RETRY_MS;
  let closed = false;

  /**
   * The letter is sealed once for the reader's permanent key, and that is wrapped for the key of the day. A retry
   * is then the same letter to its reader, and the very same bytes unless that key has changed.
   */
  async function send(to: Contact, row: Row): Promise<void> {
    let last = JSON.parse(row.last_try ?? 'null') as DeviceMessage | null;
    await deliver(mailbox, to, (seal, tempKey) => {
      if (closed) return undefined;
      if (last?.encrypted_package.dh.recipient_ephemeral_pubkey !== tempKey)
        last = seal(JSON.parse(row.letter) as object);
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
      if (!timer) flushIn(retryMs);
      retryMs = Math.min(retryMs * 2, LAST_RETRY_MS);
    } finally {
      sending.delete(contactKey);
    }
  }

  function flushIn(delayMs: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      const waiting = db.all<{ key: string }>(
        'SELECT DISTINCT key FROM obyte_outbox JOIN obyte_contacts ON key = contact_key WHERE network_id = ?',
        [network.id],
      );
      for (const { key } of waiting) if (!sending.has(key)) void sendAllTo(key);
    }, delayMs);
  }

  function flush(): void {
    if (!closed) flushIn(0);
  }

  return {
    flush,
    isStuck: (contactKey) => stuck.has(contactKey),
    add(to, { messageKey = null, ...writing }) {
      const encrypted_package = encrypt(JSON.stringify(plainMessageOf(mailbox, writing)), to.pubkey);
      const state = findContact(db, to.key)?.state;
      const held = writing.subject !== 'pairing' && (state === 'asked' || state === 'refused');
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
          inbox.update(key, message_key, { delivery: 'failed', problem: t('obyte.chat.notSent') });
    },
    close() {
      closed = true;
      clearTimeout(timer);
    },
  };
}
