import { AppError } from '../../../shared/errors';
import { t } from '../../../shared/messages/translate';
import { msg } from '../../../shared/messages/message';
import { cleanLabel, nameKey } from '../../peers/devices/names';
import type { Carriers } from '../transport/carriers';
import type { LinkConversation } from '../conversation';
import { DAY, earliest } from '../durations';
import { codeOfKeys } from './invitations';
import { isPending, stateOf, withDevice, type Ending, type Link } from '../link-store';
import type { Outbox } from '../transport/outbox';
import type { ReceivedMessage, Parts, Receivers } from '../transport/receivers';
import { createAlertSet } from '../alert-set';
import type { Keyring } from '../wire/keyring';

/** From a link's first LINK to its end. */
export interface Pairing {
  answer(linkId: string, accept: boolean): Promise<void>;
  unlink(linkId: string): Promise<void>;
  receivers: Receivers<'LINK' | 'SATCHEL_UNLINK'>;
  /** Raises the alerts, ends the links that were not answered in time, and forgets those that never were. */
  review(): void;
}

interface PairingUses {
  outbox: Outbox;
  carriers: Carriers;
  conversation: LinkConversation;
  onLinked(): void;
  onEnd(linkId: string, byUs: boolean): void;
}

/** An inviter answers within a day, but a wallet that is locked or offline reads that answer much later. */
const INVITEE_TIMEOUT = 30 * DAY;

const utf8Hex = (text: string): string => Buffer.from(text).toString('hex');

export function createPairing(parts: Parts, uses: PairingUses): Pairing {
  const { db, links, peers, chores, loadKeyring } = parts;
  const { outbox, carriers, conversation } = uses;
  const showAlerts = createAlertSet(parts.alerts);

  function end(linkId: string, ending: Ending): void {
    db.transaction(() => {
      links.change(linkId, { ending, accountIds: [], mayAskForCalls: false });
      uses.onEnd(linkId, ending !== 'they-unlinked');
      outbox.drop(linkId);
    });
    parts.events.emit('inbox.changed');
    review();
  }

  function refuse(keyring: Keyring, link: Link, error: 'USER_DENIED' | 'REMOTE_ID_MISMATCH'): void {
    db.transaction(() => {
      end(link.id, error === 'USER_DENIED' ? 'we-declined' : 'id-mismatch');
      // Once we have accepted, that identifier is spent.
      const identifier = link.weAccepted ? undefined : link.linkIdentifier;
      const content = { type: 'LINK', message: { status: 'REJECTED', error } } as const;
      if (link.peerKey) outbox.post(keyring, link, content, { identifier, expiresAt: Date.now() + DAY });
    });
  }

  /** A request shows who asks by name, so no wallet may take that of another that is linked. */
  function distinctName({ id, name }: Link): string {
    const others = links.all().filter((other) => other.id !== id && stateOf(other) === 'linked');
    const taken = new Set(others.map((other) => nameKey(other.name)));
    let candidate = name;
    for (let number = 2; taken.has(nameKey(candidate)); number++) candidate = `${name} (${number})`;
    return candidate;
  }

  function advance(linkId: string, changes: Partial<Link>): Link {
    const link = links.change(linkId, changes);
    review();
    if (stateOf(link) !== 'linked') return link;
    uses.onLinked();
    const name = distinctName(link);
    const conversationId = conversation.open({ ...link, name });
    return links.change(linkId, { name, conversationId, linkedAt: link.linkedAt ?? Date.now() });
  }

  /** The inviter proves that it knows the URL's id. A wallet's own id is opaque, so ours tells nothing. */
  function idFor(keyring: Keyring, { origin, invitation, ownKey }: Link): string {
    return utf8Hex(origin === 'our-invitation' && invitation ? invitation.id : keyring.fingerprint(ownKey));
  }

  function takeInvitee({ link, envelope, message, deviceId, keyring }: ReceivedMessage<'LINK'>): void {
    if (message.public_key !== envelope.sender)
      throw new AppError('bad-key', msg('links.error.answerKeyMismatch'));
    const satchel = message.satchel_name !== undefined;
    advance(link.id, {
      theyAccepted: true,
      peerKey: envelope.sender,
      linkIdentifier: envelope.identifier,
      name: cleanLabel(message.satchel_name ?? '') || t('links.unnamed'),
      code: satchel ? codeOfKeys(keyring, [link.ownKey, envelope.sender]) : undefined,
      satchel,
      devices: withDevice(link, deviceId),
      theirRoutes: message.satchel_routes ?? [],
    });
  }

  function takeInvitersAnswer({ link, message, keyring }: ReceivedMessage<'LINK'>): void {
    if (!link.weAccepted) return;
    if (message.id !== utf8Hex(link.invitation?.id ?? '')) return refuse(keyring, link, 'REMOTE_ID_MISMATCH');
    const peerKey = message.public_key ?? link.peerKey ?? '';
    if (!keyring.isPublicKey(peerKey)) throw new AppError('bad-key', msg('links.error.badKey'));
    advance(link.id, { theyAccepted: true, peerKey });
  }

  const review = chores.add('Reviewing links', () => {
    const now = Date.now();
    for (const link of links.all()) {
      if (isPending(link) && link.answerBy <= now) end(link.id, 'timed-out');
      if (link.ending && !link.linkedAt && link.answerBy + DAY <= now) links.remove(link.id);
    }
    const pending = links.all().filter(isPending);
    const asking = pending.filter((link) => stateOf(link) === 'asking');
    showAlerts(
      asking.map(({ id, name }) => ({
        kind: 'link',
        subject: id,
        title: msg('links.linkAlert.title', { name }),
        detail: msg('links.linkAlert.detail'),
      })),
    );
    return earliest(pending.map(({ answerBy }) => answerBy));
  });

  async function answer(linkId: string, accept: boolean): Promise<void> {
    const keyring = await loadKeyring();
    const name = links.get(linkId).satchel ? (await peers.channels.self()).name : undefined;
    const offered = await carriers.ownRoutes(links.get(linkId).theirRoutes.map(({ carrier }) => carrier));
    const link = links.get(linkId);
    if (link.ending) throw new AppError('link-ended', msg(`links.endings.${link.ending}`));
    if (stateOf(link) !== 'asking') return;
    if (!accept) return refuse(keyring, link, 'USER_DENIED');
    const { ourRoutes, answerBy } =
      link.origin === 'their-invitation'
        ? { ourRoutes: offered, answerBy: Date.now() + INVITEE_TIMEOUT }
        : link;
    const ofSatchel = link.satchel && { satchel_name: name, satchel_routes: ourRoutes };
    const message = {
      public_key: link.ownKey,
      id: idFor(keyring, link),
      status: 'ACCEPTED' as const,
      ...ofSatchel,
    };
    db.transaction(() => {
      const accepted = advance(linkId, { weAccepted: true, ourRoutes, answerBy });
      outbox.post(keyring, accepted, { type: 'LINK', message }, { identifier: link.linkIdentifier });
    });
    const [compared] = link.devices;
    if (link.origin === 'nearby' && compared) peers.channels.markVerified(compared.id);
  }

  // The other side no longer knows this link: it gave up before our acceptance got there.
  outbox.onDelivery(({ linkId, type, state }) => {
    if (type === 'LINK' && state === 'failed' && !links.get(linkId).ending) end(linkId, 'timed-out');
  });

  return {
    review,
    answer,
    async unlink(linkId) {
      const keyring = await loadKeyring();
      const link = links.get(linkId);
      if (link.ending) return;
      if (isPending(link)) return refuse(keyring, link, 'USER_DENIED');
      db.transaction(() => {
        end(linkId, 'we-unlinked');
        if (link.satchel) outbox.post(keyring, link, { type: 'SATCHEL_UNLINK', message: {} });
      });
    },
    receivers: {
      LINK(arrival) {
        const { link, message } = arrival;
        if (message.status !== 'ACCEPTED')
          return end(link.id, message.error === 'REMOTE_ID_MISMATCH' ? 'id-mismatch' : 'they-declined');
        if (link.theyAccepted) return;
        if (link.origin === 'our-invitation') return takeInvitee(arrival);
        if (link.origin === 'their-invitation') return takeInvitersAnswer(arrival);
        advance(link.id, { theyAccepted: true });
      },
      SATCHEL_UNLINK: ({ link }) => end(link.id, 'they-unlinked'),
    },
  };
}
