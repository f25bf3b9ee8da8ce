import { AppError } from '../../../../shared/errors';
import { t } from '../../../../shared/messages/translate';

const REASONS: [RegExp, string][] = [
  [/you are blocked/, t('obyte.error.blocked')],
  [/history is too large/, t('obyte.error.historyTooLarge')],
  [/witness list might be too much off/, t('obyte.error.witnessesTooFarOff')],
  [/non-serial|double/, t('obyte.error.doubleSpend')],
  [/tps.fee/, t('obyte.error.feeTooLow')],
  [/unknown parents|last ball/, t('obyte.error.staleUnit')],
  [/not registered here|temp pub key not set/, t('obyte.error.unknownDevice')],
];

/** The hub answered, with an error. Its own words are in `said`, and never in the message. */
export class HubRefusal extends AppError {
  constructor(readonly said: string) {
    super('hub-refused', REASONS.find(([pattern]) => pattern.test(said))?.[1] ?? t('obyte.error.hubRefused'));
  }
}

export function isRefusal(error: unknown, pattern = /^/): error is HubRefusal {
  return error instanceof HubRefusal && pattern.test(error.said);
}
