import type { ProjectSummary } from '../../../shared/contract/peers';
import { AppError, errorCode } from '../../../shared/errors';
import type { Context } from '../../context';
import type { LibraryService } from '../../library/library';
import { createRateLimit } from '../../support/rate-limit';
import type { Transfer } from '../transfers/history';
import { incomingId, type Receiver } from '../transfers/incoming';
import { asOffered, type Sender } from '../transfers/outgoing';
import { stateAfter, stop } from '../transfers/stops';
import type { TransferList } from '../transfers/transfer-list';
import * as messages from './messages';
import type { OfferSession } from './offer-session';
import { parseMessage, type Switchboard } from './switchboard';

const RETRY_WAITS_MS = [200, 2000, 10_000, 30_000];
const MAX_PULLS_PER_DEVICE = 4;
const MAX_PULLS = 32;

/** Offers that the receiver asks for, or that go on by themselves: resuming, retrying and pulling. */
export interface Resumption {
  askAgain(transfer: Transfer): Promise<void>;
  tellCancelled(transfer: Transfer): void;
  listShared(deviceId: string, preferredLanguages: string[]): Promise<ProjectSummary[]>;
  pull(deviceId: string, projectId: string): Promise<void>;
  close(): void;
}

interface Parts {
  switchboard: Switchboard;
  transfers: TransferList;
  sender: Sender;
  receiver: Receiver;
  library: Pick<LibraryService, 'listShared'>;
  sessionOf: (deviceId: string, offerId: string) => OfferSession | undefined;
}

export function createResumption({ events, log }: Context, parts: Parts): Resumption {
  const { switchboard, transfers, sender, receiver, library } = parts;
  const retries = new Map<string, { count: number; bytesDone: number; timer?: NodeJS.Timeout }>();
  const askRate = createRateLimit({ count: 120, perMs: 60_000 });
  let isClosed = false;

  const ask = async (deviceId: string, type: string, context: object): Promise<unknown> =>
    switchboard.channelTo(deviceId).request(type, context).catch(messages.explainRefusal);

  function goOn(id: string): void {
    const transfer = isClosed ? undefined : transfers.find(id);
    if (transfer?.state !== 'interrupted' || !switchboard.isNear(transfer.deviceId)) return;
    if (transfer.sending) return void sender.retry(transfer, { isAutomatic: true });
    // The sender offers it again by itself; this finds out whether it has given up meanwhile.
    const request = { offer_id: transfer.receiving?.offerId, automatic: true };
    ask(transfer.deviceId, 'offer-request', request).catch((error: unknown) => {
      const isFinal = error instanceof AppError && stateAfter(error.code, true) !== 'interrupted';
      if (isFinal && !isClosed && !transfers.isLive(id)) transfers.stop(id, error);
    });
  }

  switchboard.onReach((deviceId) =>
    transfers.history.interruptedWith(deviceId).forEach(({ id }) => goOn(id)),
  );

  // A download may drop while the channel stays up. Attempts that bring nothing more are soon given up.
  events.on('transfers.moved', ({ id, direction, state, bytesDone }) => {
    if (direction === 'in' || isClosed || ['preparing', 'waiting', 'active'].includes(state)) return;
    const earlier = retries.get(id);
    clearTimeout(earlier?.timer);
    if (state !== 'interrupted') return void retries.delete(id);
    const count = earlier && bytesDone <= earlier.bytesDone ? earlier.count + 1 : 0;
    const waitMs = RETRY_WAITS_MS[count];
    const timer = waitMs === undefined ? undefined : setTimeout(goOn, waitMs, id);
    retries.set(id, { count, bytesDone: Math.max(bytesDone, earlier?.bytesDone ?? 0), timer });
  });

  function offerShared(deviceId: string, projectId: string): void {
    if (!library.listShared().some(({ id }) => id === projectId)) throw stop('not-offered');
    const pulls = transfers.live().filter(({ sending }) => sending?.wasPulled);
    if (
      pulls.length >= MAX_PULLS ||
      pulls.filter((pull) => pull.deviceId === deviceId).length >= MAX_PULLS_PER_DEVICE
    )
      throw stop('too-many-offers');
    sender.send(deviceId, { kind: 'project', projectId }, { wasPulled: true });
  }

  function offerAgain(deviceId: string, offerId: string, isAutomatic: boolean): void {
    const transfer = transfers.find(offerId);
    if (!transfer?.sending || transfer.deviceId !== deviceId) throw stop('not-offered');
    if (transfers.isLive(offerId)) return;
    const code = transfer.reason?.code ?? '';
    // What the user took back stays taken back, and files that changed are theirs to offer again.
    const mayRetry = isAutomatic
      ? stateAfter(code, true) === 'interrupted'
      : ['failed', 'interrupted'].includes(transfer.state);
    if (!mayRetry)
      throw new AppError(messages.reasonFor(code, 'not-offered'), transfer.reason?.message ?? '');
    void sender.retry(transfer, { isAutomatic });
  }

  switchboard.handle('offer-request', messages.OfferRequest, ({ deviceId }, request) => {
    if (!askRate.take(deviceId)) throw stop('too-many-offers');
    if ('offer_id' in request) offerAgain(deviceId, request.offer_id, request.automatic);
    else offerShared(deviceId, request.target_translation_id);
  });

  switchboard.handle('offer-stop', messages.OfferStop, ({ deviceId }, { offer_id: offerId, reason }) => {
    const session = parts.sessionOf(deviceId, offerId);
    if (session) return session.heardStop(reason);
    // Only a cancel ends a transfer that has no attempt running: any other reason is an echo of its interruption.
    if (reason !== 'cancelled') return;
    for (const id of [offerId, incomingId(deviceId, offerId)])
      if (transfers.find(id)?.deviceId === deviceId) transfers.stop(id, messages.stopFor(reason));
  });

  switchboard.handle('target-translation-list', messages.ListRequest, ({ deviceId }, request) => {
    if (!askRate.take(deviceId)) throw stop('too-many-offers');
    const shared = library
      .listShared(request.preferred_source_language_ids)
      .slice(0, messages.MAX_LISTED_PROJECTS);
    return { target_translations: shared.map(asOffered).map(messages.toListedProject) };
  });

  return {
    async askAgain({ deviceId, receiving }) {
      receiver.expect(deviceId, receiving?.offerId ?? '');
      await ask(deviceId, 'offer-request', { offer_id: receiving?.offerId });
    },
    tellCancelled({ id, deviceId, receiving }) {
      ask(deviceId, 'offer-stop', { offer_id: receiving?.offerId ?? id, reason: 'cancelled' }).catch(
        (error: unknown) => {
          if (errorCode(error) !== 'device-away') log.warn('A cancel did not reach the other device', error);
        },
      );
    },
    async listShared(deviceId, preferredLanguages) {
      const reply = await ask(deviceId, 'target-translation-list', {
        preferred_source_language_ids: preferredLanguages,
      });
      return parseMessage(messages.ListReply, reply).target_translations.map(messages.fromListedProject);
    },
    async pull(deviceId, projectId) {
      receiver.expect(deviceId, projectId);
      await ask(deviceId, 'offer-request', { target_translation_id: projectId });
    },
    close() {
      isClosed = true;
      for (const { timer } of retries.values()) clearTimeout(timer);
    },
  };
}
