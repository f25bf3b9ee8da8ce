import { AppError } from './errors';
import { msg } from './messages/message';

const MAX_CHARACTERS = 120;
const MAX_UNITS = 2n ** 256n - 1n;

export type AmountReading =
  | { kind: 'amount'; units: bigint }
  /** `1,000` is one coin to some people and a thousand to others. */
  | { kind: 'ambiguous'; asFraction: bigint; asThousands: bigint }
  | { kind: 'invalid'; why: 'not-a-number' | 'other-symbol' | 'too-many-decimals' | 'too-large' };

/** Unicode keeps each script's digits in a run from zero to nine, and some runs follow each other. */
function valueOf(digit: string): string {
  const code = digit.codePointAt(0) ?? 0;
  let before = 0;
  while (/\p{Nd}/u.test(String.fromCodePoint(code - before - 1))) before++;
  return String(before % 10);
}

/** Any keyboard's digits and separators, without the direction marks that come along with a paste. */
function toAscii(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u061c\u200e\u200f]/g, '')
    .replace(/\p{Nd}/gu, valueOf)
    .replace(/[\u066b\u3002\uff0e]/g, '.')
    .replace(/[\u060c\uff0c]/g, ',')
    .replace(/[\s\u066c'’]/g, ' ')
    .trim();
}

function toUnits(whole: string, fraction: string, decimals: number): AmountReading {
  const needed = fraction.replace(/0+$/, '');
  if (needed.length > decimals) return { kind: 'invalid', why: 'too-many-decimals' };
  const units = BigInt(`0${whole.replace(/\D/g, '')}${needed.padEnd(decimals, '0')}`);
  return units > MAX_UNITS ? { kind: 'invalid', why: 'too-large' } : { kind: 'amount', units };
}

/** A token chooses its own symbol, so one such as `000` or `1INCH` must not take digits off the number. */
function withoutSymbol(text: string, symbol: string): string {
  const name = toAscii(symbol).toLowerCase();
  const ending = /^\p{L}+$/u.test(name) ? name : ` ${name}`;
  return /\p{L}/u.test(name) && text.endsWith(ending) ? text.slice(0, -ending.length).trim() : text;
}

/** Reads an amount as a person typed it, with or without `symbol` after it. It never rounds and never guesses. */
export function readAmount(typed: string, decimals: number, symbol = ''): AmountReading {
  if (typed.length > MAX_CHARACTERS) return { kind: 'invalid', why: 'too-large' };
  const text = withoutSymbol(toAscii(typed).toLowerCase(), symbol);
  if (symbol && /^[., ]*\d[\d., ]*\p{L}+$/u.test(text)) return { kind: 'invalid', why: 'other-symbol' };
  const plain = /^(\d*)(?:[.,](\d*))?$/.exec(text);
  if (plain && /\d/.test(text)) {
    const [, whole = '', fraction = ''] = plain;
    const asFraction = toUnits(whole, fraction, decimals);
    if (!/^[1-9]\d{0,2}[.,]\d{3}$/.test(text) || asFraction.kind !== 'amount') return asFraction;
    return { kind: 'ambiguous', asFraction: asFraction.units, asThousands: asFraction.units * 1000n };
  }
  const grouped = /^([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/.exec(text);
  if (!grouped) return { kind: 'invalid', why: 'not-a-number' };
  return toUnits(grouped[1] ?? '', grouped[3] ?? '', decimals);
}

/** For where nobody can be asked, such as a command: only a reading that is beyond doubt passes. */
export function parseAmount(typed: string, decimals: number): bigint {
  const reading = readAmount(typed, decimals);
  if (reading.kind === 'amount') return reading.units;
  if (reading.kind === 'ambiguous')
    throw new AppError('ambiguous-amount', msg('common.error.ambiguousAmount'));
  throw new AppError(
    'bad-amount',
    reading.why === 'too-many-decimals'
      ? msg('common.error.tooManyDecimals', { decimals })
      : msg('common.error.notAnAmount'),
  );
}

/** Every digit, with a point and no grouping, so that it reads the same in every country. */
export function formatUnits(units: bigint | string, decimals: number): string {
  const digits = BigInt(units)
    .toString()
    .padStart(decimals + 1, '0');
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return digits.slice(0, point) + (fraction && `.${fraction}`);
}

/** "0.5 ETH", exact. */
export function formatAmount(units: bigint | string, asset: { symbol: string; decimals: number }): string {
  return `${formatUnits(units, asset.decimals)} ${asset.symbol}`;
}

/** For fees and balances, whose last digits are noise: at most six decimals, or three digits of a tiny amount. */
export function roundUnits(units: bigint | string, decimals: number, direction: 'up' | 'down'): bigint {
  const exact = BigInt(units);
  const step = 10n ** BigInt(Math.max(0, Math.min(decimals - 6, exact.toString().length - 3)));
  return ((direction === 'up' ? exact + step - 1n : exact) / step) * step;
}
