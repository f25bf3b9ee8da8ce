import type { TransferView } from '../../../../shared/contract/transfers';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { sharingText } from '../../../../shared/text/sharing';
import type { Context } from '../../../context';
import { createRateLimit } from '../../../support/rate-limit';
import type { Entry } from '../../sharing-protocol';
import { MAX_ENTRIES } from '../entries';
import type { Choice } from '../transfer-store';
import { stop } from '../stops';

const ALERT = 'offer';
export const ANSWER_MS = 30 * 60_000;
const MAX_WAITING_PER_DEVICE = 10;
const MAX_WAITING = 50;
const MAX_WAITING_ENTRIES = 2 * MAX_ENTRIES;

interface Question {
  deviceId: string;
  entries: Entry[];
  answer?: (choice: Choice) => void;
}

/** The offers that wait for the user. */
export interface Consent {
  /** Keeps a place for an offer, or refuses a flood. Returns the function that gives the place back. */
  reserve(id: string, offer: Question, options: { isRateLimited: boolean }): () => void;
  ask(offer: TransferView, signal: AbortSignal): Promise<Choice>;
  entriesOf(id: string): Entry[];
  answer(id: string, choice: Choice): void;
}

export function createConsent({ alerts }: Context): Consent {
  const waiting = new Map<string, Question>();
  const rateOfDevice = createRateLimit({ count: 30, perMs: 60_000 });
  // Keys cost nothing, so a limit for each device is not enough.
  const rateOfAll = createRateLimit({ count: 120, perMs: 60_000 });

  function questionOf(id: string): Question {
    const question = waiting.get(id);
    if (!question) throw new AppError('offer-gone', msg('sharing.errors.offerGone'));
    return question;
  }

  return {
    reserve(id, question, { isRateLimited }) {
      const others = [...waiting.values()];
      const entries = [...others, question].reduce((sum, { entries }) => sum + entries.length, 0);
      if (
        others.length >= MAX_WAITING ||
        entries > MAX_WAITING_ENTRIES ||
        others.filter(({ deviceId }) => deviceId === question.deviceId).length >= MAX_WAITING_PER_DEVICE ||
        (isRateLimited && !(rateOfDevice.take(question.deviceId) && rateOfAll.take()))
      )
        throw stop('too-many-offers');
      waiting.set(id, question);
      return () => waiting.get(id) === question && waiting.delete(id);
    },
    ask(offer, signal) {
      const question = questionOf(offer.id);
      const { title, detail } = sharingText.offerAlert;
      let timer: NodeJS.Timeout;
      alerts.raise({ kind: ALERT, subject: offer.id, title: title(offer), detail: detail(offer) });
      return new Promise<Choice>((resolve, reject) => {
        question.answer = resolve;
        timer = setTimeout(() => reject(stop('expired')), ANSWER_MS);
        signal.addEventListener('abort', () => reject(signal.reason as Error));
      }).finally(() => {
        clearTimeout(timer);
        alerts.clear(ALERT, offer.id);
      });
    },
    entriesOf: (id) => questionOf(id).entries,
    answer(id, choice) {
      questionOf(id).answer?.(choice);
      waiting.delete(id);
    },
  };
}
