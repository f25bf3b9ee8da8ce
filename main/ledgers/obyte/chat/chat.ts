import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { obyteErrors } from '../../../../shared/text/errors/obyte';
import { obyteText } from '../../../../shared/text/obyte';
import type { Conversation, MessageContent, SourceInbox } from '../../../inbox/source';
import type { CarrierPort } from '../../../links/carrier';
import { cleanLabel } from '../../../peers/devices/names';
import { deviceAddressOf } from '../codec/address';
import { extractLinks } from '../codec/chat-links';
import type { OpenedMail } from '../codec/device-message';
import { Hash } from '../codec/unit';
import { formatPairingCode, parsePairingCode, type PairingCode } from '../codec/uri';
import type { Services } from '../services';
import { contentOf } from './buttons';
import { findContact, invite, redeem, saveContact, type Contact } from './contacts';
import { addressed, openMailbox, sealLetter, tempKeyOf } from './mailbox';
import { createOutbox } from './outbox';

/** Our own subject, which other wallets ignore. */
const ENVELOPE = 'satchel_envelope_v1';
const HUB_NAME = /^[\w.:/-]{1,200}$/;
const text = obyteText.chat;

const Pairing = z.object({
  pairing_secret: z.string().max(200),
  device_name: z.string(),
  reverse_pairing_secret: z.string().max(200).optional(),
});

export interface ChatOptions {
  url: string;
  box: SourceInbox;
  carrier: CarrierPort;
  ownName: () => Promise<string>;
}

/** Device chat on one network, while the wallet is open. */
export interface Chat {
  sendText: (to: Contact, message: string, shownAs?: string) => void;
  /** Returns the conversation's id. */
  pair: (code: PairingCode, name?: string) => Promise<string>;
  newPairingCode: () => Promise<string>;
  unpair: (contact: Contact) => void;
  /** `address` is a device's key and hub, as `key@hub`. */
  sendEnvelope: (address: string, envelope: Uint8Array) => Promise<void>;
  close: () => void;
}

export function openChat(services: Services, { url, box, carrier, ownName }: ChatOptions): Chat {
  const { context, network } = services;
  const { db } = context;
  let closed = false;

  const keyOf = (pubkey: string): string => `${network.id}/${deviceAddressOf(pubkey)}`;
  const conversationOf = ({ key, name }: Contact): Conversation => ({
    key,
    title: name,
    subtitle: text.subtitle(network.name),
  });

  function show(contact: Contact, key: string, content: MessageContent): void {
    box.store(conversationOf(contact), { ...content, key, direction: 'in', at: Date.now() });
  }

  /** What has been acted on is remembered for good, so that a hub gains nothing by replaying it. */
  function once(id: string, act: () => void): void {
    if (closed) throw new AppError('hub-closed', obyteErrors.closed);
    db.transaction(
      () => db.run('INSERT OR IGNORE INTO obyte_mail_seen VALUES (?)', [id]).changes > 0 && act(),
    );
  }

  function takePairing({ id, letter, senderPubkey: pubkey }: OpenedMail, device_name: string): void {
    const pairing = Pairing.safeParse(letter.body).data;
    if (!pairing || !HUB_NAME.test(letter.device_hub)) return;
    db.transaction(() => {
      if (!redeem(db, pairing.pairing_secret, pubkey)) return;
      const name = cleanLabel(pairing.device_name) || text.newContact;
      const contact = {
        key: keyOf(pubkey),
        networkId: network.id,
        pubkey,
        hub: letter.device_hub,
        name,
        paired: 1,
      };
      saveContact(db, contact);
      box.open(conversationOf(contact));
      show(contact, id, { text: text.paired });
      const { reverse_pairing_secret: pairing_secret } = pairing;
      if (pairing_secret) outbox.add(contact, { subject: 'pairing', body: { pairing_secret, device_name } });
    });
  }

  function endPairing(contact: Contact): void {
    saveContact(db, { ...contact, paired: 0 });
    db.run('DELETE FROM obyte_invitations WHERE only_for = ?', [contact.pubkey]);
    outbox.dropAllFor(contact);
  }

  async function readContent({ subject, body }: OpenedMail['letter']): Promise<MessageContent | undefined> {
    if (subject === 'text' && typeof body === 'string') return contentOf(services, body);
    if (subject === 'removed_paired_device') return { text: text.removed };
    const transactionId = subject === 'payment_notification' && Hash.safeParse(body).data;
    return transactionId
      ? {
          text: text.saysPaid,
          notes: [text.checkWallet],
          transaction: { networkId: network.id, transactionId },
        }
      : undefined;
  }

  async function take(mail: OpenedMail): Promise<void> {
    const { id, letter, senderPubkey } = mail;
    if (letter.subject === 'pairing') return takePairing(mail, await ownName());
    if (letter.subject === ENVELOPE && typeof letter.body === 'string')
      return carrier.receive(Buffer.from(letter.body, 'base64'));
    const sender = (): Contact | undefined => findContact(db, keyOf(senderPubkey));
    if (!sender()?.paired || db.get('SELECT 1 FROM obyte_mail_seen WHERE id = ?', [id])) return;
    const content = await readContent(letter);
    once(id, () => {
      const contact = sender();
      if (!contact?.paired) return;
      if (content) show(contact, id, content);
      if (letter.subject === 'removed_paired_device') endPairing(contact);
      else if (letter.device_hub !== contact.hub && HUB_NAME.test(letter.device_hub))
        saveContact(db, { ...contact, hub: letter.device_hub });
    });
  }

  const mailbox = openMailbox(services, {
    url,
    async take(mail, messageHash) {
      await take(mail);
      // Else a replay of it would look like unreadable mail, once its key has been rotated away.
      if (!closed && findContact(db, keyOf(mail.senderPubkey))) once(messageHash, () => undefined);
    },
    onLogin() {
      outbox.flush();
      carrier.changed();
    },
    onUnreadable(pubkey, messageHash) {
      const contact = findContact(db, keyOf(pubkey));
      if (contact?.paired)
        once(messageHash, () => show(contact, messageHash, { text: '', problem: text.unreadable }));
    },
  });
  const outbox = createOutbox(services, mailbox, box);

  return {
    sendText(to, message, shownAs = extractLinks(message).text) {
      if (!to.paired) throw new AppError('not-paired', text.unpaired);
      const key = randomUUID();
      db.transaction(() => {
        box.store(conversationOf(to), {
          key,
          direction: 'out',
          at: Date.now(),
          text: shownAs,
          delivery: 'waiting',
        });
        outbox.add(to, { subject: 'text', body: message, messageKey: key });
      });
    },
    async pair({ pubkey, hub, secret }, name) {
      if (pubkey === mailbox.device.pubkey) throw new AppError('bad-code', obyteErrors.ownPairingCode);
      await mailbox.registered();
      await mailbox.atHub(hub, (request) => tempKeyOf(request, pubkey));
      const device_name = await ownName();
      const key = keyOf(pubkey);
      const known = findContact(db, key)?.name ?? (cleanLabel(name ?? '') || text.newContact);
      const contact = { key, networkId: network.id, pubkey, hub, name: known, paired: 1 };
      return db.transaction(() => {
        saveContact(db, contact);
        const body = { pairing_secret: secret, device_name, reverse_pairing_secret: invite(db, pubkey) };
        const messageKey = randomUUID();
        const note = { text: text.pairingAsked, delivery: 'waiting' as const };
        box.store(conversationOf(contact), { ...note, key: messageKey, direction: 'out', at: Date.now() });
        outbox.add(contact, { subject: 'pairing', body, messageKey });
        return box.open(conversationOf(contact));
      });
    },
    async newPairingCode() {
      await mailbox.registered();
      return formatPairingCode({ pubkey: mailbox.device.pubkey, hub: mailbox.hub, secret: invite(db, null) });
    },
    unpair(contact) {
      db.transaction(() => {
        endPairing(contact);
        outbox.add(contact, { subject: 'removed_paired_device', body: 'removed' });
      });
      context.events.emit('inbox.changed');
    },
    async sendEnvelope(address, envelope) {
      const to = parsePairingCode(`${address}#-`);
      if (!to) throw new AppError('bad-address', obyteErrors.noHubAddress);
      await mailbox.atHub(to.hub, async (request) => {
        const sealed = sealLetter(
          mailbox,
          await tempKeyOf(request, to.pubkey),
          ENVELOPE,
          Buffer.from(envelope).toString('base64'),
        );
        await request('hub/deliver', addressed(mailbox, to, sealed));
      });
    },
    close() {
      closed = true;
      outbox.close();
      mailbox.close();
    },
  };
}
