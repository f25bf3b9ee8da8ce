import { AppError } from '../../../../shared/errors';

const REASONS: [RegExp, string][] = [
  [
    /you are blocked/,
    'The hub has blocked this computer for a while. Try again in an hour, or use another hub.',
  ],
  [/history is too large/, 'This address has more than 2,000 new transactions, more than a hub will prove.'],
  [
    /witness list might be too much off/,
    'The hub cannot prove anything with the witnesses that Satchel trusts.',
  ],
  [/non-serial|double/, 'The hub says that this conflicts with another payment from the same address.'],
  [/tps.fee/, 'The hub says that the fee is too low by now.'],
  [/unknown parents|last ball/, 'The hub does not take this as it was prepared.'],
  [/not registered here|temp pub key not set/, 'That device is not known at its hub.'],
];

/** The hub answered, with an error. Its own words are in `said`, and never in the message. */
export class HubRefusal extends AppError {
  constructor(readonly said: string) {
    super(
      'hub-refused',
      REASONS.find(([pattern]) => pattern.test(said))?.[1] ?? 'The hub refused the request.',
    );
  }
}

export function isRefusal(error: unknown, pattern = /^/): error is HubRefusal {
  return error instanceof HubRefusal && pattern.test(error.said);
}
