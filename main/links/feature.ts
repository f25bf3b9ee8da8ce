import type { linksCalls } from '../../shared/contract/links';
import type { requestsCalls } from '../../shared/contract/requests';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context, Feature } from '../context';
import type { Inbox } from '../inbox/feature';
import type { Ledgers } from '../ledgers/feature';
import type { PaymentPath } from '../payments/payments';
import type { Peers } from '../peers/feature';
import type { Vault } from '../vault/vault';
import type { Wallet } from '../wallet/wallet';
import type { CarrierPort, EnvelopeCarrier } from './carrier';
import { createLinkConversation } from './conversation';
import { createLinkHandlers } from './link-handlers';
import { openLinkStore } from './link-store';
import { createInvitations } from './pairing/invitations';
import { createPairing } from './pairing/pairing';
import { createRelay } from './relay/relay';
import { createRequests } from './requests/requests';
import { createCarriers } from './transport/carriers';
import { createDeviceFinder } from './transport/device-finder';
import { createInboundQueue } from './transport/inbound-queue';
import { createOutbox } from './transport/outbox';
import { createPings } from './transport/pings';
import type { Receivers } from './transport/receivers';
import { createRoutes } from './transport/routes';
import type { Keyring } from './wire/keyring';
import type { MessageType } from './wire/messages';

const TABLES = ['links', 'link_seen', 'link_held', 'link_outbox', 'link_requests'];

export interface Links extends Feature<typeof linksCalls & typeof requestsCalls> {
  addCarrier(carrier: EnvelopeCarrier): CarrierPort;
}

interface Uses {
  vault: Vault;
  ledgers: Pick<Ledgers, 'view' | 'list'>;
  wallet: Pick<Wallet, 'accounts' | 'assets' | 'history'>;
  payments: PaymentPath;
  inbox: Pick<Inbox, 'addSource'>;
  peers: Pick<Peers, 'channels'>;
}

export function createLinks(
  context: Context,
  { vault, ledgers, wallet, payments, inbox, peers }: Uses,
): Links {
  const { events, scheduler } = context;
  const { channels } = peers;
  const links = openLinkStore(context);
  const loadKeyring = async (): Promise<Keyring> => (await import('./wire/keyring')).createKeyring(vault);
  let isStarted = false;
  /** A short command never starts. Work checks this after an `await`, before it touches the database. */
  const isRunning = (): boolean => isStarted && !scheduler.closing.aborted;
  const base = { links, vault, channels, loadKeyring, isRunning };

  const carriers = createCarriers();
  const relay = createRelay(context, {
    links,
    vault,
    receive: (wire) => inbound.receive(wire),
    onChange: () => outbox.flush(),
  });
  const outbox = createOutbox(context, {
    ...base,
    forwardersFor: (link) => [...carriers.forwardersFor(link), ...relay.forwardersFor(link)],
  });
  const conversation = createLinkConversation(context, { links, inbox, outbox, loadKeyring });
  const deviceFinder = createDeviceFinder(context, base);
  const inbound = createInboundQueue(context, {
    ...base,
    receivers: () => receivers,
    onNewDevice: () => outbox.flush(),
  });
  const pings = createPings(context, { ...base, outbox });
  const requests = createRequests(context, {
    ...base,
    ledgers,
    wallet,
    payments,
    outbox,
    inbound,
    deviceFinder,
    pings,
    conversation,
  });
  const routes = createRoutes(context, { ...base, carriers, outbox });
  const pairing = createPairing(context, {
    ...base,
    outbox,
    carriers,
    conversation,
    onLinked: () => deviceFinder.refresh(),
    onEnd: (id, byUs) => requests.abandon(id, byUs),
  });
  const invitations = createInvitations(context, {
    ...base,
    carriers,
    onRecord() {
      pairing.refresh();
      relay.poll();
    },
  });
  const receivers: Receivers<MessageType> = {
    ...pairing.receivers,
    ...requests.receivers,
    ...conversation.receivers,
    ...routes.receivers,
  };

  function catchUp(): void {
    pairing.refresh();
    deviceFinder.refresh();
    requests.refresh();
    inbound.openHeld();
    routes.refresh();
    pings.announceMove();
    relay.poll();
    outbox.flush();
    events.emit('links.changed');
  }

  vault.includeInBackup({ tables: TABLES });
  vault.onChange(() => isRunning() && catchUp());
  channels.onReach(() => isRunning() && outbox.flush());
  deviceFinder.onFound(() => outbox.flush());
  // A link's view says whether its device is near.
  events.on('peers.changed', () => events.emit('links.changed'));
  context.openers.add((target) => invitations.offer(target));

  return {
    addCarrier(carrier) {
      carriers.add(carrier);
      return {
        changed: () => void (isRunning() && catchUp()),
        async receive(envelope, ageMs) {
          if ((await inbound.receive(envelope, { ageMs })) === 'later')
            throw new AppError('try-later', msg('links.error.envelopeNotTaken'));
        },
      };
    },
    start() {
      isStarted = true;
      catchUp();
    },
    close: () => relay.close(),
    handlers: {
      ...createLinkHandlers(context, {
        ...base,
        ledgers,
        accounts: wallet.accounts,
        invitations,
        pairing,
        pings,
        outbox,
        inbound,
        conversation,
      }),
      ...requests.handlers,
      ...routes.handlers,
      ...relay.handlers,
    },
  };
}
