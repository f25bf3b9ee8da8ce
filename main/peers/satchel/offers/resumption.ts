import { AppError } from '../../../../shared/errors';
import type { Context } from '../../../context';
import { createRateLimit } from '../../../support/rate-limit';
import type { Job } from '../../../support/scheduler';
import { incomingId, type Receiver } from '../../transfers/incoming/receiver';
import type { Sender } from '../../transfers/outgoing/sender';
import { stateAfter, stop } from '../../transfers/stops';
import type { TransferList } from '../../transfers/transfer-list';
import {
  isUnfinishedSend,
  type IncomingTransfer,
  type TransferRecord,
  type UnfinishedSend,
} from '../../transfers/transfer-record';
import type { ChannelRouter } from '../channels/router';
import { explainRefusal, OfferAgain, OfferStop, reasonFor, stopFor } from './messages';
import type { OfferSession } from './offer-session';

const RETRY_WAITS_MS = [200, 2000, 10_000, 30_000];
/** A `satchel send` that is run again needs a moment to name its device, and must find its transfer unfinished. */
const RECONNECT_WAIT_MS = 600;
const SOURCE_CHANGED = 'source-changed';

/** Further attempts at a transfer: by themselves after an interruption, or because the receiver asks. */
export interface Resumption {
  askAgain(transfer: IncomingTransfer): Promise<void>;
  /** For a transfer that had no attempt running to say so. */
  tellCancelled(transfer: TransferRecord): void;
}

interface Uses {
  router: ChannelRouter;
  transfers: TransferList;
  sender: Pick<Sender, 'retry'>;
  receiver: Pick<Receiver, 'expect'>;
  sessionOf: (deviceId: string, offerId: string) => OfferSession | undefined;
}

export function createResumption(
  { events, log, scheduler }: Pick<Context, 'events' | 'log' | 'scheduler'>,
  { router, transfers, sender, receiver, sessionOf }: Uses,
): Resumption {
  const retries = new Map<string, { count: number; bytesDone: number; job?: Job }>();
  const askRate = createRateLimit({ count: 120, perMs: 60_000 });

  async function ask(transfer: TransferRecord, type: string, fields: object): Promise<void> {
    const offerId = transfer.direction === 'in' ? transfer.receiving.offerId : transfer.id;
    const context = { offer_id: offerId, ...fields };
    await router.channelTo(transfer.deviceId).request(type, context).catch(explainRefusal);
  }

  // A notice that is lost does no harm: the receiver asks about the transfer when the devices next meet.
  const tellStop = (transfer: TransferRecord, reason: string): void =>
    void ask(transfer, 'offer-stop', { reason }).catch(() => undefined);

  function offerAgain(transfer: UnfinishedSend, by: 'receiver' | 'resumption'): void {
    void sender.retry(transfer, { by }).then((reason) => {
      // A changed source is found before any offer is made, so the receiver has not heard of it.
      if (reason && reasonFor(reason.code, '') === SOURCE_CHANGED) tellStop(transfer, SOURCE_CHANGED);
    });
  }

  /** The sender repeats an interrupted offer by itself, unless it has given the transfer up meanwhile. */
  function askIfStillOffered(transfer: TransferRecord): void {
    ask(transfer, 'offer-again', { automatic: true }).catch((error: unknown) => {
      if (!(error instanceof AppError) || scheduler.closing.aborted || transfers.isLive(transfer.id)) return;
      if (['cancelled-there', 'not-offered'].includes(error.code)) transfers.stop(transfer.id, error);
      else if (error.code === SOURCE_CHANGED) transfers.updateReason(transfer.id, error);
    });
  }

  function resume(id: string): void {
    const transfer = transfers.find(id);
    if (transfer?.state !== 'interrupted' || !router.isNear(transfer.deviceId)) return;
    try {
      if (transfer.direction === 'out') offerAgain(transfer, 'resumption');
      else askIfStillOffered(transfer);
    } catch (error) {
      log.warn('An interrupted transfer could not go on', error);
    }
  }

  function resumeIn(waitMs: number, id: string): Job {
    const job = scheduler.add('Resuming a transfer', () => resume(id), { immediate: true });
    job.wake(waitMs);
    return job;
  }

  const resumeSoon = ({ id }: TransferRecord): Job => resumeIn(RECONNECT_WAIT_MS, id);
  router.onReach((deviceId) => transfers.store.interruptedWith(deviceId).forEach(resumeSoon));

  // A download may drop while the channel stays up. Attempts that bring nothing more are soon given up.
  events.on('transfers.moved', ({ id, direction, state, bytesDone }) => {
    if (direction === 'in' || ['preparing', 'waiting', 'active'].includes(state)) return;
    const earlier = retries.get(id);
    earlier?.job?.cancel();
    if (state !== 'interrupted') return void retries.delete(id);
    const count = earlier && bytesDone <= earlier.bytesDone ? earlier.count + 1 : 0;
    const waitMs = RETRY_WAITS_MS[count];
    const job = waitMs === undefined ? undefined : resumeIn(waitMs, id);
    retries.set(id, { count, bytesDone: Math.max(bytesDone, earlier?.bytesDone ?? 0), job });
  });

  router.handle('offer-again', OfferAgain, ({ deviceId }, { offer_id: id, automatic }) => {
    if (!askRate.take(deviceId)) throw stop('too-many-offers');
    const transfer = transfers.find(id);
    if (!transfer || !isUnfinishedSend(transfer) || transfer.deviceId !== deviceId) throw stop('not-offered');
    if (transfers.isLive(id)) return;
    if (!transfer.reason) throw stop('not-offered');
    const { code, message } = transfer.reason;
    // What the user took back stays taken back.
    const mayRetry = automatic
      ? stateAfter(code, true) === 'interrupted'
      : ['failed', 'interrupted'].includes(transfer.state);
    if (!mayRetry) throw new AppError(reasonFor(code, 'not-offered'), message);
    if (automatic) resumeSoon(transfer);
    else offerAgain(transfer, 'receiver');
  });

  router.handle('offer-stop', OfferStop, ({ deviceId }, { offer_id: offerId, reason }) => {
    const session = sessionOf(deviceId, offerId);
    if (session) return session.heardStop(reason);
    // With no attempt running, any other reason is an echo of the interruption.
    for (const id of [offerId, incomingId(deviceId, offerId)]) {
      if (transfers.find(id)?.deviceId !== deviceId) continue;
      if (reason === 'cancelled') transfers.stop(id, stopFor(reason));
      else if (reason === SOURCE_CHANGED) transfers.updateReason(id, stopFor(reason));
    }
  });

  return {
    askAgain(transfer) {
      receiver.expect(transfer.deviceId, transfer.receiving.offerId);
      return ask(transfer, 'offer-again', {});
    },
    tellCancelled: (transfer) => tellStop(transfer, 'cancelled'),
  };
}
