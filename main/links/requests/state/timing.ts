import type { Since } from '../../../payments/payments';
import { isClockJump } from '../../../support/deadlines';
import { DAY } from '../../durations';
import type { Request, RequestBase } from './request';

const UNDATED_LIFETIME = 7 * DAY;
const LONGEST_LIFETIME = 90 * DAY;
/** How long a request that does not say when it was made may have been on its way. */
export const MAX_UNDATED_AGE = 30 * DAY;

/** How long a request that has just arrived lasts here. `askedAt` and `expiry` are by the asker's clock. */
export function lifetimeOf(
  receivedAt: number,
  askedAt: number | undefined,
  expiry = (askedAt ?? receivedAt) + UNDATED_LIFETIME,
): Pick<RequestBase, 'expiresAt' | 'lifetime'> {
  const lifetime = Math.min(Math.max(expiry - (askedAt ?? receivedAt), 0), LONGEST_LIFETIME);
  // An asker sends nothing that has expired, so an expiry that is past shows that the clocks differ.
  const expiresAt = expiry > receivedAt ? Math.min(expiry, receivedAt + lifetime) : receivedAt + lifetime;
  return { expiresAt, lifetime };
}

/** When it was made at the earliest. */
export function madeSince({ asked: { at, height }, createdAt, direction }: Request): Since {
  if (at === undefined) return { height, moment: createdAt - MAX_UNDATED_AGE };
  if (direction === 'out') return { height, moment: at };
  return { height, moment: isClockJump(at, createdAt) ? 0 : Math.min(at, createdAt) };
}
