import type { Handlers } from '../../../shared/contract/define';
import type { requestsCalls } from '../../../shared/contract/requests';
import { requestsText } from '../../../shared/text/requests';
import type { LinkConversation } from '../conversation';
import type { Outbox } from '../outbox';
import type { Parts } from '../parts';
import { createAnswering, type Answering } from './answering';
import { createAsking } from './asking';
import { createChecking, type Checking } from './checking';
import { openDesk } from './desk';
import { createTaking } from './taking';

export interface Requests {
  handlers: Handlers<typeof requestsCalls>;
  receivers: Answering['receivers'] & Checking['receivers'] & ReturnType<typeof createTaking>;
  review(): void;
  /** Ends what waits for an answer on a link that has ended. A payment under way is still followed. */
  abandon(linkId: string): void;
}

export function createRequests(parts: Parts, outbox: Outbox, conversation: LinkConversation): Requests {
  const desk = openDesk(parts, outbox, conversation);
  const { requests } = desk;
  const answering = createAnswering(desk);
  const checking = createChecking(desk);
  const changed = (): void => parts.events.emit('requests.changed');
  // A request's view holds its link's name, and whether its network is on.
  parts.events.on('networks.changed', changed);
  parts.events.on('links.changed', changed);

  return {
    receivers: { ...answering.receivers, ...checking.receivers, ...createTaking(desk, answering.review) },
    review() {
      answering.review();
      checking.watch();
    },
    abandon(linkId) {
      const open = [
        ...requests.open('in').map((request) => answering.current(request)),
        ...requests.open('out'),
      ];
      for (const request of open)
        if (request.linkId === linkId && request.state === 'waiting')
          requests.change(request.id, { state: 'withdrawn', problem: requestsText.problems.unlinked });
      answering.review();
    },
    handlers: {
      ...answering.handlers,
      ...createAsking(desk, checking.watch),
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
