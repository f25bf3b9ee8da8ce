import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import type { Context } from '../../../context';
import type { MessageContent, SourceInbox } from '../../../inbox/source';
import { cleanLabel } from '../../../peers/devices/names';
import { deviceAddressOf } from '../codec/address';
import { hubsOf, type OpenedMail } from '../codec/device-message';
import { formatPairingCode, type PairingCode } from '../codec/uri';
import { conversationOf, findContact, isCurrent, saveContact, type Contact } from './contacts';
import { deliverOnce, PAIRING_REFUSED, tempKeyOf } from './delivery';
import { dropReplySecrets, newCodeSecret, newReplySecret, redeemCode, redeemReply } from './invitations';
import type { Mailbox } from './mailbox';
import type { Outbox } from './outbox';

const Secret = z.string().max(200);
const PairingBody = z.object({
  pairing_secret: Secret,
  device_name: z.string(),
  reverse_pairing_secret: Secret.optional(),
});

export const contactKey = (networkId: string, pubkey: string): string =>
  `${networkId}/${deviceAddressOf(pubkey)}`;

interface PairingUses {
  networkId: string;
  mailbox: Mailbox;
  outbox: Outbox;
  inbox: SourceInbox;
  ownName: () => Promise<string>;
  now: () => number;
  /** Puts an incoming message into the contact's conversation, dated as `mail` is. */
  show: (contact: Contact, mail: OpenedMail, content: MessageContent, key?: string) => void;
}

/** A device drops what a stranger writes, so a contact is paired only once its side has shown that it agrees. */
export interface Pairing {
  /** Returns the conversation's id. */
  ask: (code: PairingCode, name?: string) => Promise<string>;
  newCode: () => Promise<string>;
  /** Handles a `pairing` message. False if its secret is none of ours. */
  receive: (mail: OpenedMail, ownName: string) => boolean;
  receiveRefusal: (mail: OpenedMail) => boolean;
  /** Saves the contact as paired, and sends what was waiting for that. */
  confirm: (contact: Contact, mail: OpenedMail) => Contact;
  end: (contact: Contact) => void;
}

export function createPairing({ db, log }: Pick<Context, 'db' | 'log'>, uses: PairingUses): Pairing {
  const { networkId, mailbox, outbox, inbox, ownName, now, show } = uses;
  const find = (pubkey: string): Contact | undefined => findContact(db, contactKey(networkId, pubkey));

  function confirm(contact: Contact, mail: OpenedMail): Contact {
    const wasPaired = find(contact.pubkey)?.state === 'paired';
    const paired: Contact = { ...contact, state: 'paired' };
    saveContact(db, paired);
    if (wasPaired) return paired;
    show(paired, mail, { text: msg('obyte.chat.paired') }, `paired ${mail.id}`);
    outbox.release(paired);
    return paired;
  }

  function receive(mail: OpenedMail, device_name: string): boolean {
    const { senderPubkey: pubkey, message } = mail;
    const body = PairingBody.safeParse(message.body).data;
    const hubs = hubsOf(mail);
    if (!body || !hubs) return false;
    const { pairing_secret: secret, reverse_pairing_secret: reply } = body;
    const isAnswer = redeemReply(db, secret, pubkey);
    const code = isAnswer ? 'good' : redeemCode(db, secret, now());
    if (!code) return false;
    if (code === 'spent' && !isCurrent(find(pubkey))) {
      // If the refusal is lost, the other side goes on showing that it waits, which is true as well.
      if (reply)
        deliverOnce(mailbox, { pubkey, hubs }, { subject: PAIRING_REFUSED, body: reply }).catch(
          (error: unknown) => log.warn('A device was not told that its pairing code is spent', error),
        );
      return true;
    }
    // The refusal of an earlier code may still be on its way.
    if (isAnswer) dropReplySecrets(db, pubkey);
    const name = cleanLabel(body.device_name) || t('obyte.chat.newContact');
    const key = contactKey(networkId, pubkey);
    const contact: Contact = { key, networkId, pubkey, hubs, name, state: 'paired' };
    inbox.open(conversationOf(confirm(contact, mail)));
    if (reply) outbox.add(contact, { subject: 'pairing', body: { pairing_secret: reply, device_name } });
    return true;
  }

  return {
    receive,
    confirm,
    receiveRefusal(mail) {
      const contact = find(mail.senderPubkey);
      const secret = Secret.safeParse(mail.message.body).data;
      if (!contact || !secret || !redeemReply(db, secret, contact.pubkey)) return false;
      saveContact(db, { ...contact, state: 'refused' });
      show(contact, mail, { text: msg('obyte.chat.codeRefused') });
      return true;
    },
    async ask({ pubkey, hub, secret }, givenName) {
      if (pubkey === mailbox.device.pubkey) throw new AppError('bad-code', msg('obyte.error.ownPairingCode'));
      await mailbox.registered();
      await mailbox.atHub(hub, (request) => tempKeyOf(request, pubkey));
      const device_name = await ownName();
      const known = find(pubkey);
      const contact: Contact = {
        key: contactKey(networkId, pubkey),
        networkId,
        pubkey,
        hubs: [hub],
        name: known?.name ?? (cleanLabel(givenName ?? '') || t('obyte.chat.newContact')),
        // Other wallets do not answer a used code, and entering one again must not end what works.
        state: known?.state === 'paired' ? 'paired' : 'asked',
      };
      return db.transaction(() => {
        saveContact(db, contact);
        const reverse_pairing_secret = newReplySecret(db, pubkey);
        const messageKey = randomUUID();
        const note = { text: msg('obyte.chat.pairingAsked'), delivery: 'waiting' as const };
        inbox.store(conversationOf(contact), { ...note, key: messageKey, direction: 'out', at: now() });
        const body = { pairing_secret: secret, device_name, reverse_pairing_secret };
        outbox.add(contact, { subject: 'pairing', body, messageKey });
        return inbox.open(conversationOf(contact));
      });
    },
    async newCode() {
      await mailbox.registered();
      const [hub] = mailbox.hubs();
      return formatPairingCode({ pubkey: mailbox.device.pubkey, hub, secret: newCodeSecret(db, now()) });
    },
    end(contact) {
      saveContact(db, { ...contact, state: 'ended' });
      dropReplySecrets(db, contact.pubkey);
      outbox.dropAllFor(contact);
    },
  };
}
