import { MAX_MESSAGE_CHARACTERS } from '../../shared/inbox-limits';
import { msg, type Text } from '../../shared/messages/message';
import { t } from '../../shared/messages/translate';
import type { Context } from '../context';
import type { Inbox } from '../inbox/feature';
import { LINK_SOURCE, type Conversation, type NewMessage } from '../inbox/source';
import type { Link } from './link';
import type { LinkStore } from './link-store';
import type { Outbox } from './transport/outbox';
import type { Receivers } from './transport/receivers';
import type { Keyring } from './wire/keyring';

/** A link's conversation in the inbox: its text messages, and a card for each request. */
export interface LinkConversation {
  /** Creates it or brings its title up to date, and returns its id. */
  open(link: Link): string;
  add(link: Link, message: NewMessage): void;
  receivers: Receivers<'SATCHEL_TEXT'>;
}

const conversationOf = ({ id, name }: Link): Conversation => ({
  key: id,
  title: name,
  subtitle: msg('links.conversation.subtitle'),
});

function whyUnavailable(link: Link): Text | undefined {
  if (link.state !== 'linked') return msg('links.conversation.unlinked');
  return link.satchel ? undefined : msg('links.conversation.notASatchel');
}

interface Uses {
  links: Pick<LinkStore, 'get' | 'getLinked'>;
  inbox: Pick<Inbox, 'addSource'>;
  outbox: Pick<Outbox, 'onDelivery' | 'post'>;
  loadKeyring: () => Promise<Keyring>;
}

export function createLinkConversation(
  { db }: Pick<Context, 'db'>,
  { links, inbox, outbox, loadKeyring }: Uses,
): LinkConversation {
  const source = inbox.addSource({
    id: LINK_SOURCE,
    starters: () => [{ id: 'link', label: msg('links.conversation.starter') }],
    act: () => ({ kind: 'navigate', route: { screen: 'links' } }),
    composer: (linkId) => ({
      unavailable: whyUnavailable(links.get(linkId)),
      maxCharacters: MAX_MESSAGE_CHARACTERS,
      options: [],
      hint: msg('links.conversation.hint'),
      costsFee: false,
    }),
    async send(linkId, { text }) {
      const keyring = await loadKeyring();
      const link = links.getLinked(linkId);
      db.transaction(() => {
        const push = { message: t('links.push.text') };
        const identifier = outbox.post(keyring, link, { type: 'SATCHEL_TEXT', message: { text } }, { push });
        add(link, { key: `out ${identifier}`, direction: 'out', at: Date.now(), text, delivery: 'waiting' });
      });
      return { kind: 'done' };
    },
  });

  function add(link: Link, message: NewMessage): void {
    source.store(conversationOf(link), message);
  }

  outbox.onDelivery(({ linkId, type, identifier, state }) => {
    if (type === 'SATCHEL_TEXT') source.update(linkId, `out ${identifier}`, { delivery: state });
  });

  return {
    open: (link) => source.open(conversationOf(link)),
    add,
    receivers: {
      SATCHEL_TEXT: ({ link, envelope, message: { text }, receivedAt: at }) =>
        add(link, { key: `in ${envelope.identifier}`, direction: 'in', at, text }),
    },
  };
}
