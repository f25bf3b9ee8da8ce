import { AppError } from '../../../../shared/errors';
import { obyteText } from '../../../../shared/text/obyte';
import type { SourceInbox } from '../../../inbox/source';
import { encrypt, type DeviceMessage } from '../codec/device-message';
import type { Services } from '../services';
import { findContact, type Contact } from './contacts';
import { addressed, sealLetter, tempKeyOf, type Mailbox } from './mailbox';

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
  /** Synchronous, so that it can join the transaction that stores the message. */
  add: (to: Contact, letter: { subject: string; body: unknown; messageKey?: string }) => void;
  dropAllFor: (contact: Contact) => void;
  flush: () => void;
  close: () => void;
}

export function createOutbox({ context, network }: Services, mailbox: Mailbox, box: SourceInbox): Outbox {
  const { db, log } = context;
  const sending = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  let retryMs = FIRST_RETRY_MS;
  let closed = false;

  /**
   * The letter is sealed once for the reader's permanent key, and that is wrapped for the key of the day. A retry
   * is then the same letter to its reader, and the very same bytes unless that key has changed.
   */
  function deliver(to: Contact, row: Row): Promise<void> {
    return mailbox.atHub(to.hub, async (request) => {
      const key = await tempKeyOf(request, to.pubkey);
      let message = JSON.parse(row.last_try ?? 'null') as DeviceMessage | null;
      if (message?.encrypted_package.dh.recipient_ephemeral_pubkey !== key) {
        message = addressed(mailbox, to, encrypt(row.letter, key));
        if (
          closed ||
          db.run('UPDATE obyte_outbox SET last_try = ? WHERE id = ?', [JSON.stringify(message), row.id])
            .changes === 0
        )
          return;
      }
      await request('hub/deliver', message);
      if (closed) return;
      db.transaction(() => {
        db.run('DELETE FROM obyte_outbox WHERE id = ?', [row.id]);
        if (row.message_key) box.update(to.key, row.message_key, { delivery: 'sent' });
      });
    });
  }

  async function sendAllTo(contactKey: string): Promise<void> {
    sending.add(contactKey);
    try {
      while (!closed) {
        const row = db.get<Row>('SELECT * FROM obyte_outbox WHERE contact_key = ? ORDER BY id LIMIT 1', [
          contactKey,
        ]);
        const contact = findContact(db, contactKey);
        if (!row || !contact) return;
        await deliver(contact, row);
        retryMs = FIRST_RETRY_MS;
      }
    } catch (error) {
      if (closed) return;
      if (!(error instanceof AppError)) log.error('A chat message could not be sent', error);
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
    add(to, { subject, body, messageKey = null }) {
      const letter = JSON.stringify({ encrypted_package: sealLetter(mailbox, to.pubkey, subject, body) });
      db.run('INSERT INTO obyte_outbox (contact_key, message_key, letter) VALUES (?, ?, ?)', [
        to.key,
        messageKey,
        letter,
      ]);
      flush();
    },
    dropAllFor({ key }) {
      for (const { message_key } of db.all<Row>(
        'DELETE FROM obyte_outbox WHERE contact_key = ? RETURNING *',
        [key],
      ))
        if (message_key)
          box.update(key, message_key, { delivery: 'failed', problem: obyteText.chat.notSent });
    },
    close() {
      closed = true;
      clearTimeout(timer);
    },
  };
}
