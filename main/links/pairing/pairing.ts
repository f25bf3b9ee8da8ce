import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import type { Context } from '../../context';
import type { Channels } from '../../peers/channels';
import { cleanLabel, nameKey } from '../../peers/devices/names';
import { createAlertSet } from '../alert-set';
import type { LinkConversation } from '../conversation';
import { DAY, delayUntil } from '../durations';
import { isAcceptedByUs, isPending, withDevice, type Ending, type Link } from '../link';
import type { LinkStore } from '../link-store';
import type { Carriers } from '../transport/carriers';
import type { Outbox } from '../transport/outbox';
import type { ReceivedMessage, Receivers } from '../transport/receivers';
import type { Keyring } from '../wire/keyring';
import { codeOfKeys } from './invitations';

/** From a link's first LINK to its end. */
export interface Pairing {
  answer(linkId: string, accept: boolean): Promise<void>;
  unlink(linkId: string): Promise<void>;
  receivers: Receivers<'LINK' | 'SATCHEL_UNLINK'>;
  /** Raises the alerts, ends the links that were not answered in time, and forgets those that never were. */
  refresh(): void;
}

/** An inviter answers within a day, but a wallet that is locked or offline reads that answer much later. */
const INVITEE_TIMEOUT = 30 * DAY;

const utf8Hex = (text: string): string => Buffer.from(text).toString('hex');

interface Uses {
  links: LinkStore;
  channels: Pick<Channels, 'markVerified' | 'self'>;
  outbox: Pick<Outbox, 'drop' | 'onDelivery' | 'post'>;
  carriers: Pick<Carriers, 'ownRoutes'>;
  conversation: Pick<LinkConversation, 'open'>;
  loadKeyring: () => Promise<Keyring>;
  onLinked: () => void;
  onEnd: (linkId: string, byUs: boolean) => void;
}

export function createPairing(
  { db, events, alerts, scheduler }: Pick<Context, 'db' | 'events' | 'alerts' | 'scheduler'>,
  { links, channels, outbox, carriers, conversation, loadKeyring, onLinked, onEnd }: Uses,
): Pairing {
  const showAlerts = createAlertSet(alerts);

  function end(linkId: string, ending: Ending): void {
    db.transaction(() => {
      links.save({ ...links.get(linkId), state: 'ended', ending, accountIds: [], mayAskForCalls: false });
      onEnd(linkId, ending !== 'they-unlinked');
      outbox.drop(linkId);
    });
    events.emit('inbox.changed');
    refresh();
  }

  function refuse(keyring: Keyring, link: Link, error: 'USER_DENIED' | 'REMOTE_ID_MISMATCH'): void {
    db.transaction(() => {
      end(link.id, error === 'USER_DENIED' ? 'we-declined' : 'id-mismatch');
      // Our acceptance has used the identifier of their LINK, and a second use would count as a replay.
      const identifier = isAcceptedByUs(link) ? undefined : link.linkIdentifier;
      const content = { type: 'LINK', message: { status: 'REJECTED', error } } as const;
      if (link.peerKey) outbox.post(keyring, link, content, { identifier, expiresAt: Date.now() + DAY });
    });
  }

  /** A request shows who asks by name, so no wallet may take that of another that is linked. */
  function distinctName({ id, name }: Link): string {
    const others = links.all().filter((other) => other.id !== id && other.state === 'linked');
    const taken = new Set(others.map((other) => nameKey(other.name)));
    let candidate = name;
    for (let number = 2; taken.has(nameKey(candidate)); number++) candidate = `${name} (${number})`;
    return candidate;
  }

  function advance(next: Link): Link {
    const link = links.save(next);
    refresh();
    if (link.state !== 'linked') return link;
    onLinked();
    const name = distinctName(link);
    const conversationId = conversation.open({ ...link, name });
    return links.change(link.id, { name, conversationId, linkedAt: link.linkedAt ?? Date.now() });
  }

  /** The inviter proves that it knows the URL's id. A wallet's own id is opaque, so ours tells nothing. */
  function idFor(keyring: Keyring, { origin, invitation, ownKey }: Link): string {
    return utf8Hex(origin === 'our-invitation' && invitation ? invitation.id : keyring.fingerprint(ownKey));
  }

  function takeInvitee({ link, envelope, message, deviceId, keyring }: ReceivedMessage<'LINK'>): void {
    if (message.public_key !== envelope.sender)
      throw new AppError('bad-key', msg('links.error.answerKeyMismatch'));
    const satchel = message.satchel_name !== undefined;
    advance({
      ...link,
      state: 'asking',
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
    if (link.state !== 'waiting') return;
    if (message.id !== utf8Hex(link.invitation?.id ?? '')) return refuse(keyring, link, 'REMOTE_ID_MISMATCH');
    const peerKey = message.public_key ?? link.peerKey;
    if (!keyring.isPublicKey(peerKey)) throw new AppError('bad-key', msg('links.error.badKey'));
    advance({ ...link, state: 'linked', peerKey });
  }

  const { wake: refresh } = scheduler.add('Reviewing links', () => {
    const now = Date.now();
    for (const link of links.all()) {
      if (isPending(link) && link.answerBy <= now) end(link.id, 'timed-out');
      if (link.state === 'ended' && !link.linkedAt && link.answerBy + DAY <= now) links.remove(link.id);
    }
    const pending = links.all().filter(isPending);
    const asking = pending.filter((link) => link.state === 'asking');
    showAlerts(
      asking.map(({ id, name }) => ({
        kind: 'link',
        subject: id,
        title: msg('links.linkAlert.title', { name }),
        detail: msg('links.linkAlert.detail'),
      })),
    );
    return delayUntil(pending.map(({ answerBy }) => answerBy));
  });

  async function answer(linkId: string, accept: boolean): Promise<void> {
    const keyring = await loadKeyring();
    const name = links.get(linkId).satchel ? (await channels.self()).name : undefined;
    const offered = await carriers.ownRoutes(links.get(linkId).theirRoutes.map(({ carrier }) => carrier));
    const link = links.get(linkId);
    if (link.state === 'ended') throw new AppError('link-ended', msg(`links.endings.${link.ending}`));
    if (link.state !== 'asking') return;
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
      const accepted = advance({
        ...link,
        state: link.theyAccepted ? 'linked' : 'waiting',
        ourRoutes,
        answerBy,
      });
      outbox.post(keyring, accepted, { type: 'LINK', message }, { identifier: link.linkIdentifier });
    });
    const [compared] = link.devices;
    if (link.origin === 'nearby' && compared) channels.markVerified(compared.id);
  }

  // The other side no longer knows this link: it gave up before our acceptance got there.
  outbox.onDelivery(({ linkId, type, state }) => {
    if (type === 'LINK' && state === 'failed' && links.get(linkId).state !== 'ended')
      end(linkId, 'timed-out');
  });

  return {
    refresh,
    answer,
    async unlink(linkId) {
      const keyring = await loadKeyring();
      const link = links.get(linkId);
      if (link.state === 'ended') return;
      if (isPending(link)) return refuse(keyring, link, 'USER_DENIED');
      db.transaction(() => {
        end(linkId, 'we-unlinked');
        if (link.satchel) outbox.post(keyring, link, { type: 'SATCHEL_UNLINK', message: {} });
      });
    },
    receivers: {
      LINK(received) {
        const { link, message } = received;
        if (message.status !== 'ACCEPTED')
          return end(link.id, message.error === 'REMOTE_ID_MISMATCH' ? 'id-mismatch' : 'they-declined');
        if (link.state === 'linked' || (link.state === 'asking' && link.theyAccepted)) return;
        if (link.origin === 'our-invitation') return takeInvitee(received);
        if (link.origin === 'their-invitation') return takeInvitersAnswer(received);
        if (link.state === 'asking') advance({ ...link, theyAccepted: true });
        else if (link.state === 'waiting') advance({ ...link, state: 'linked' });
      },
      SATCHEL_UNLINK: ({ link }) => end(link.id, 'they-unlinked'),
    },
  };
}
