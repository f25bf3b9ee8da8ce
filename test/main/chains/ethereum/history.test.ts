import { encodeFunctionData, erc20Abi, parseEther } from 'viem';
import { expect, test } from 'vitest';
import { BRD, DEPTH, someAddress } from '../../payments/payer';
import { usePublicNodes } from './support';

const { open, newOwner, mint, fromOutside, pass, height, blockOf } = usePublicNodes();

test('old logs that are refused stay a dated gap, which another server fills', async () => {
  const owner = newOwner();
  const free = await open({ logsKept: 100 });
  await owner.sync(free);
  const old = await blockOf(await mint(BRD, owner.address, 1n));
  await pass(200);
  const recent = await blockOf(await mint(BRD, owner.address, 2n));
  await pass(DEPTH);
  await owner.sync(free);
  expect(owner.amounts()).toEqual([2n]);
  const [gap, ...more] = owner.gaps();
  expect([gap.assetIds, more]).toEqual([[BRD], []]);
  expect(gap.from).toBeLessThanOrEqual(old.time);
  expect(gap.until).toBeGreaterThan(old.time);
  expect(gap.until).toBeLessThan(recent.time);

  // The refusal is not asked for again at every look.
  free.node.asked.length = 0;
  for (let look = 0; look < 20; look++) await owner.sync(free);
  expect(free.node.asked.filter(({ method }) => method === 'eth_getLogs').length).toBeLessThan(8);

  await owner.sync(await open([{ logsKept: 100 }, {}]));
  expect([owner.amounts(), owner.gaps()]).toEqual([[1n, 2n], []]);
});

test('a night in which no balance changed troubles nobody, and is still read when it can be', async () => {
  const owner = newOwner();
  await mint(BRD, owner.address, 5n);
  await pass(DEPTH);
  const free = await open({ logsKept: 100 });
  await owner.sync(free);
  await pass(150);
  await owner.sync(free);
  expect([owner.amounts(), owner.gaps()]).toEqual([[5n], []]);
  expect(JSON.parse(owner.cursor!).unreadTokens).not.toEqual([]);
  await owner.sync(await open());
  expect(JSON.parse(owner.cursor!).unreadTokens).toEqual([]);
});

test('tokens that came and were sent on unseen are a gap, though the balance is the same', async () => {
  const owner = newOwner();
  const free = await open({ logsKept: 100 });
  await owner.fund();
  await pass(DEPTH);
  await owner.sync(free);
  await mint(BRD, owner.address, 5n);
  const data = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [someAddress(), 5n] });
  await owner.send(0, { to: BRD, value: 0n, data });
  await pass(120);
  await owner.sync(free);
  expect(owner.gaps()).toMatchObject([{ assetIds: [BRD] }]);
});

test.each([10, 99, 250])('a cap of %i blocks on logs loses nothing', async (logsRange) => {
  const owner = newOwner();
  await owner.sync(await open());
  for (const amount of [1n, 2n, 3n]) {
    await mint(BRD, owner.address, amount);
    await pass(logsRange === 10 ? 170 : 90);
  }
  const capped = await open({ logsRange });
  await owner.sync(capped);
  // The narrowest cap takes more than one look, of which the first brings the newest.
  if (logsRange === 10) expect([owner.amounts(), owner.gaps().length]).toEqual([[2n, 3n], 1]);
  await owner.sync(capped);
  expect([owner.amounts(), owner.gaps()]).toEqual([[1n, 2n, 3n], []]);
});

test.each([
  ['a block is null', { behind: ({ method }) => (method === 'eth_getBlockByNumber' ? 40 : 0) }],
  ['receipts are null', { behind: ({ method }) => (/Receipt|Code/.test(method) ? 40 : 0) }],
  [
    'blocks are throttled',
    { throttle: ({ params }) => params[1] === true && { status: 503, retryAfter: 2 } },
  ],
])('where %s, the payment is found later', async (_what, habits) => {
  const owner = newOwner();
  const flaky = await open();
  await owner.sync(flaky);
  await fromOutside({ to: owner.address, value: 7n });
  await pass(DEPTH);
  Object.assign(flaky.node.habits, habits);
  await owner.sync(flaky);
  expect(owner.amounts()).toEqual([]);
  expect(owner.gaps().map(({ assetIds }) => assetIds)).toContainEqual(['coin']);
  Object.assign(flaky.node.habits, { behind: undefined, throttle: undefined });
  await expect.poll(() => owner.sync(flaky).then(owner.gaps)).toEqual([]);
  expect(owner.amounts()).toEqual([7n]);
});

test('logs that a node cut short at its own head are read again', async () => {
  const owner = newOwner();
  const uneven = await open({ behind: ({ method }) => (method === 'eth_getLogs' ? 6 : 0) }, { depth: 3 });
  await owner.sync(uneven);
  await mint(BRD, owner.address, 1n);
  await pass(3);
  await owner.sync(uneven);
  expect(owner.amounts()).toEqual([]);
  await pass(6);
  await owner.sync(uneven);
  expect(owner.amounts()).toEqual([1n]);
});

test('a server that is far behind is not asked for logs that it cannot have', async () => {
  const owner = newOwner();
  await owner.sync(await open());
  await mint(BRD, owner.address, 1n);
  await pass(40);
  await owner.sync(await open([{ without: ['eth_getLogs'] }, { behind: () => 45 }]));
  expect(owner.gaps()).toMatchObject([{ assetIds: [BRD] }]);
});

test('a first look fetches only the blocks that changed the account, however old', async () => {
  const owner = newOwner();
  const funded = await owner.fund();
  await pass(100);
  const spent = await owner.send(0);
  await pass(30);
  const archive = await open();
  await owner.sync(archive);
  expect(owner.rows()).toMatchObject([
    { direction: 'out', amount: 1n },
    { direction: 'in', amount: parseEther('1'), time: (await blockOf(funded)).time },
  ]);
  expect(archive.node.wholeBlocks()).toEqual([
    (await blockOf(spent.transactionId)).height,
    (await blockOf(funded)).height,
  ]);
  expect(owner.gaps()).toEqual([]);
});

test('with pruned state and no index, the recent coin is listed and the old is a gap', async () => {
  const owner = newOwner();
  const old = await blockOf(await owner.fund());
  await pass(100);
  await fromOutside({ to: owner.address, value: 7n });
  await pass(DEPTH);
  const minimal = await open({ statesKept: 64, noIndex: true });
  await owner.sync(minimal);
  expect(owner.amounts()).toEqual([7n]);
  expect(minimal.node.wholeBlocks()).toHaveLength(1);
  expect(owner.gaps()).toEqual([{ assetIds: ['coin'], from: undefined, until: expect.any(Number) }]);
  expect(owner.gaps()[0].until).toBeGreaterThan(old.time);
  await owner.sync(await open([{ statesKept: 64 }, {}]));
  expect([owner.amounts(), owner.gaps()]).toEqual([[7n, parseEther('1')], []]);
});

test('our own payment costs no block, and leaves no gap where its state is pruned', async () => {
  const owner = newOwner();
  await owner.fund();
  await pass(DEPTH);
  await owner.sync(await open());
  const signed = await owner.send(0);
  await pass(100);
  const pruned = await open({ statesKept: 64 });
  await owner.sync(pruned);
  expect(owner.gaps()).toHaveLength(1);
  await pruned.wallet.check(signed, owner.account);
  await expect.poll(() => owner.sync(pruned).then(owner.gaps)).toEqual([]);
  expect(pruned.node.wholeBlocks()).toEqual([]);
});

test('a cursor of release 0.1.0 is taken up, and the tokens that it passed over come back', async () => {
  const owner = newOwner();
  await fromOutside({ to: owner.address, value: 9n });
  await mint(BRD, owner.address, 1n);
  owner.cursor = JSON.stringify({ block: await height(), state: '9,0', tokens: BRD.slice(-8) });
  await fromOutside({ to: owner.address, value: 2n });
  await pass(DEPTH);
  await owner.sync(await open());
  expect(owner.amounts()).toEqual([1n, 2n]);
  expect(JSON.parse(owner.cursor)).toMatchObject({ state: '11,0', tokens: BRD.slice(-8) });
});
