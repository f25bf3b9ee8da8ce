import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import type { HistoryEntry, SpendingQuery } from '../../../../main/ledgers/ledger';
import { formatAddress } from '../../../../main/chains/nxt/codec/address';
import { keysOf } from '../../../../main/chains/nxt/codec/keys';
import { createMessageQueue } from '../../../../main/chains/nxt/messages/queue';
import { toUnixMs } from '../../../../main/chains/nxt/networks';
import { openLedger } from '../../../../main/chains/nxt/open-ledger';
import { bank } from '../../../../main/chains/nxt/practice/forge';
import { openDatabase } from '../../../../main/storage/database';
import { nxt } from '../../../../main/storage/migrations/006-nxt';
import { createHttpClient } from '../../../../main/support/network/http-client';
import { tempDir } from '../../../support/core';
import { COINS, startNxtNode, startProxy } from '../../../support/nxt';

const ana = keysOf('nxt test alice');

async function setUp() {
  const node = await startNxtNode();
  const { network } = node;
  const proxy = await startProxy(node.url);
  const db = openDatabase(`${tempDir()}/db`, [nxt]);
  const context = { db, http: createHttpClient() };
  const uses = { queue: createMessageQueue(db, () => undefined) };
  const { ledger } = openLedger(
    context as never,
    network,
    { endpoints: [proxy.url], changed() {} },
    uses as never,
  );
  onTestFinished(() => ledger.close!());
  onTestFinished(() => db.close());
  const giftId = node.submit({ recipient: ana.accountId, amount: 100n * COINS });
  node.settle();
  const address = formatAddress(ana.accountId, network);
  const account = { id: 'a', networkId: network.id, label: 'Ana', address, key: null };
  const elsewhere = (query: Partial<SpendingQuery> = {}) =>
    ledger.wallet!.signedElsewhere!({
      account,
      own: [],
      explained: [],
      since: { time: 0 },
      cursor: undefined,
      ...query,
    });
  const spend = (more = {}) => node.submit({ recipient: 1n, amount: 1n, ...more }, ana);
  return { node, proxy, ledger, account, giftId, elsewhere, spend };
}

test('a transfer is looked up with its sender, under the part that the recipient’s history gives it', async () => {
  const { node, ledger, account, giftId } = await setUp();
  const entries: HistoryEntry[] = [];
  await ledger.wallet!.syncHistory({
    account,
    assets: [],
    cursor: undefined,
    record: (more) => entries.push(...more),
    forget() {},
    signal: new AbortController().signal,
  });
  expect(await ledger.wallet!.lookUp(giftId)).toMatchObject({
    transfers: [{ from: formatAddress(bank.accountId, node.network), part: entries[0].part }],
  });
});

test('a history whose cursor cannot be read is read again from its start', async () => {
  const { ledger, account, giftId } = await setUp();
  const entries: HistoryEntry[] = [];
  await ledger.wallet!.syncHistory({
    account,
    assets: [],
    cursor: '{"version":1,"fro',
    record: (more) => entries.push(...more),
    forget() {},
    signal: new AbortController().signal,
  });
  expect(entries).toMatchObject([{ transactionId: giftId }]);
});

test('the ledger’s time is the node’s', async () => {
  const { node, proxy, ledger } = await setUp();
  proxy.tamper = (reply) => (reply.time = 1234);
  expect(await ledger.time!()).toEqual({ time: toUnixMs(1234, node.network), current: true });
});

test('a transaction counts as signed elsewhere unless it is known, or was included too early', async () => {
  const { node, elsewhere, spend } = await setUp();
  expect(await elsewhere()).toBe(false);
  const id = spend();
  node.settle();
  const { height, block_time: blockTime, full_hash: fullHash } = node.store.row(id)!;
  const time = toUnixMs(blockTime!, node.network);
  expect(await elsewhere()).toBe(true);
  expect(await elsewhere({ own: [{ transactionId: id, payload: '' }] })).toBe(false);
  for (const name of [id, fullHash]) expect(await elsewhere({ explained: [name] })).toBe(false);
  expect(await elsewhere({ since: { time } })).toBe(true);
  expect(await elsewhere({ since: { time: time + 1000 } })).toBe(false);
  expect(await elsewhere({ since: { height: height! - 1, time: time + 1000 } })).toBe(true);
  expect(await elsewhere({ since: { height: height!, time: 0 } })).toBe(false);

  // It waits for a transaction that does not exist, so it never leaves the pool.
  const waiting = spend({ referencedFullHash: randomBytes(32) });
  expect(await elsewhere({ explained: [id], since: { height: height!, time: 0 } })).toBe(true);
  expect(await elsewhere({ explained: [id, waiting] })).toBe(false);
});

test('a node that cannot tell never says that nothing was signed elsewhere', async () => {
  const { node, proxy, elsewhere, spend } = await setUp();
  // A node that is far behind the asker's cannot tell when, and one that is a block behind can.
  expect(await elsewhere({ since: { height: node.store.tip().height + 100, time: 0 } })).toBe(true);
  expect(await elsewhere({ since: { height: node.store.tip().height + 1, time: 0 } })).toBe(false);
  proxy.tamper = (reply) => reply.transactions?.forEach((entry) => (entry.feeNQT = {}));
  expect(await elsewhere()).toBe(true);

  const id = spend();
  node.settle();
  const receive = (count: number) => {
    for (let made = 0; made < count; made++) node.submit({ recipient: ana.accountId, amount: 1n });
    node.settle();
  };
  receive(3);
  proxy.tamper = (reply) => reply.transactions?.splice(1);
  expect([await elsewhere(), await elsewhere({ explained: [id] })]).toEqual([true, false]);
  receive(20);
  expect(await elsewhere({ explained: [id] })).toBe(true);

  proxy.tamper = (_reply, _params, response) => response.destroy();
  await expect(elsewhere()).rejects.toMatchObject({ code: 'node-unreachable' });
});
