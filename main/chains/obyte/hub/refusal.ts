import { AppError } from '../../../../shared/errors';
import { obyteErrors } from '../../../../shared/text/errors/obyte';

const REASONS: [RegExp, string][] = [
  [/you are blocked/, obyteErrors.blocked],
  [/history is too large/, obyteErrors.historyTooLarge],
  [/witness list might be too much off/, obyteErrors.witnessesTooFarOff],
  [/non-serial|double/, obyteErrors.doubleSpend],
  [/tps.fee/, obyteErrors.feeTooLow],
  [/unknown parents|last ball/, obyteErrors.staleUnit],
  [/not registered here|temp pub key not set/, obyteErrors.unknownDevice],
];

/** The hub answered, with an error. Its own words are in `said`, and never in the message. */
export class HubRefusal extends AppError {
  constructor(readonly said: string) {
    super('hub-refused', REASONS.find(([pattern]) => pattern.test(said))?.[1] ?? obyteErrors.hubRefused);
  }
}

export function isRefusal(error: unknown, pattern = /^/): error is HubRefusal {
  return error instanceof HubRefusal && pattern.test(error.said);
}
