import fc from 'fast-check';
import { bytesToHex, getAddress, maxUint256 } from 'viem';
import { expect, test } from 'vitest';
import { decodeCall, encodeTransfer } from '../../../../main/chains/ethereum/codec/call-data';
import { chains } from '../../../../main/chains/ethereum/chains';
import { readPaymentLink, writePaymentLink } from '../../../../main/chains/ethereum/codec/payment-link';
import { readFields, writeUnsigned } from '../../../../main/chains/ethereum/codec/transaction';
import { AppError } from '../../../../shared/errors';

const bytes = (minLength, maxLength = minLength) =>
  fc.uint8Array({ minLength, maxLength }).map((array) => bytesToHex(array));
const address = bytes(20).map((hex) => getAddress(hex));
const amount = fc.bigInt(0n, maxUint256);
const TO = '0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359';

test('a payment link reads back as it was written', () => {
  const order = fc.record({
    chainId: fc.nat(),
    to: address,
    assetId: fc.oneof(fc.constant('coin'), address),
    amount: fc.option(amount, { nil: undefined }),
  });
  fc.assert(
    fc.property(
      order,
      (given) => void expect(readPaymentLink(writePaymentLink(given))).toEqual({ ...given }),
    ),
  );
});

test('a damaged link is read or refused in our words, and nothing else', () => {
  const link = `ethereum:pay-${TO}@1/transfer?address=${TO}&uint256=2.014e18&gas=1`;
  fc.assert(
    fc.property(fc.nat(link.length), fc.nat(5), fc.string({ maxLength: 5 }), (at, cut, put) => {
      try {
        expect(readPaymentLink(link.slice(0, at) + put + link.slice(at + cut)).to).toMatch(
          /^0x[0-9a-f]{40}$/i,
        );
      } catch (error) {
        expect(error).toBeInstanceOf(AppError);
      }
    }),
  );
});

test('a link’s amount is exact, and one that could be misread is refused', () => {
  expect(readPaymentLink(`ethereum:${TO}?value=2.014e18`)).toMatchObject({
    chainId: 1,
    amount: 2_014_000_000_000_000_000n,
  });
  for (const tail of [
    '?value=1.5',
    '?value=-1',
    '?value=1e99',
    '?value=1&value=2',
    '?amount=1',
    '?data=0x00',
    `/approve?address=${TO}`,
    '/transfer?uint256=1',
  ])
    expect(() => readPaymentLink(`ethereum:${TO}${tail}`), tail).toThrow('That payment link cannot be used');
});

test('only the exact encoding of a transfer is called one', () => {
  fc.assert(
    fc.property(address, amount, bytes(1, 40), (to, units, tail) => {
      const data = encodeTransfer(to, units);
      expect(decodeCall(data)).toEqual({ kind: 'transfer', to, amount: units });
      for (const bent of [data + tail.slice(2), data.slice(0, -2), `${data.slice(0, 10)}01${data.slice(12)}`])
        expect(decodeCall(bent)).toEqual({ kind: 'unknown' });
    }),
  );
});

test('the bytes to sign give back every field', () => {
  const fields = fc.record({
    chainId: fc.integer({ min: 1 }),
    nonce: fc.nat(),
    to: address,
    value: amount,
    data: bytes(0, 100),
    gas: amount,
    maxFeePerGas: fc.bigInt(9n, 2n ** 128n),
    maxPriorityFeePerGas: fc.bigInt(0n, 9n),
  });
  fc.assert(
    fc.property(fields, (given) => void expect(readFields(writeUnsigned(given))).toEqual({ ...given })),
  );
});

test('built-in tokens are named by their checksummed address, as decoded transactions name them', () => {
  for (const { id } of chains.flatMap(({ tokens }) => tokens)) expect(id).toBe(getAddress(id));
});
