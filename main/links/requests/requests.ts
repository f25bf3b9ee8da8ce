import type { Handlers } from '../../../shared/contract/define';
import type { requestsCalls } from '../../../shared/contract/requests';
import type { Context } from '../../context';
import type { Ledgers } from '../../ledgers/feature';
import type { PaymentPath } from '../../payments/payments';
import type { Channels } from '../../peers/channels';
import type { Vault } from '../../vault/vault';
import type { Wallet } from '../../wallet/wallet';
import type { LinkConversation } from '../conversation';
import type { LinkStore } from '../link-store';
import type { DeviceFinder } from '../transport/device-finder';
import type { InboundQueue } from '../transport/inbound-queue';
import type { Outbox } from '../transport/outbox';
import type { Pings } from '../transport/pings';
import type { Keyring } from '../wire/keyring';
import { createAddRequest } from './add-request';
import { followDelivery } from './delivery';
import { createIncomingRequests, type IncomingRequests } from './incoming-requests';
import { createOutgoingRequests } from './outgoing-requests';
import { createCarrierReconciler, type CarrierReconciler } from './reconcile/by-carrier';
import { createComparer } from './reconcile/comparison';
import { createNearbyReconciler } from './reconcile/nearby';
import { createRefunds } from './refunds';
import { latestEvent } from './request-payments';
import { createRequestReceivers } from './request-receivers';
import { openRequestStore } from './request-store';
import { createRequestView } from './request-view';
import { createResponseChecker, type ResponseChecker } from './response-checker';

export interface Requests {
  handlers: Handlers<typeof requestsCalls>;
  /** Also those of pings, which may ask how the requests stand. */
  receivers: IncomingRequests['receivers'] &
    ResponseChecker['receivers'] &
    CarrierReconciler['receivers'] &
    Pings['receivers'] &
    ReturnType<typeof createRequestReceivers>;
  /** Wakes all the background work on requests. */
  refresh(): void;
  /** Ends what waits for an answer on a link that has ended. A payment under way is still followed. */
  abandon(linkId: string, byUs: boolean): void;
}

interface Uses {
  links: LinkStore;
  vault: Pick<Vault, 'isOpen' | 'restoredAt' | 'includeInBackup'>;
  ledgers: Pick<Ledgers, 'view' | 'list'>;
  wallet: Pick<Wallet, 'accounts' | 'assets' | 'history'>;
  payments: PaymentPath;
  channels: Channels;
  outbox: Outbox;
  inbound: InboundQueue;
  deviceFinder: DeviceFinder;
  pings: Pings;
  conversation: LinkConversation;
  loadKeyring: () => Promise<Keyring>;
  isRunning: () => boolean;
}

export function createRequests(
  context: Pick<Context, 'db' | 'events' | 'alerts' | 'log' | 'scheduler'>,
  uses: Uses,
): Requests {
  const { db, events } = context;
  const { links, vault, ledgers, wallet, payments, outbox, inbound, pings, conversation } = uses;
  const { accounts, assets, history } = wallet;
  const requests = openRequestStore(context, { links, vault });
  const view = createRequestView({ links, ledgers, payments });
  const addRequest = createAddRequest(context, { links, requests, conversation, view });
  const outgoing = createOutgoingRequests(context, {
    ...uses,
    accounts,
    assets,
    history,
    requests,
    view,
    addRequest,
  });
  followDelivery({ requests, outbox });
  const checker = createResponseChecker(context, { ...uses, requests, view });
  const comparer = createComparer({ ...uses, requests, checker });
  const nearby = createNearbyReconciler(context, { ...uses, requests, comparer });
  const byCarrier = createCarrierReconciler({ ...uses, comparer });

  async function hearFrom(linkId: string): Promise<void> {
    await nearby.reconcile(linkId);
    await byCarrier.reconcile(linkId);
    await inbound.openAll(linkId);
  }

  const incoming = createIncomingRequests(context, { ...uses, accounts, requests, view, hearFrom });
  const refunds = createRefunds(context, { ...uses, accounts, requests, view, hearFrom });
  const changed = (): void => events.emit('requests.changed');
  // A request's view holds its link's name, and whether its network is on.
  events.on('networks.changed', changed);
  events.on('links.changed', changed);

  vault.includeInBackup({
    afterRestore: () =>
      db.transaction(() => {
        for (const request of requests.unanswered()) requests.apply(request, { type: 'restored' });
      }),
  });

  return {
    receivers: {
      ...checker.receivers,
      ...byCarrier.receivers,
      ...createRequestReceivers(context, { ...uses, accounts, assets, requests, addRequest }),
      ...pings.receivers,
      PING(received) {
        byCarrier.answer(received);
        return pings.receivers.PING(received);
      },
      async SATCHEL_WITHDRAW(received) {
        await incoming.receivers.SATCHEL_WITHDRAW(received);
        byCarrier.answer(received);
      },
    },
    refresh() {
      incoming.refresh();
      outgoing.refresh();
      checker.refresh();
      refunds.refresh();
      nearby.refresh();
    },
    abandon(linkId, byUs) {
      const event = { type: 'unlinked', byUs } as const;
      const isOnLink = (request: { linkId: string }): boolean => request.linkId === linkId;
      for (const request of requests.open('in').filter(isOnLink))
        requests.apply(request, latestEvent(request, payments), event);
      for (const request of requests.open('out').filter(isOnLink)) requests.apply(request, event);
    },
    handlers: {
      ...incoming.handlers,
      ...outgoing.handlers,
      ...refunds.handlers,
      'requests.get': ({ requestId }) => view(requests.get(requestId)),
      'requests.list': ({ linkId, limit }) => {
        const found = requests.newest(limit + 1, linkId);
        return {
          requests: found.slice(0, limit).map((request) => view(request)),
          more: found.length > limit,
        };
      },
    },
  };
}
