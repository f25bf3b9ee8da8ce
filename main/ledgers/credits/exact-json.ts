import { isSafeNumber, parse } from 'lossless-json';

/** A number that a double cannot hold comes back as its digits. Gives nothing for what is not JSON. */
export function parseExactJson(text: string): unknown {
  try {
    return parse(text, null, (digits) => (isSafeNumber(digits) ? Number(digits) : digits));
  } catch {
    return undefined;
  }
}
