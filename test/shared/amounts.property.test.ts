import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatUnits, readAmount, roundUnits } from '../../shared/amounts';

const units = fc.bigInt(0n, 2n ** 256n - 1n);
const decimals = fc.integer({ min: 0, max: 36 });

test.each([
  ['0,5', 50_000n],
  ['99,99', 9_999_000n],
  [' .5\n', 50_000n],
  ['0,125', 12_500n],
  ['1000.125', 100_012_500n],
  ['1,000.5', 100_050_000n],
  ['1.000,5', 100_050_000n],
  ['1\u202f000', 100_000_000n],
  ['1,000,000', 100_000_000_000n],
  ['1.50000000', 150_000n],
  ['٠٫٥', 50_000n],
  ['٠،٥', 50_000n],
  ['０。５', 50_000n],
  ['\u200f0.5', 50_000n],
])('%j is read as people mean it', (typed, expected) => {
  expect(readAmount(typed, 5)).toEqual({ kind: 'amount', units: expected });
});

test.each([
  ['1,000', 2],
  ['1.000', 18],
  ['1,500', 2],
])('%j is asked about', (typed, places) => {
  const asFraction = (BigInt(typed.replace(/\D/, '')) * 10n ** BigInt(places)) / 1000n;
  expect(readAmount(typed, places)).toEqual({
    kind: 'ambiguous',
    asFraction,
    asThousands: asFraction * 1000n,
  });
});

test.each([
  'arabext',
  'deva',
  'beng',
  'tamldec',
  'thai',
  'mymr',
  'khmr',
  'nkoo',
  'adlm',
  'fullwide',
  'mathmono',
])('the digits of the numbering system %s are read', (numberingSystem) => {
  const typed = (9876543210).toLocaleString(`en-u-nu-${numberingSystem}`, { useGrouping: false });
  expect(typed).not.toMatch(/[0-9]/);
  expect(readAmount(typed, 0)).toEqual({ kind: 'amount', units: 9876543210n });
});

test('surplus decimals are refused, never rounded or taken for thousands', () => {
  for (const typed of ['0.001', '1,234', '1,000.001'])
    expect(readAmount(typed, 2)).toEqual({ kind: 'invalid', why: 'too-many-decimals' });
});

test.each(['', '.', '-1', '1e3', '0x10', '1,00,0', '1 5', '1.2.3', '1,000,5', 'NaN', '5 ETH'])(
  '%j is no amount',
  (typed) => {
    expect(readAmount(typed, 18)).toEqual({ kind: 'invalid', why: 'not-a-number' });
  },
);

test.each([
  ['0.5 ETH', 'ETH', { units: 500n }],
  ['0,5eth ', 'ETH', { units: 500n }],
  ['5 1INCH', '1INCH', { units: 5000n }],
  ['1,000 ETH', 'ETH', { kind: 'ambiguous' }],
  ['0.5 BRD', 'ETH', { why: 'other-symbol' }],
  ['0.5 WETH', 'ETH', { why: 'other-symbol' }],
  ['0.5 ETH', 'WETH', { why: 'other-symbol' }],
  ['5 ETH ETH', 'ETH', { kind: 'invalid' }],
  ['ETH', 'ETH', { why: 'not-a-number' }],
  ['51INCH', '1INCH', { kind: 'invalid' }],
  ['1 000', '000', { units: 1_000_000n }],
])('%j may name only the chosen asset, %s', (typed, symbol, expected) => {
  expect(readAmount(typed, 3, symbol)).toMatchObject(expected);
});

test('what is written reads back, at worst as one of two readings', () => {
  fc.assert(
    fc.property(fc.oneof(units, fc.bigInt(0n, 10n ** 6n)), decimals, (amount, places) => {
      const reading = readAmount(formatUnits(amount, places), places);
      expect(reading.units ?? reading.asFraction).toBe(amount);
    }),
  );
});

test('whatever is read keeps the digits that were typed', () => {
  const significant = (text) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  fc.assert(
    fc.property(
      fc.string({ unit: fc.constantFrom(...'0019., -e'), maxLength: 9 }),
      decimals,
      (typed, places) => {
        const reading = readAmount(typed, places);
        if (reading.kind === 'amount') expect(significant(String(reading.units))).toBe(significant(typed));
      },
    ),
  );
});

test('rounding for display errs to the side asked for, by under a percent', () => {
  fc.assert(
    fc.property(units, decimals, (amount, places) => {
      const [down, up] = [roundUnits(amount, places, 'down'), roundUnits(amount, places, 'up')];
      expect(down <= amount && amount <= up && (up - down) * 100n <= amount).toBe(true);
    }),
  );
});
