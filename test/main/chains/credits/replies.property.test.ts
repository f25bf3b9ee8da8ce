import fc from 'fast-check';
import { expect, test } from 'vitest';
import { coinsToUnits, unitsToCoins } from '../../../../main/chains/credits/amounts';
import { readGatewayReply } from '../../../../main/chains/credits/gateway/reply';
import { sequencesOf, splitRange } from '../../../../main/chains/credits/gateway/ranges';
import { createBinaryReplyReader } from '../../../../main/chains/credits/thrift/binary';
import { decodeJsonReply } from '../../../../main/chains/credits/thrift/json';
import { PoolList, readResult } from '../../../../main/chains/credits/thrift/results';
import { AppError } from '../../../../shared/errors';
import { gatewayBlock, gatewayRange } from '../../../support/credits-gateway';
import { vectors } from './support';

const changed = (bytes: Buffer) =>
  fc.array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 }).map((changes) => {
    const copy = Buffer.from(bytes);
    for (const [at, byte] of changes) copy[at] = byte;
    return copy;
  });

function expectNoSurprise(read: () => unknown) {
  try {
    read();
  } catch (error) {
    expect(error).toBeInstanceOf(AppError);
  }
}

const binaryReply = Buffer.from(vectors.thrift[0].reply, 'hex');

test('a binary reply reads the same in any pieces', () => {
  const whole = createBinaryReplyReader()(binaryReply);
  fc.assert(
    fc.property(fc.array(fc.nat(binaryReply.length)), (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), binaryReply.length];
      const read = createBinaryReplyReader();
      expect(ends.map((end, index) => read(binaryReply.subarray(ends[index - 1] ?? 0, end))).at(-1)).toEqual(
        whole,
      );
    }),
  );
});

test('a changed binary reply is read or refused by name', () => {
  fc.assert(
    fc.property(changed(binaryReply), (bytes) =>
      expectNoSurprise(() => {
        const reply = createBinaryReplyReader()(bytes);
        return reply && readResult(reply, 'PoolListGet', PoolList);
      }),
    ),
  );
});

test('a changed JSON reply is read or refused by name', () => {
  const reply = Buffer.from(vectors.thrift.find((vector) => vector.protocol === 'json').reply);
  fc.assert(
    fc.property(fc.oneof(changed(reply).map(String), fc.json()), (text) =>
      expectNoSurprise(() => readResult(decodeJsonReply(text), 'PoolListGet', PoolList)),
    ),
  );
});

test('a changed gateway reply is read or refused by name', () => {
  const reply = Buffer.from(JSON.stringify([gatewayBlock(1, { Hashes: true, ConsensusInfo: true })]));
  fc.assert(
    fc.property(fc.oneof(changed(reply).map(String), fc.json()), (text) =>
      expectNoSurprise(() => readGatewayReply(200, text)),
    ),
  );
});

test('the pieces of a range, as a gateway reads them, add up to the range', () => {
  fc.assert(
    fc.property(fc.record({ BeginSequence: fc.nat(450), EndSequence: fc.nat(450) }), (bounds) => {
      expect(splitRange(bounds).flatMap(gatewayRange)).toEqual(sequencesOf(bounds));
    }),
  );
});

test('an amount survives being written and read', () => {
  fc.assert(
    fc.property(fc.bigInt(-(10n ** 28n), 10n ** 28n), (units) => {
      expect(coinsToUnits(unitsToCoins(units))).toBe(units);
    }),
  );
});
