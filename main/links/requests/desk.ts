import type { RequestView } from '../../../shared/contract/requests';
import { requestsText } from '../../../shared/text/requests';
import type { LinkConversation } from '../conversation';
import { DAY } from '../durations';
import type { Outbox } from '../outbox';
import type { Parts } from '../parts';
import { openRequestStore, type Request, type RequestStore } from './request-store';

/** How long after a restore a request that does not say when it was made may still be an old one. */
const UNDATED_DOUBT = 30 * DAY;

/** What the asking and the answering side both work with. */
export interface Desk extends Parts {
  outbox: Outbox;
  requests: RequestStore;
  view(request: Request): RequestView;
  /** Whether it asks for money, and may have been answered before the wallet was restored. */
  predatesRestore(request: Request): boolean;
  /** Stores a new request, with its card in the link's conversation. */
  file(request: Request): void;
}

export function openDesk(parts: Parts, outbox: Outbox, conversation: LinkConversation): Desk {
  const { db, links, ledgers, vault } = parts;
  const requests = openRequestStore(parts);

  function predatesRestore({ direction, kind, createdAt, askedAt, linkId }: Request): boolean {
    const restoredAt = vault.restoredAt();
    if (restoredAt === undefined || kind === 'account') return false;
    if (direction === 'out') return createdAt <= restoredAt;
    // A link made after the restore has a new key, which no old envelope fits, unless their URL chose the key.
    const { linkedAt = 0, origin } = links.get(linkId);
    if (linkedAt > restoredAt && origin !== 'their-invitation') return false;
    return createdAt <= restoredAt || (askedAt ?? createdAt - UNDATED_DOUBT) <= restoredAt;
  }

  function view(request: Request): RequestView {
    // A network that the user added is gone if the settings were lost.
    const network = ledgers.list().find(({ id }) => id === request.networkId);
    return {
      ...request,
      linkName: links.get(request.linkId).name,
      network: network && ledgers.view(network.id),
      delivered: request.delivered ?? false,
      possiblyPaid: ['waiting', 'expired'].includes(request.state) && predatesRestore(request),
    };
  }

  function file(request: Request): void {
    const { id, direction, createdAt, memo, work } = request;
    const text = [requestsText.summary(view(request)), memo, work?.title].filter(Boolean).join(' · ');
    db.transaction(() => {
      requests.add(request);
      conversation.add(links.get(request.linkId), {
        key: `request ${id}`,
        direction,
        at: createdAt,
        text,
        requestId: id,
      });
    });
  }

  return { ...parts, outbox, requests, view, predatesRestore, file };
}
