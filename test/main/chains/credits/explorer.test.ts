import { expect, test } from 'vitest';
import { openCreditsLedger } from '../../../../main/chains/credits/open-ledger';
import { createHttpClient } from '../../../../main/support/network/http-client';
import { startCore } from '../../../support/core';
import { PAYEE_ADDRESS, PAYER_ADDRESS, startCreditsGateway } from '../../../support/credits-gateway';
import { hashOf, startCreditsNode, startSocketServer, timeOf } from '../../../support/credits-node';
import { closedAfterTest } from './support';

const networkId = 'credits';
const coins = (units: string) => ({ units, decimals: 18, symbol: 'CS' });

async function browsing(...endpoints: string[]) {
  const { call } = await startCore({ start: false });
  await call('networks.setEndpoints', { networkId, endpoints });
  await call('networks.turn', { networkId, on: true });
  return call;
}

test('no server is contacted until the network is on', async () => {
  const node = await closedAfterTest(startCreditsNode());
  const { call } = await startCore({ start: false });
  await expect(call('networks.turn', { networkId, on: true })).rejects.toMatchObject({ code: 'no-endpoint' });
  await expect(call('networks.setEndpoints', { networkId, endpoints: ['no port'] })).rejects.toMatchObject({
    code: 'bad-endpoint',
  });
  await call('networks.setEndpoints', { networkId, endpoints: [node.address] });
  await expect(call('explorer.latest', { networkId })).rejects.toMatchObject({ code: 'network-off' });
  expect(node.calls).toEqual([]);
});

test('a raw call sends just its request, and names an offset past the chain', async () => {
  const node = await closedAfterTest(startCreditsNode());
  const { call } = await startCore({ start: false });
  const { blocks, chainLength } = await call('credits.poolList', { node: node.address, offset: 5, limit: 1 });
  expect(blocks).toMatchObject([{ sequence: 295, hash: hashOf(295), time: timeOf(295) }]);
  expect(chainLength).toBe(301);
  expect(node.calls).toEqual(['PoolListGet(5,1)']);
  await expect(call('credits.poolList', { node: node.address, offset: 301 })).rejects.toThrow(
    /past the chain/,
  );
});

test('the ledger’s time is its newest block’s', async () => {
  const node = await closedAfterTest(startCreditsNode());
  expect(await openCreditsLedger(createHttpClient(), [node.address]).time!()).toEqual({
    time: timeOf(300),
    current: false,
  });
});

test.each([2020, 2018])(
  'the latest blocks of a node of %i page down to the first while more arrive',
  async (year) => {
    const call = await browsing(
      (await closedAfterTest(startCreditsNode({ year, height: 60, growth: 2 }))).address,
    );
    const heights = [];
    let cursor: string | undefined;
    do {
      const page = await call('explorer.latest', { networkId, cursor });
      heights.push(...page.blocks.map((block) => Number(block.height)));
      cursor = page.next ?? undefined;
    } while (cursor);
    expect(heights).toEqual(Array.from({ length: 61 }, (_, index) => 60 - index));
  },
);

test.each([
  ['node', async () => (await closedAfterTest(startCreditsNode())).address],
  ['gateway', async () => (await closedAfterTest(startCreditsGateway())).url],
])('a %s shows a block, its transactions by the page, and one with its message', async (_name, start) => {
  const call = await browsing(await start());
  const first = await call('explorer.block', { networkId, id: '7' });
  const second = await call('explorer.block', { networkId, id: '7', cursor: first.next! });
  expect(first).toMatchObject({ hash: hashOf(7), parentIds: ['6'], transactionCount: 30, checks: [] });
  expect([...first.transactions, ...second.transactions].map(({ id }) => id)).toEqual(
    Array.from({ length: 30 }, (_, index) => `7.${index}`),
  );
  expect(second.next).toBeNull();
  expect(await call('explorer.transaction', { networkId, id: '7.12' })).toMatchObject({
    from: PAYER_ADDRESS,
    transfers: [{ to: PAYEE_ADDRESS, amount: coins('12500000000000000001') }],
    fee: coins('8740234375000000'),
    contents: [{ form: 'text', content: '<b>rent</b> 12' }],
    checks: [],
  });
  for (const query of ['7.30', '301'])
    await expect(call('explorer.search', { networkId, query })).rejects.toMatchObject({ code: 'not-found' });
  await expect(call('explorer.block', { networkId, id: '7', cursor: '-1' })).rejects.toMatchObject({
    code: 'bad-cursor',
  });
});

test('one search takes a height, an id, a hash or an address, past a node that hangs up', async () => {
  const broken = await closedAfterTest(startSocketServer((_request, socket) => socket.destroy()));
  const call = await browsing(
    broken.address,
    (await closedAfterTest(startCreditsNode({ height: 2000 }))).address,
  );
  const search = (query: string) => call('explorer.search', { networkId, query });
  expect(await search(' #1,234\n')).toEqual({ kind: 'block', id: '1234' });
  expect(await search('7.0')).toEqual({ kind: 'transaction', id: '7.0' });
  expect(await search(hashOf(1990).toUpperCase())).toEqual({ kind: 'block', id: hashOf(1990) });
  expect(await search(PAYER_ADDRESS)).toEqual({ kind: 'address', id: PAYER_ADDRESS });
  await expect(search(hashOf(3))).rejects.toThrow(/only by its height/);
  for (const query of ['', 'hello', PAYER_ADDRESS.slice(0, 30), 'x'.repeat(4000)])
    await expect(search(query)).rejects.toMatchObject({ code: 'bad-query' });
  expect((await call('explorer.address', { networkId, id: PAYER_ADDRESS })).balances).toEqual([
    coins('6155685564545718967'),
  ]);
});

test('a block that was found by its hash still opens once it is no longer among the latest', async () => {
  const call = await browsing((await closedAfterTest(startCreditsNode({ height: 100, growth: 50 }))).address);
  const { id } = await call('explorer.search', { networkId, query: hashOf(7) });
  const { next } = await call('explorer.block', { networkId, id });
  expect((await call('explorer.block', { networkId, id, cursor: next! })).transactions).toHaveLength(5);
});

test('a gateway alone says what it cannot show', async () => {
  const call = await browsing((await closedAfterTest(startCreditsGateway())).url);
  await expect(call('explorer.latest', { networkId })).rejects.toMatchObject({ code: 'needs-node' });
});

test('turning the network off ends a request that is waiting', async () => {
  let asked = false;
  const silent = await closedAfterTest(startSocketServer(() => (asked = true)));
  const call = await browsing(silent.address);
  const waiting = call('explorer.latest', { networkId }).catch((error) => error.code);
  await expect.poll(() => asked).toBe(true);
  await call('networks.turn', { networkId, on: false });
  expect(await waiting).toBe('cancelled');
});
