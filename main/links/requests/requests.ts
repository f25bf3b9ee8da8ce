import type { Handlers } from '../../../shared/contract/define';
import type { requestsCalls } from '../../../shared/contract/requests';
import type { LinkConversation } from '../conversation';
import type { DeviceFinder } from '../transport/device-finder';
import type { Outbox } from '../transport/outbox';
import type { Parts } from '../transport/receivers';
import type { Pings } from '../transport/pings';
import type { InboundQueue } from '../transport/inbound-queue';
import { createIncomingRequests, type IncomingRequests } from './incoming-requests';
import { createOutgoingRequests } from './outgoing-requests';
import { createResponseChecker, type ResponseChecker } from './response-checker';
import { createComparer } from './reconcile/comparison';
import { followDelivery } from './delivery';
import { openDesk } from './request-view';
import { createCarrierReconciler, type CarrierReconciler } from './reconcile/by-carrier';
import { createNearbyReconciler } from './reconcile/nearby';
import { createRefunds } from './refunds';
import { createRequestReceivers } from './request-receivers';

export interface Requests {
  handlers: Handlers<typeof requestsCalls>;
  /** Also those of pings, which may ask how the requests stand. */
  receivers: IncomingRequests['receivers'] &
    ResponseChecker['receivers'] &
    CarrierReconciler['receivers'] &
    Pings['receivers'] &
    ReturnType<typeof createRequestReceivers>;
  review(): void;
  /** Ends what waits for an answer on a link that has ended. A payment under way is still followed. */
  abandon(linkId: string, byUs: boolean): void;
}

interface RequestsUses {
  outbox: Outbox;
  conversation: LinkConversation;
  meetings: DeviceFinder;
  reception: InboundQueue;
  pings: Pings;
}

export function createRequests(
  parts: Parts,
  { outbox, conversation, meetings, reception, pings }: RequestsUses,
): Requests {
  const desk = openDesk(parts, outbox, conversation);
  const { requests } = desk;
  const asking = createOutgoingRequests(desk);
  followDelivery(desk);
  const checking = createResponseChecker(desk);
  const comparer = createComparer(desk, { reception, checking });
  const reconciling = createNearbyReconciler(desk, comparer, meetings);
  const inquiries = createCarrierReconciler(desk, comparer, pings);

  async function hearFrom(linkId: string): Promise<void> {
    await reconciling.reconcile(linkId);
    await inquiries.reconcile(linkId);
    await reception.openAll(linkId);
  }

  const answering = createIncomingRequests(desk, hearFrom);
  const refunds = createRefunds(desk, hearFrom);
  const changed = (): void => parts.events.emit('requests.changed');
  // A request's view holds its link's name, and whether its network is on.
  parts.events.on('networks.changed', changed);
  parts.events.on('links.changed', changed);

  parts.vault.includeInBackup({
    afterRestore: () =>
      parts.db.transaction(() => {
        for (const request of requests.unanswered()) requests.apply(request, { type: 'restored' });
      }),
  });

  return {
    receivers: {
      ...checking.receivers,
      ...inquiries.receivers,
      ...createRequestReceivers(desk),
      ...pings.receivers,
      PING(arrival) {
        inquiries.answer(arrival);
        return pings.receivers.PING(arrival);
      },
      async SATCHEL_WITHDRAW(arrival) {
        await answering.receivers.SATCHEL_WITHDRAW(arrival);
        inquiries.answer(arrival);
      },
    },
    review() {
      answering.review();
      asking.review();
      checking.watch();
      refunds.review();
      reconciling.refresh();
    },
    abandon(linkId, byUs) {
      const event = { type: 'unlinked', byUs } as const;
      const isOnLink = (request: { linkId: string }): boolean => request.linkId === linkId;
      for (const request of requests.open('in').filter(isOnLink))
        requests.apply(request, ...desk.newsFor(request), event);
      for (const request of requests.open('out').filter(isOnLink)) requests.apply(request, event);
    },
    handlers: {
      ...answering.handlers,
      ...asking.handlers,
      ...refunds.handlers,
      'requests.get': ({ requestId }) => desk.view(requests.get(requestId)),
      'requests.list': ({ linkId, limit }) => {
        const found = requests.newest(limit + 1, linkId);
        return {
          requests: found.slice(0, limit).map((request) => desk.view(request)),
          more: found.length > limit,
        };
      },
    },
  };
}
