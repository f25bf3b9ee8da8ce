import { randomUUID } from 'node:crypto';
import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import type { MessageContent, SourceInbox } from '../../../inbox/source';
import type { CarrierPort } from '../../../links/carrier';
import type { Vault } from '../../../vault/vault';
import { extractLinks } from '../codec/chat-links';
import { hubsOf, type OpenedMail } from '../codec/device-message';
import { parseRoute, sentAt } from '../codec/sender-info';
import { Hash } from '../codec/unit';
import { hubName } from '../networks';
import { openProfileStore, type ProfileStore } from '../posts/profile-store';
import { conversationOf, currentContacts, findContact, isCurrent, type Contact } from './contacts';
import { deliverOnce, ENVELOPE, HUB_NOTICE, PAIRING_REFUSED } from './delivery';
import { openDeviceKeyStore } from './device-keys';
import { openMailbox } from './mailbox';
import { createOutbox } from './outbox';
import { contactKey, createPairing, type Pairing } from './pairing';
import { contentOf, type ReadingUses } from './received-text';

export interface ChatOptions extends Omit<ReadingUses, 'profiles'> {
  vault: Pick<Vault, 'seal' | 'unseal'>;
  url: string;
  /** All hubs in the network's settings. */
  listed: () => string[];
  inbox: SourceInbox;
  carrier: CarrierPort;
  ownName: () => Promise<string>;
}

/** Device chat on one network, while the wallet is open. */
export interface Chat {
  sendText: (to: Contact, message: string, shownAs?: Text) => void;
  profiles: ProfileStore;
  pair: Pairing['ask'];
  newPairingCode: Pairing['newCode'];
  unpair: (contact: Contact) => void;
  /** Whether the last try to deliver a message for that contact failed. */
  isStuck: (key: string) => boolean;
  /** `address` is a route, as `formatRoute` writes it. */
  sendEnvelope: (address: string, envelope: Uint8Array) => Promise<void>;
  close: () => void;
}

export function openChat(
  context: Pick<Context, 'db' | 'log' | 'events' | 'alerts' | 'scheduler'>,
  { network, vault, wallet, client, url, listed, inbox, carrier, ownName }: ChatOptions,
): Chat {
  const { db } = context;
  const profiles = openProfileStore(db, vault, network.id);
  const reminded = new Set<string>();
  let closed = false;

  const now = (): number => mailbox.now() ?? Date.now();
  const contactOf = (pubkey: string): Contact | undefined => findContact(db, contactKey(network.id, pubkey));
  const isSeen = (id: string): boolean => !!db.get('SELECT 1 FROM obyte_mail_seen WHERE id = ?', [id]);
  const tellHubs = (contact: Contact): void => outbox.add(contact, { subject: HUB_NOTICE, body: 'moved' });

  function show(contact: Contact, mail: OpenedMail, content: MessageContent, key = mail.id): void {
    const at = sentAt(mail.senderInfo, now()) ?? now();
    inbox.store(conversationOf(contact), { ...content, key, direction: 'in', at });
  }

  /** What has been acted on is remembered for good, so that a hub gains nothing by replaying it. */
  function once(id: string, act: () => boolean): boolean {
    if (closed) throw new AppError('hub-closed', msg('obyte.error.closed'));
    return db.transaction(
      () => !isSeen(id) && act() && db.run('INSERT INTO obyte_mail_seen VALUES (?)', [id]).changes > 0,
    );
  }

  async function readContent({ subject, body }: OpenedMail['message']): Promise<MessageContent | undefined> {
    if (subject === 'text' && typeof body === 'string')
      return contentOf({ network, wallet, profiles, client }, body);
    if (subject === 'removed_paired_device') return { text: msg('obyte.chat.removed') };
    const transactionId = subject === 'payment_notification' && Hash.safeParse(body).data;
    return transactionId
      ? {
          text: msg('obyte.chat.saysPaid'),
          notes: [msg('obyte.chat.checkWallet')],
          transaction: { networkId: network.id, transactionId },
        }
      : undefined;
  }

  function receiveFromContact(mail: OpenedMail, content: MessageContent | undefined): boolean {
    const known = contactOf(mail.senderPubkey);
    if (!isCurrent(known)) return false;
    let contact = { ...known, hubs: hubsOf(mail) ?? known.hubs };
    if (mail.message.subject === 'removed_paired_device') pairing.end(contact);
    // Whoever writes has us as a contact. A bot's greeting comes before its answer to our code.
    else contact = pairing.confirm(contact, mail);
    if (content) show(contact, mail, content);
    if (contact.hubs.join() !== known.hubs.join()) outbox.flush();
    return true;
  }

  /** False if the mail was a stranger's, or had come before. */
  async function receive(mail: OpenedMail): Promise<boolean> {
    const { id, message, senderPubkey, senderInfo } = mail;
    if (message.subject === ENVELOPE && typeof message.body === 'string') {
      const time = now();
      await carrier.receive(Buffer.from(message.body, 'base64'), time - (sentAt(senderInfo, time) ?? time));
      return true;
    }
    if (message.subject === 'pairing')
      return ownName().then((name) => once(id, () => pairing.receive(mail, name)));
    if (message.subject === PAIRING_REFUSED) return once(id, () => pairing.receiveRefusal(mail));
    if (!isCurrent(contactOf(senderPubkey)) || isSeen(id)) return false;
    const content = await readContent(message);
    return once(id, () => receiveFromContact(mail, content));
  }

  const mailbox = openMailbox(context, {
    network,
    deviceKeys: openDeviceKeyStore(db, vault, network.id),
    url,
    listed,
    async onMail(mail, { messageHash, atFormerHub }) {
      const isNews = await receive(mail);
      const contact = closed ? undefined : contactOf(mail.senderPubkey);
      // Otherwise a replay of this mail would look unreadable, once its key has been rotated away.
      if (contact) once(messageHash, () => true);
      // The contact has missed the news of our move, or heard it before an older message that names the former hub.
      if (isNews && atFormerHub && contact?.state === 'paired' && !reminded.has(contact.key)) {
        reminded.add(contact.key);
        tellHubs(contact);
      }
      return isNews;
    },
    onLogin() {
      outbox.flush();
      carrier.changed();
    },
    onHubsChanged(left) {
      // A queued message is sealed with the former hub's name in it, so the notice has to follow it.
      currentContacts(db, network.id).forEach(tellHubs);
      queueMicrotask(() => closed || carrier.changed());
      if (!left) return;
      const moved = msg('obyte.chat.moved', { to: hubName(url), from: left.name });
      const detail = url.startsWith('ws:') ? msg('obyte.chat.movedToPlainHub', { moved }) : moved;
      context.alerts.notice(msg('obyte.chat.movedTitle', { network: network.name }), detail);
    },
    onUnreadable(pubkey, key) {
      const contact = contactOf(pubkey);
      const message = {
        key,
        direction: 'in',
        at: now(),
        text: '',
        problem: msg('obyte.chat.unreadable'),
      } as const;
      if (isCurrent(contact)) once(key, () => inbox.store(conversationOf(contact), message));
    },
  });
  const outbox = createOutbox(context, { networkId: network.id, mailbox, inbox });
  const pairing = createPairing(context, {
    networkId: network.id,
    mailbox,
    outbox,
    inbox,
    ownName,
    now,
    show,
  });

  return {
    profiles,
    pair: pairing.ask,
    newPairingCode: pairing.newCode,
    isStuck: outbox.isStuck,
    sendText(to, message, shownAs = extractLinks(message).text) {
      if (to.state === 'ended') throw new AppError('not-paired', msg('obyte.chat.unpaired'));
      const key = randomUUID();
      db.transaction(() => {
        inbox.store(conversationOf(to), {
          key,
          direction: 'out',
          at: now(),
          text: shownAs,
          delivery: 'waiting',
        });
        outbox.add(to, { subject: 'text', body: message, messageKey: key });
      });
    },
    unpair(contact) {
      db.transaction(() => {
        pairing.end(contact);
        outbox.add(contact, { subject: 'removed_paired_device', body: 'removed' });
      });
      context.events.emit('inbox.changed');
    },
    async sendEnvelope(address, envelope) {
      const to = parseRoute(address);
      if (!to) throw new AppError('bad-address', msg('obyte.error.noHubAddress'));
      await deliverOnce(mailbox, to, { subject: ENVELOPE, body: Buffer.from(envelope).toString('base64') });
    },
    close() {
      closed = true;
      outbox.close();
      mailbox.close();
    },
  };
}
