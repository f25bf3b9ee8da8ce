import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { ReportedTransaction } from '../../../../main/chains/nxt/codec/check-transaction';
import { createMessageQueue, type QueuedMessage } from '../../../../main/chains/nxt/messages/queue';
import { writeInSlices } from '../../../../main/chains/nxt/write-in-slices';
import { openDatabase } from '../../../../main/storage/database';
import { nxt } from '../../../../main/storage/migrations/006-nxt';
import { tempDir } from '../../../support/core';
import { nxtExchanges } from './support';

const recordedTransactions = nxtExchanges.flatMap(
  ({ response }) => ReportedTransaction.safeParse(response.json).data ?? [],
);

function setUp() {
  const db = openDatabase(`${tempDir()}/db`, [nxt]);
  onTestFinished(() => db.close());
  return { db, queue: createMessageQueue(db, () => undefined) };
}

const messageAt = (timestamp: number, id: number): QueuedMessage => ({
  networkId: 'nxt',
  address: 'NXT-RPS8-RFN3-ZJQG-4N7TK',
  reported: { ...recordedTransactions[0], transaction: String(id), timestamp },
  verdict: 'verified',
  delivery: 'delivered',
  quiet: false,
});

test('a queued message reads back as it was added', async () => {
  const { db, queue } = setUp();
  const messages = fc.record({
    networkId: fc.string(),
    address: fc.string(),
    reported: fc.constantFrom(...recordedTransactions),
    verdict: fc.constantFrom('verified', 'unknown', 'forged'),
    delivery: fc.constantFrom('waiting', 'sent', 'delivered', 'failed'),
    quiet: fc.boolean(),
  });
  db.transaction(() =>
    fc.assert(
      fc.property(messages, (message) => {
        queue.add(message);
        expect(queue.get(1)).toEqual(message);
        queue.remove(1);
      }),
    ),
  );
  expect(queue.isEmpty()).toBe(true);
});

test('the queue lists the oldest first, and a row that cannot be read costs no other and is kept', async () => {
  const { db, queue } = setUp();
  db.transaction(() => {
    for (let id = 1; id <= 45; id++) queue.add(messageAt(Math.floor((100 - id) / 2), id));
  });
  db.run("UPDATE nxt_arrivals SET json = '{\"timest' WHERE id = 45");
  db.run("UPDATE nxt_arrivals SET json = json_remove(json, '$.sender') WHERE id = 44");
  const ids = await queue.ids();
  expect(ids).toEqual(Array.from({ length: 45 }, (_, index) => 45 - index));
  expect(ids.filter((id) => !queue.get(id))).toEqual([45, 44]);
  expect(await queue.ids()).toHaveLength(45);
});

test('slow writes are split, each is made once and in order, and none follows a stop', async () => {
  const { db } = setUp();
  const written: number[] = [];
  function writeSlowly(item: number) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 15);
    written.push(item);
  }
  await writeInSlices(db, [1, 2, 3, 4], writeSlowly, () => written.length < 3);
  expect(written).toEqual([1, 2, 3]);
});
