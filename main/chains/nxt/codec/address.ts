import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { NxtNetwork } from '../networks';

type Spelling = Pick<NxtNetwork, 'prefix' | 'alphabet'>;

const DATA_DIGITS = 13;
const DIGIT_ORDER = [3, 2, 1, 0, 7, 6, 5, 4, 13, 14, 15, 16, 12, 8, 9, 10, 11];
const CHECK_FACTORS = [17, 9, 6, 30];
const ID_LIMIT = 2n ** 64n;

/** Multiplies in GF(32), modulo x⁵ + x² + 1. */
function multiply(a: number, b: number): number {
  let product = 0;
  for (let bit = 4; bit >= 0; bit--) {
    product <<= 1;
    if (product & 32) product ^= 37;
    if (b & (1 << bit)) product ^= a;
  }
  return product;
}

export function formatAddress(id: bigint, { prefix, alphabet }: Spelling): string {
  const data = Array.from({ length: DATA_DIGITS }, (_, place) => Number((id >> BigInt(5 * place)) & 31n));
  const check = data.reduceRight(
    (state, digit) =>
      CHECK_FACTORS.map((factor, at) => (state[at - 1] ?? 0) ^ multiply(factor, digit ^ (state[3] ?? 0))),
    [0, 0, 0, 0],
  );
  const digits = [...data, ...check];
  const letters = DIGIT_ORDER.map((place) => alphabet.charAt(digits[place] ?? 0)).join('');
  return [prefix, letters.slice(0, 4), letters.slice(4, 8), letters.slice(8, 12), letters.slice(12)].join(
    '-',
  );
}

/** Stricter than a node: the prefix must be this network's, and nothing is corrected. */
export function parseAddress(text: string, spelling: Spelling): bigint | undefined {
  const address = text.trim().toUpperCase();
  const letters = address.slice(spelling.prefix.length).replaceAll('-', '');
  let id = 0n;
  for (const [at, place] of DIGIT_ORDER.entries()) {
    const digit = spelling.alphabet.indexOf(letters.charAt(at));
    if (digit < 0) return undefined;
    if (place < DATA_DIGITS) id |= BigInt(digit) << BigInt(5 * place);
  }
  return id < ID_LIMIT && formatAddress(id, spelling) === address ? id : undefined;
}

/** An unsigned 64-bit id in decimal. */
export function parseId(text: string): bigint | undefined {
  return /^\d{1,20}$/.test(text) && BigInt(text) < ID_LIMIT ? BigInt(text) : undefined;
}

/** For what a person pasted. A bare number is refused, since it has no check digits. */
export function requireAddress(text: string, network: NxtNetwork): bigint {
  const id = parseAddress(text, network);
  if (id !== undefined && id !== 0n) return id;
  const isOurs = text.trim().toUpperCase().startsWith(`${network.prefix}-`);
  throw new AppError(
    'bad-address',
    isOurs
      ? msg('nxt.error.addressMistyped')
      : msg('nxt.error.notAnAddress', { network: network.name, prefix: network.prefix }),
  );
}
