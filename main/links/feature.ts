import type { linksCalls } from '../../shared/contract/links';
import type { requestsCalls } from '../../shared/contract/requests';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context, Feature } from '../context';
import type { CarrierPort, EnvelopeCarrier } from './carrier';
import { createCarriers } from './transport/carriers';
import { createChores } from './chores';
import { createLinkConversation } from './conversation';
import { createInvitations } from './pairing/invitations';
import { createLinkHandlers } from './link-handlers';
import { openLinkStore } from './link-store';
import { createDeviceFinder } from './transport/device-finder';
import { createOutbox } from './transport/outbox';
import { createPairing } from './pairing/pairing';
import type { LinksUses, Parts, Receivers } from './transport/receivers';
import { createPings } from './transport/pings';
import { createInboundQueue } from './transport/inbound-queue';
import { createRelay } from './relay/relay';
import { createRequests } from './requests/requests';
import { createRoutes } from './transport/routes';
import type { MessageType } from './wire/messages';

const TABLES = ['links', 'link_seen', 'link_held', 'link_outbox', 'link_requests'];

export interface Links extends Feature<typeof linksCalls & typeof requestsCalls> {
  addCarrier(carrier: EnvelopeCarrier): CarrierPort;
}

export function createLinks(context: Context, uses: LinksUses): Links {
  const { events } = context;
  const { vault, peers } = uses;
  const chores = createChores(context.log);
  const loadKeyring: Parts['loadKeyring'] = async () => (await import('./wire/keyring')).createKeyring(vault);
  const parts: Parts = { ...context, ...uses, links: openLinkStore(context), chores, loadKeyring };

  const carriers = createCarriers();
  const relay = createRelay(parts, {
    receive: (wire) => reception.receive(wire),
    flush: () => outbox.flush(),
  });
  const outbox = createOutbox(parts, (link) => [
    ...carriers.forwardersFor(link),
    ...relay.forwardersFor(link),
  ]);
  const conversation = createLinkConversation(parts, outbox);
  const meetings = createDeviceFinder(parts);
  const reception = createInboundQueue(parts, {
    receivers: () => receivers,
    onNewDevice: () => outbox.flush(),
  });
  const pings = createPings(parts, outbox);
  const requests = createRequests(parts, { outbox, conversation, meetings, reception, pings });
  const routes = createRoutes(parts, carriers, outbox);
  const pairing = createPairing(parts, {
    outbox,
    carriers,
    conversation,
    onLinked: () => meetings.refresh(),
    onEnd: (id, byUs) => requests.abandon(id, byUs),
  });
  const invitations = createInvitations(parts, carriers, () => {
    pairing.review();
    relay.poll();
  });
  const receivers: Receivers<MessageType> = {
    ...pairing.receivers,
    ...requests.receivers,
    ...conversation.receivers,
    ...routes.receivers,
  };

  function catchUp(): void {
    pairing.review();
    meetings.refresh();
    requests.review();
    reception.openHeld();
    routes.refresh();
    pings.announceMove();
    relay.poll();
    outbox.flush();
    events.emit('links.changed');
  }

  vault.includeInBackup({ tables: TABLES });
  vault.onChange(() => chores.isRunning() && catchUp());
  peers.channels.onReach(() => chores.isRunning() && outbox.flush());
  meetings.onFound(() => outbox.flush());
  // A link's view says whether its device is near.
  events.on('peers.changed', () => events.emit('links.changed'));
  context.openers.add((target) => invitations.offer(target));

  return {
    addCarrier(carrier) {
      carriers.add(carrier);
      return {
        changed: () => void (chores.isRunning() && catchUp()),
        async receive(envelope, ageMs) {
          if ((await reception.receive(envelope, { ageMs })) === 'later')
            throw new AppError('try-later', msg('links.error.envelopeNotTaken'));
        },
      };
    },
    start() {
      chores.start();
      catchUp();
    },
    close() {
      chores.stop();
      relay.close();
    },
    handlers: {
      ...createLinkHandlers(parts, { invitations, pairing, pings, outbox, reception, conversation }),
      ...requests.handlers,
      ...routes.handlers,
      ...relay.handlers,
    },
  };
}
