import type { Handlers } from '../../shared/contract/define';
import type { linksCalls, LinkData } from '../../shared/contract/links';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { LinkConversation } from './conversation';
import type { Invitations } from './pairing/invitations';
import { isPending, nearDevicesOf, stateOf, type Link } from './link-store';
import type { Outbox } from './transport/outbox';
import type { Pairing } from './pairing/pairing';
import type { Parts } from './transport/receivers';
import type { Pings } from './transport/pings';
import type { InboundQueue } from './transport/inbound-queue';
import type { Relay } from './relay/relay';
import type { Routes } from './transport/routes';

type LinkHandlers = Omit<Handlers<typeof linksCalls>, keyof Routes['handlers'] | keyof Relay['handlers']>;

interface Services {
  invitations: Invitations;
  pairing: Pairing;
  pings: Pings;
  outbox: Outbox;
  reception: InboundQueue;
  conversation: LinkConversation;
}

export function createLinkHandlers(parts: Parts, services: Services): LinkHandlers {
  const { links, ledgers, payments, peers, host } = parts;
  const { invitations, pairing, pings, outbox, reception, conversation } = services;

  function view(link: Link): LinkData {
    const state = stateOf(link);
    const deviceIds = link.devices.map(({ id }) => id);
    const [near] = nearDevicesOf(link, peers.channels);
    return {
      ...link,
      state,
      deviceId: near ?? deviceIds.at(-1),
      deviceIds,
      code: isPending(link) ? link.code : undefined,
      url: state === 'invited' ? link.invitation?.url : undefined,
      returnTo: link.invitation?.returnTo,
      ending: link.ending && msg(`links.endings.${link.ending}`),
      near: near !== undefined,
      refused: reception.lastRefusal(link.id),
      undelivered: outbox.waiting(link.id),
    };
  }

  const accounts: LinkHandlers['links.accounts'] = async () => {
    const networks = ledgers.list().map(({ id }) => ledgers.view(id));
    const lists = networks
      .filter(({ on, capabilities }) => on && capabilities.includes('wallet'))
      .map(async ({ id, name }) =>
        (await payments.accounts(id)).map((account) => ({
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
        .filter((link) => link.linkedAt || !link.ending)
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
    'links.accounts': accounts,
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
