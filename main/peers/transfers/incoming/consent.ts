import { offerDetail, offerTitle } from '../../../../shared/describe-transfer';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Context } from '../../../context';
import { createRateLimit } from '../../../support/rate-limit';
import type { Entry } from '../../sharing-protocol';
import { MAX_ENTRIES } from '../entries';
import { stop } from '../stops';
import type { OfferChoice, TransferDetails } from '../transfer-record';

const ALERT = 'offer';
export const ANSWER_MS = 30 * 60_000;
const MAX_WAITING_PER_DEVICE = 10;
const MAX_WAITING = 50;
const MAX_WAITING_ENTRIES = 2 * MAX_ENTRIES;

interface WaitingOffer {
  deviceId: string;
  entries: Entry[];
  answer?: (choice: OfferChoice) => void;
}

/** The offers that wait for the user. */
export interface Consent {
  /** Keeps a place for an offer, or refuses a flood. Returns the function that gives the place back. */
  reserve(id: string, offer: WaitingOffer, options: { isRateLimited: boolean }): () => void;
  ask(offer: TransferDetails, signal: AbortSignal): Promise<OfferChoice>;
  entriesOf(id: string): Entry[];
  answer(id: string, choice: OfferChoice): void;
}

export function createConsent({ alerts }: Pick<Context, 'alerts'>): Consent {
  const waiting = new Map<string, WaitingOffer>();
  const rateOfDevice = createRateLimit({ count: 30, perMs: 60_000 });
  // Keys cost nothing, so a limit for each device is not enough.
  const rateOfAll = createRateLimit({ count: 120, perMs: 60_000 });

  function waitingOffer(id: string): WaitingOffer {
    const offer = waiting.get(id);
    if (!offer) throw new AppError('offer-gone', msg('sharing.error.offerGone'));
    return offer;
  }

  return {
    reserve(id, offer, { isRateLimited }) {
      const others = [...waiting.values()];
      const entries = [...others, offer].reduce((sum, { entries }) => sum + entries.length, 0);
      if (
        others.length >= MAX_WAITING ||
        entries > MAX_WAITING_ENTRIES ||
        others.filter(({ deviceId }) => deviceId === offer.deviceId).length >= MAX_WAITING_PER_DEVICE ||
        (isRateLimited && !(rateOfDevice.take(offer.deviceId) && rateOfAll.take()))
      )
        throw stop('too-many-offers');
      waiting.set(id, offer);
      return () => waiting.get(id) === offer && waiting.delete(id);
    },
    ask(offer, signal) {
      const asked = waitingOffer(offer.id);
      let timer: NodeJS.Timeout;
      alerts.raise({ kind: ALERT, subject: offer.id, title: offerTitle(offer), detail: offerDetail(offer) });
      return new Promise<OfferChoice>((resolve, reject) => {
        asked.answer = resolve;
        timer = setTimeout(() => reject(stop('expired')), ANSWER_MS);
        signal.addEventListener('abort', () => reject(signal.reason as Error));
      }).finally(() => {
        clearTimeout(timer);
        alerts.clear(ALERT, offer.id);
      });
    },
    entriesOf: (id) => waitingOffer(id).entries,
    answer(id, choice) {
      waitingOffer(id).answer?.(choice);
      waiting.delete(id);
    },
  };
}
