import fc from 'fast-check';
import { expect, test } from 'vitest';
import { firstBlockWhere } from '../../../../main/chains/ethereum/search/bisect';
import { historyGaps, readCursor } from '../../../../main/chains/ethereum/history/cursor';
import { span, joinOldest } from '../../../../main/chains/ethereum/history/unread';
import { NodeLacksData } from '../../../../main/chains/ethereum/rpc/node-errors';
import { readNewestFirst } from '../../../../main/chains/ethereum/search/read-logs';
import { readReply } from '../../../../main/chains/ethereum/rpc/reply';

const method = fc.constantFrom('eth_call', 'eth_sendRawTransaction', 'eth_getLogs', 'eth_getBalance');
const error = fc.record({
  code: fc.oneof(fc.constantFrom(3, -32000, -32602), fc.jsonValue()),
  message: fc.oneof(fc.constantFrom('execution reverted', 'nonce too low'), fc.jsonValue()),
});
const body = fc.oneof(
  fc.string(),
  fc.json(),
  fc.record({ error, result: fc.jsonValue() }, { requiredKeys: [] }).map((reply) => JSON.stringify(reply)),
);

test('a throttle is neither a result nor a refusal, whatever it carries', () => {
  const status = fc.oneof(fc.constantFrom(403, 429), fc.integer({ min: 500, max: 599 }));
  fc.assert(
    fc.property(method, fc.record({ status, body, retryAfter: fc.string() }), (asked, reply) => {
      expect(['busy', 'lacking']).toContain(readReply(asked, reply).kind);
    }),
  );
});

test('an error is never a result, and a plain question is never refused', () => {
  fc.assert(
    fc.property(error, fc.jsonValue(), (failure, result) => {
      const { kind } = readReply('eth_getLogs', {
        status: 200,
        body: JSON.stringify({ error: failure, result }),
      });
      expect(['busy', 'lacking']).toContain(kind);
    }),
  );
});

test('a cursor is read or set aside, and one of release 0.1.0 is always read', () => {
  const released = fc.record({
    block: fc.nat(),
    state: fc.tuple(fc.bigInt(0n, 2n ** 256n), fc.nat()).map(String),
    tokens: fc.string(),
  });
  fc.assert(
    fc.property(released, fc.jsonValue(), fc.string(), (cursor, junk, text) => {
      expect(readCursor(JSON.stringify(cursor))).toMatchObject({ ...cursor });
      for (const damaged of [text, JSON.stringify({ ...cursor, unreadTokens: [junk] })])
        expect([readCursor(damaged), historyGaps(damaged)]).toEqual([undefined, []]);
    }),
  );
});

test('joining ranges to keep their number down drops no block', () => {
  const range = fc.tuple(fc.nat(1000), fc.nat(50)).map(([from, length]) => ({ from, to: from + length }));
  fc.assert(
    fc.property(fc.array(range), fc.integer({ min: 1, max: 5 }), (ranges, limit) => {
      const joined = joinOldest(ranges, limit, span);
      expect(joined.length).toBeLessThanOrEqual(limit);
      for (const { from, to } of ranges)
        expect(joined.some((one) => one.from <= from && one.to >= to)).toBe(true);
    }),
  );
});

test('whatever a node refuses, exactly the blocks above `unreadTo` were read', async () => {
  const node = fc.record({ cap: fc.nat(300), oldest: fc.nat(600), wasRefused: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(fc.nat(500), fc.nat(500), node, async (from, length, { cap, oldest, wasRefused }) => {
      const to = from + length;
      let next = to;
      async function read(first: number, last: number) {
        if (last - first >= cap || first < oldest) throw new NodeLacksData('');
        expect([last, first >= from]).toEqual([next, true]);
        next = first - 1;
      }
      const { unreadTo, isStuck } = await readNewestFirst({ from, to, wasRefused, read });
      expect(unreadTo).toBe(next);
      if (isStuck) expect(cap < 10 || unreadTo < oldest + 10).toBe(true);
    }),
  );
});

test('bisection is exact just where the block before the change has its state', async () => {
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 5000 }), fc.nat(5000), async (change, oldest) => {
      const holds = (height) =>
        height < oldest ? Promise.reject(new NodeLacksData('')) : Promise.resolve(height >= change);
      const height = Math.max(change, oldest);
      expect(await firstBlockWhere(0, 5000, holds)).toEqual({
        height,
        isExact: height === 1 || change > oldest,
      });
    }),
  );
});
