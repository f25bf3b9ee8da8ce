import type { ComposerData } from '../../../../shared/contract/inbox';
import { AppError } from '../../../../shared/errors';
import { MAX_MESSAGE_CHARACTERS } from '../../../../shared/inbox-limits';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import type { Inbox } from '../../../inbox/feature';
import type { Ledgers } from '../../../ledgers/feature';
import type { CarrierPort, EnvelopeCarrier } from '../../../links/carrier';
import type { PaymentPath } from '../../../payments/payments';
import type { Vault } from '../../../vault/vault';
import type { Wallet } from '../../../wallet/wallet';
import { formatRoute } from '../codec/sender-info';
import type { LightClient } from '../light-client';
import { hubName, NETWORKS, obyteNetwork, type ObyteNetwork } from '../networks';
import type { Chat } from './chat';
import { currentContacts, findContact, isCurrent, type Contact } from './contacts';
import { openOwnHubs } from './own-hubs';

export interface ChatUses {
  vault: Pick<Vault, 'isOpen' | 'onChange' | 'seal' | 'unseal'>;
  ledgers: Pick<Ledgers, 'isOn' | 'endpoints'>;
  wallet: Pick<Wallet, 'accounts'>;
  payments: Pick<PaymentPath, 'draft'>;
  inbox: Pick<Inbox, 'addSource'>;
  links: { addCarrier(carrier: EnvelopeCarrier): CarrierPort };
  ownName: () => Promise<string>;
  /** Throws `network-off`. */
  clientOf: (network: ObyteNetwork) => Promise<LightClient>;
}

export interface Chats {
  /** Throws `network-off` or `locked`. */
  on: (network: ObyteNetwork) => Promise<Chat>;
  /** The hubs that chat contacts beside the chosen one. */
  otherHubs: (network: ObyteNetwork) => string[];
  start: () => void;
  close: () => void;
}

/** Offers Obyte's chat to the Inbox and to linked wallets, and keeps it connected while it can be used. */
export function createChats(
  context: Pick<Context, 'db' | 'log' | 'events' | 'alerts' | 'scheduler'>,
  { vault, ledgers, wallet, payments, inbox, links, ownName, clientOf }: ChatUses,
): Chats {
  const { db, events, log } = context;
  const running = new Map<string, { url: string; chat: Chat }>();
  let state: 'built' | 'started' | 'closed' = 'built';

  /** Others write to one hub, so chat keeps to the first that is listed. */
  const homeOf = ({ id }: ObyteNetwork): string | undefined =>
    state !== 'closed' && ledgers.isOn(id) ? ledgers.endpoints(id)[0] : undefined;

  function stopOutdated(): void {
    for (const [networkId, { url, chat }] of running) {
      if (vault.isOpen() && homeOf(obyteNetwork(networkId)) === url) continue;
      chat.close();
      running.delete(networkId);
    }
  }

  async function on(network: ObyteNetwork): Promise<Chat> {
    const { openChat } = await import('./chat');
    stopOutdated();
    const url = homeOf(network);
    const carrier = carriers.get(network.id);
    if (!url || !carrier) throw new AppError('network-off', msg('obyte.chat.off', { network: network.name }));
    const listed = (): string[] => ledgers.endpoints(network.id);
    const chat =
      running.get(network.id)?.chat ??
      openChat(context, {
        network,
        vault,
        wallet,
        client: () => clientOf(network),
        url,
        listed,
        inbox: conversations,
        carrier,
        ownName,
      });
    running.set(network.id, { url, chat });
    return chat;
  }

  function connectOrStop(): void {
    stopOutdated();
    if (state !== 'started') return;
    for (const network of NETWORKS.filter((each) => homeOf(each) && vault.isOpen()))
      on(network).catch(
        (error: unknown) => error instanceof AppError || log.error('Chat could not start', error),
      );
  }

  function contactOf(key: string | undefined): Contact & { network: ObyteNetwork } {
    const contact = findContact(db, key ?? '');
    if (!contact) throw new AppError('not-paired', msg('obyte.chat.unpaired'));
    return { ...contact, network: obyteNetwork(contact.networkId) };
  }

  function noticeFor({ key, state: pairing, networkId }: Contact): ComposerData['notice'] {
    const action = { id: 'enter-code', label: msg('obyte.chat.enterNewCode') };
    if (pairing === 'refused') return { text: msg('obyte.chat.needsNewCode'), action };
    if (running.get(networkId)?.chat.isStuck(key)) return { text: msg('obyte.chat.unreachable') };
    return pairing === 'asked' ? { text: msg('obyte.chat.awaitingAnswer'), action } : undefined;
  }

  const conversations = inbox.addSource({
    id: 'obyte',
    starters: () =>
      NETWORKS.filter(homeOf).flatMap(({ id, name }) => [
        { id: `${id}/enter-code`, label: msg('obyte.chat.enterCode', { network: name }) },
        { id: `${id}/my-code`, label: msg('obyte.chat.showCode', { network: name }) },
        { id: `${id}/bots`, label: msg('obyte.chat.findBot', { network: name }) },
      ]),
    conversationActions: (key) =>
      isCurrent(findContact(db, key))
        ? [
            { id: 'ask-payment', label: msg('obyte.chat.askForPayment') },
            { id: 'send-address', label: msg('obyte.chat.sendAddress') },
            { id: 'hand-over', label: msg('obyte.chat.shareProfile') },
            { id: 'unpair', label: msg('obyte.chat.unpair') },
          ]
        : [],
    composer(key) {
      const { network, ...contact } = contactOf(key);
      const whileOff = homeOf(network) ? undefined : msg('obyte.chat.off', { network: network.name });
      const unavailable = contact.state === 'ended' ? msg('obyte.chat.unpaired') : whileOff;
      return {
        unavailable,
        notice: unavailable ? undefined : noticeFor(contact),
        maxCharacters: MAX_MESSAGE_CHARACTERS,
        options: [],
        hint: msg('obyte.chat.hint'),
        costsFee: false,
      };
    },
    async send(key, message) {
      (await on(contactOf(key).network)).sendText(contactOf(key), message.text);
      return { kind: 'done' };
    },
    async act(call) {
      const { conversationKey, actionId, values } = call;
      if (conversationKey === undefined) {
        const { start } = await import('./starters');
        const [networkId = '', action = ''] = actionId.split('/');
        const network = obyteNetwork(networkId);
        return start({ network, chat: await on(network), client: () => clientOf(network) }, action, values);
      }
      const { act } = await import('./actions');
      const { network, ...contact } = contactOf(conversationKey);
      const chat = await on(network);
      return act({ network, wallet, payments, chat, client: () => clientOf(network) }, contact, call);
    },
  });

  const carriers = new Map(
    NETWORKS.map((network) => [
      network.id,
      links.addCarrier({
        id: network.id,
        label: msg('obyte.chat.carrier', { network: network.name }),
        async ownAddress() {
          const url = homeOf(network);
          if (url && vault.isOpen()) await on(network);
          const device =
            url &&
            db.get<{ pubkey: string }>('SELECT pubkey FROM obyte_devices WHERE network_id = ?', [network.id]);
          return device
            ? formatRoute({ ...device, hubs: openOwnHubs(db, network.id).named(url) })
            : undefined;
        },
        send: async (address, envelope) => (await on(network)).sendEnvelope(address, envelope),
      }),
    ]),
  );

  for (const { id, hub } of NETWORKS) openOwnHubs(db, id).adopt(ledgers.endpoints(id)[0] ?? hub);
  vault.onChange(connectOrStop);
  events.on('networks.changed', () => {
    connectOrStop();
    events.emit('inbox.changed');
    for (const carrier of carriers.values()) carrier.changed();
  });

  return {
    on,
    otherHubs({ id }) {
      const { inUse, urlOf } = openOwnHubs(db, id);
      const names = new Set([
        ...inUse().map(({ name }) => name),
        ...currentContacts(db, id).flatMap(({ hubs }) => hubs),
      ]);
      for (const listed of ledgers.endpoints(id)) names.delete(hubName(listed));
      return [...names].map((name) => urlOf(name) ?? `wss://${name}`);
    },
    start() {
      state = 'started';
      connectOrStop();
    },
    close() {
      state = 'closed';
      stopOutdated();
    },
  };
}
