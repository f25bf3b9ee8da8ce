import type { ProjectSummary } from '../../../../shared/contract/peers';
import type { LibraryService } from '../../../library/library';
import { createRateLimit } from '../../../support/rate-limit';
import type { Receiver } from '../../transfers/incoming/receiver';
import { asOffered } from '../../transfers/outgoing/prepare';
import type { Sender } from '../../transfers/outgoing/sender';
import { stop } from '../../transfers/stops';
import type { TransferList } from '../../transfers/transfer-list';
import { isUnfinishedSend } from '../../transfers/transfer-record';
import { parseMessage, type ChannelRouter } from '../channels/router';
import * as messages from './messages';

const MAX_PULLS_PER_DEVICE = 8;
const MAX_PULLS = 32;

/** Browsing what a device shares, and fetching from it. A pull is an offer that the receiver asked for. */
export interface SharedProjects {
  list(deviceId: string, preferredLanguages: string[]): Promise<ProjectSummary[]>;
  pull(deviceId: string, projectId: string): Promise<void>;
}

interface Uses {
  router: ChannelRouter;
  transfers: Pick<TransferList, 'live'>;
  sender: Pick<Sender, 'send'>;
  receiver: Pick<Receiver, 'expect'>;
  library: Pick<LibraryService, 'listShared'>;
}

export function createSharedProjects({ router, transfers, sender, receiver, library }: Uses): SharedProjects {
  const rate = createRateLimit({ count: 300, perMs: 60_000 });

  const ask = async (deviceId: string, type: string, context: object): Promise<unknown> =>
    router.channelTo(deviceId).request(type, context).catch(messages.explainRefusal);

  router.handle('target-translation-list', messages.ListRequest, ({ deviceId }, request) => {
    if (!rate.take(deviceId)) throw stop('too-many-offers');
    const shared = library
      .listShared(request.preferred_source_language_ids)
      .slice(0, messages.MAX_LISTED_PROJECTS);
    return { target_translations: shared.map(asOffered).map(messages.toListedProject) };
  });

  router.handle(
    'offer-shared',
    messages.OfferShared,
    ({ deviceId }, { target_translation_id: projectId }) => {
      const pulls = transfers.live().filter((each) => isUnfinishedSend(each) && each.sending.wasPulled);
      const theirs = pulls.filter((pull) => pull.deviceId === deviceId);
      if (!rate.take(deviceId) || pulls.length >= MAX_PULLS || theirs.length >= MAX_PULLS_PER_DEVICE)
        throw stop('too-many-offers');
      if (!library.listShared().some(({ id }) => id === projectId)) throw stop('not-offered');
      sender.send(deviceId, { kind: 'project', projectId }, { by: 'receiver' });
    },
  );

  return {
    async list(deviceId, preferredLanguages) {
      const reply = await ask(deviceId, 'target-translation-list', {
        preferred_source_language_ids: preferredLanguages,
      });
      return parseMessage(messages.ListReply, reply).target_translations.map(messages.fromListedProject);
    },
    async pull(deviceId, projectId) {
      receiver.expect(deviceId, projectId);
      await ask(deviceId, 'offer-shared', { target_translation_id: projectId });
    },
  };
}
