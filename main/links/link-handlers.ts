import type { Handlers } from '../../shared/contract/define';
import type { LinkData, linksCalls } from '../../shared/contract/links';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Channels } from '../peers/channels';
import type { Accounts } from '../wallet/accounts';
import type { LinkConversation } from './conversation';
import { isPending, nearDevicesOf, type Link } from './link';
import type { LinkStore } from './link-store';
import type { Invitations } from './pairing/invitations';
import type { Pairing } from './pairing/pairing';
import type { Relay } from './relay/relay';
import type { InboundQueue } from './transport/inbound-queue';
import type { Outbox } from './transport/outbox';
import type { Pings } from './transport/pings';
import type { Routes } from './transport/routes';

type LinkHandlers = Omit<Handlers<typeof linksCalls>, keyof Routes['handlers'] | keyof Relay['handlers']>;

interface Uses {
  links: Pick<LinkStore, 'all' | 'change' | 'get' | 'getLinked'>;
  ledgers: Pick<Ledgers, 'list' | 'view'>;
  accounts: Pick<Accounts, 'list'>;
  channels: Pick<Channels, 'isNear'>;
  invitations: Pick<Invitations, 'begin' | 'invite' | 'join' | 'takeOffer'>;
  pairing: Pick<Pairing, 'answer' | 'unlink'>;
  pings: Pick<Pings, 'ping'>;
  outbox: Pick<Outbox, 'waiting'>;
  inbound: Pick<InboundQueue, 'lastRefusal'>;
  conversation: Pick<LinkConversation, 'open'>;
}

export function createLinkHandlers({ host }: Pick<Context, 'host'>, uses: Uses): LinkHandlers {
  const { links, ledgers, accounts, channels, invitations } = uses;
  const { pairing, pings, outbox, inbound, conversation } = uses;

  function view(link: Link): LinkData {
    const deviceIds = link.devices.map(({ id }) => id);
    const [near] = nearDevicesOf(link, channels);
    return {
      ...link,
      deviceId: near ?? deviceIds.at(-1),
      deviceIds,
      code: isPending(link) ? link.code : undefined,
      url: link.state === 'invited' ? link.invitation?.url : undefined,
      returnTo: link.invitation?.returnTo,
      ending: link.state === 'ended' ? msg(`links.endings.${link.ending}`) : undefined,
      near: near !== undefined,
      refused: inbound.lastRefusal(link.id),
      undelivered: outbox.waiting(link.id),
    };
  }

  const listAccounts: LinkHandlers['links.accounts'] = async () => {
    const networks = ledgers.list().map(({ id }) => ledgers.view(id));
    const lists = networks
      .filter(({ on, capabilities }) => on && capabilities.includes('wallet'))
      .map(async ({ id, name }) =>
        (await accounts.list(id)).map((account) => ({
          ...account,
          networkName: name,
          watchOnly: account.key === null,
        })),
      );
    return (await Promise.all(lists)).flat();
  };

  return {
    'links.list': () =>
      links
        .all()
        .filter((link) => link.linkedAt || link.state !== 'ended')
        .map(view),
    'links.get': ({ linkId }) => view(links.get(linkId)),
    'links.begin': async ({ deviceId }) => view(await invitations.begin(deviceId)),
    'links.invite': async ({ carrierIds }) => view(await invitations.invite(carrierIds)),
    'links.join': async ({ url }) => view(await invitations.join(url)),
    'links.takeOpened': () => ({ url: invitations.takeOffer() }),
    'links.answer': ({ linkId, accept }) => pairing.answer(linkId, accept),
    'links.unlink': ({ linkId }) => pairing.unlink(linkId),
    'links.rename': ({ linkId, name }) => {
      const link = links.change(linkId, { name });
      if (link.conversationId) conversation.open(link);
    },
    'links.ping': async ({ linkId }) => ({ roundTripMs: await pings.ping(linkId) }),
    'links.accounts': listAccounts,
    'links.allow': ({ linkId, calls, accountIds }) => {
      const link = links.getLinked(linkId);
      links.change(linkId, {
        mayAskForCalls: calls ?? link.mayAskForCalls,
        accountIds: accountIds ?? link.accountIds,
      });
    },
    'links.openReturnAddress': ({ linkId }) => {
      const returnTo = links.getLinked(linkId).invitation?.returnTo;
      if (!returnTo) throw new AppError('no-address', msg('links.error.noReturnPage'));
      host.openExternal(returnTo);
    },
  };
}
