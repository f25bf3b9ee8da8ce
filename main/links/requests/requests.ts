import type { Handlers } from '../../../shared/contract/define';
import type { requestsCalls } from '../../../shared/contract/requests';
import type { LinkConversation } from '../conversation';
import type { Meetings } from '../meetings';
import type { Outbox } from '../outbox';
import type { Parts } from '../parts';
import type { Reception } from '../reception';
import { createAnswering, type Answering } from './answering';
import { createAsking } from './asking';
import { createChecking, type Checking } from './checking';
import { openDesk } from './desk';
import { createReconciling } from './reconciling';
import { createRefunds } from './refunds';
import { createTaking } from './taking';

export interface Requests {
  handlers: Handlers<typeof requestsCalls>;
  receivers: Answering['receivers'] & Checking['receivers'] & ReturnType<typeof createTaking>;
  review(): void;
  /** Ends what waits for an answer on a link that has ended. A payment under way is still followed. */
  abandon(linkId: string, byUs: boolean): void;
}

interface RequestsUses {
  outbox: Outbox;
  conversation: LinkConversation;
  meetings: Meetings;
  reception: Reception;
}

export function createRequests(
  parts: Parts,
  { outbox, conversation, meetings, reception }: RequestsUses,
): Requests {
  const desk = openDesk(parts, outbox, conversation);
  const { requests } = desk;
  const asking = createAsking(desk);
  const checking = createChecking(desk);
  const reconciling = createReconciling(desk, { meetings, reception, checking });
  const hearFrom = (linkId: string): Promise<void> =>
    reconciling.now(linkId).then(() => reception.openAll(linkId));
  const answering = createAnswering(desk, hearFrom);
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
    receivers: { ...answering.receivers, ...checking.receivers, ...createTaking(desk) },
    review() {
      answering.review();
      asking.review();
      checking.watch();
      refunds.review();
      reconciling.all();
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
