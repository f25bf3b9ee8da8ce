import { createHash, timingSafeEqual } from 'node:crypto';
import { createRateLimit } from '../../../support/rate-limit';
import { Refusal } from './refusal';

const WRONG_PINS = { count: 3, perMs: 5 * 60_000 };

/** Compares in constant time, whatever the lengths. */
export function isSameSecret(given: string, expected: string): boolean {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(digest(given), digest(expected));
}

/** Returns a check that throws unless the sender may make an offer. */
export function createPinGate(pin: () => string | null): (address: string, given: string | null) => void {
  const wrong = createRateLimit(WRONG_PINS);
  return (address, given) => {
    const expected = pin();
    if (expected === null) return;
    if (wrong.isSpent(address)) throw new Refusal(429, 'Too many wrong PINs. Try again in five minutes.');
    // Every sender first tries without one, so that is no guess.
    if (!given) throw new Refusal(401, 'A PIN is needed.');
    if (isSameSecret(given, expected)) return;
    wrong.take(address);
    throw new Refusal(401, 'The PIN is wrong.');
  };
}
