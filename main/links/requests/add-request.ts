import { msg } from '../../../shared/messages/message';
import { requestSummary } from '../../../shared/request-messages';
import type { Context } from '../../context';
import type { LinkConversation } from '../conversation';
import type { LinkStore } from '../link-store';
import type { RequestStore } from './request-store';
import type { ViewRequest } from './request-view';
import type { Request } from './state/request';

/** Stores a new request, with its card in the link's conversation. */
export type AddRequest = (request: Request, envelope: Uint8Array) => void;

interface Uses {
  links: Pick<LinkStore, 'get'>;
  requests: Pick<RequestStore, 'add'>;
  conversation: Pick<LinkConversation, 'add'>;
  view: ViewRequest;
}

export function createAddRequest(
  { db }: Pick<Context, 'db'>,
  { links, requests, conversation, view }: Uses,
): AddRequest {
  return (request, envelope) => {
    const { id, linkId, direction, createdAt } = request;
    const shown = view(request);
    const text = [shown.memo, shown.work?.title].reduce(
      (summary, detail) => (detail ? msg('requests.summaryWithDetail', { summary, detail }) : summary),
      requestSummary(shown),
    );
    db.transaction(() => {
      requests.add(request, envelope);
      conversation.add(links.get(linkId), {
        key: `request ${id}`,
        direction,
        at: createdAt,
        text,
        requestId: id,
      });
    });
  };
}
