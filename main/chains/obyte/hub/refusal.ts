import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';

const REASONS: [RegExp, Message][] = [
  [/you are blocked/, msg('obyte.error.blocked')],
  [/history is too large/, msg('obyte.error.historyTooLarge')],
  [/witness list might be too much off/, msg('obyte.error.witnessesTooFarOff')],
  [/non-serial|double/, msg('obyte.error.doubleSpend')],
  [/tps.fee/, msg('obyte.error.feeTooLow')],
  [/unknown parents|last ball/, msg('obyte.error.staleUnit')],
  [/not registered here|temp pub key not set/, msg('obyte.error.unknownDevice')],
];

/** The hub answered, with an error. Its own words are in `said`, and never in the message. */
export class HubRefusal extends AppError {
  constructor(readonly said: string) {
    super(
      'hub-refused',
      REASONS.find(([pattern]) => pattern.test(said))?.[1] ?? msg('obyte.error.hubRefused'),
    );
  }
}

export function isRefusal(error: unknown, pattern = /^/): error is HubRefusal {
  return error instanceof HubRefusal && pattern.test(error.said);
}
