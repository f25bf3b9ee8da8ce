import { encodeFunctionData, erc20Abi } from 'viem';
import { describe, expect, test } from 'vitest';
import { BRD, DEPTH, someAddress } from '../../payments/payer';
import { usePublicNodes } from './support';

const { chain, open, newOwner, mint, fromOutside, pass, height, blockOf } = usePublicNodes();

async function fundedOwner() {
  const owner = newOwner();
  await owner.fund();
  return owner;
}

describe('a payment of ours, on a node without an index', () => {
  test('is found by its nonce: settled, failed, or replaced by the rival', async () => {
    const owner = await fundedOwner();
    const paid = await owner.send(0);
    const data = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [someAddress(), 1n] });
    const reverted = await owner.send(1, { to: BRD, value: 0n, data });
    await owner.send(2);
    const { wallet, node } = await open({ noIndex: true });
    const check = (signed) => wallet.check(signed, owner.account);
    expect(await check(paid)).toEqual({ state: 'overtaken' });
    await pass(100);
    const { gasUsed, effectiveGasPrice } = await chain.getTransactionReceipt({ hash: paid.transactionId });
    expect(await check(paid)).toEqual({ state: 'settled', fee: gasUsed * effectiveGasPrice });
    expect(await check(reverted)).toMatchObject({ state: 'failed' });
    expect(await check(await owner.sign(2))).toEqual({ state: 'replaced' });
    expect(node.wholeBlocks()).toHaveLength(3);

    const bare = await open({ noIndex: true, without: ['eth_getBlockReceipts'] });
    expect(await bare.wallet.check(paid, owner.account)).toEqual({ state: 'settled' });
    expect(await bare.wallet.check(reverted, owner.account)).toMatchObject({ state: 'unclear' });
  });

  test.each([
    ['its state is pruned', { noIndex: true, statesKept: 64 }],
    ['blocks and receipts lag', { behind: ({ method }) => (/Block|Receipt|ByHash/.test(method) ? 110 : 0) }],
  ])('is unclear, not replaced, where %s', async (_what, habits) => {
    const owner = await fundedOwner();
    const paid = await owner.send(0);
    await pass(100);
    const { wallet, node } = await open(habits);
    expect(await wallet.check(paid, owner.account)).toMatchObject({ state: 'unclear' });
    Object.assign(node.habits, { statesKept: undefined, behind: undefined });
    await expect.poll(() => wallet.check(paid, owner.account)).toMatchObject({ state: 'settled' });
  });

  test('sent again after it was mined is not said to have lost its turn', async () => {
    const owner = await fundedOwner();
    const paid = await owner.send(0);
    const { wallet, node } = await open({ noIndex: true });
    expect(await wallet.broadcast(paid)).toEqual({ accepted: true });
    expect(await wallet.broadcast(await owner.sign(0))).toMatchObject({ accepted: false });
    await pass(10);
    node.habits.statesKept = 5;
    await expect(wallet.broadcast(paid)).rejects.toMatchObject({ code: 'outcome-unknown' });
  });

  test('can be opened in the explorer', async () => {
    const owner = await fundedOwner();
    const paid = await owner.send(0);
    await pass(DEPTH);
    const { wallet, ledger } = await open({ noIndex: true });
    await wallet.check(paid, owner.account);
    expect(await ledger.explorer!.transaction(paid.transactionId)).toMatchObject({
      status: 'confirmed',
      from: owner.address,
    });
  });
});

describe('a payment to us', () => {
  test.each(['coin', BRD])(
    'in %s is found by its clue, under the part that the history uses',
    async (assetId) => {
      const owner = newOwner();
      const payer = await fundedOwner();
      await mint(BRD, payer.address, 9n);
      const clue = { to: owner.address, assetId, afterHeight: await height() };
      const data = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [owner.address, 7n] });
      const fields = assetId === BRD ? { to: BRD, value: 0n, data } : { to: owner.address, value: 7n };
      const { transactionId } = await payer.send(0, fields);
      const { wallet, node } = await open({ noIndex: true, logsRange: 10 });
      expect(await wallet.lookUp(transactionId, clue)).toEqual({ state: 'unknown' });
      for (const value of [8n, 9n]) await fromOutside({ to: owner.address, value });
      await pass(40);
      expect(await wallet.lookUp(transactionId)).toEqual({ state: 'unknown' });
      const found = await wallet.lookUp(transactionId, clue);
      expect(node.wholeBlocks().length).toBeLessThanOrEqual(3);

      const indexed = await open();
      await owner.sync(indexed);
      const [{ part }] = owner.rows();
      expect(found).toMatchObject({
        state: 'settled',
        ...(await blockOf(transactionId)),
        transfers: [{ from: payer.address, to: owner.address, assetId, amount: 7n, part }],
      });
      expect(await (await open()).wallet.lookUp(transactionId)).toEqual(found);
    },
  );

  test('that never comes costs no block twice, however often it is asked for', async () => {
    const owner = newOwner();
    const clue = { to: owner.address, assetId: 'coin', afterHeight: await height() };
    for (let count = 0; count < 6; count++) await fromOutside({ to: owner.address, value: 1n });
    await pass(DEPTH);
    const { wallet, node } = await open({ noIndex: true });
    const ask = () => wallet.lookUp(`0x${'1'.repeat(64)}`, clue);
    await ask();
    expect(node.wholeBlocks()).toHaveLength(4);
    await ask();
    await pass(5);
    await ask();
    expect(node.wholeBlocks()).toHaveLength(6);
    node.asked.length = 0;
    expect(await ask()).toEqual({ state: 'unknown' });
    expect(node.asked).toHaveLength(2);
  });
});

describe('signed elsewhere', () => {
  const asker =
    ({ wallet }, owner) =>
    (query = {}) =>
      wallet.signedElsewhere({
        account: owner.account,
        own: [],
        explained: [],
        since: { time: 0 },
        cursor: owner.cursor,
        ...query,
      });

  test.each([{}, { noIndex: true }])(
    'is a nonce that neither ours nor an explained one used (%o)',
    async (habits) => {
      const [owner, other] = [await fundedOwner(), await fundedOwner()];
      const ask = asker(await open(habits), owner);
      expect(await ask()).toBe(false);
      const own = [await owner.send(0)];
      expect(await ask({ own })).toBe(false);
      const rival = await owner.send(1);
      const overtaken = await owner.sign(1);
      await other.send(0);
      const anothers = await other.send(1);
      for (const blocks of [0, DEPTH]) {
        await pass(blocks);
        expect(await ask({ own })).toBe(true);
        expect(await ask({ own: [...own, overtaken], explained: [anothers.transactionId, 'no id'] })).toBe(
          true,
        );
        expect(await ask({ own: [...own, overtaken], explained: [rival.transactionId] })).toBe(false);
      }

      await chain.setAutomine(false);
      const pooled = await owner.send(2);
      const since = { height: await height(), time: 0 };
      expect(await ask({ since, own: [await owner.sign(2)] })).toBe(true);
      expect(await ask({ since, own: [pooled] })).toBe(false);
      await pass(1);
    },
  );

  test('counts only after the height or the time, and is cheap where nothing happened', async () => {
    const owner = await fundedOwner();
    const used = await blockOf((await owner.send(0)).transactionId);
    await pass(20);
    const opened = await open();
    const ask = asker(opened, owner);
    expect(await ask({ since: { height: used.height, time: 0 } })).toBe(false);
    expect(opened.node.asked.length).toBeLessThanOrEqual(5);
    expect(await ask({ since: { height: used.height - 1, time: used.time + 5000 } })).toBe(true);
    expect(await ask({ since: { time: used.time } })).toBe(true);
    expect(await ask({ since: { time: used.time + 1000 } })).toBe(false);
  });

  test('on a node that prunes is "possibly", unless the history noted the nonce earlier', async () => {
    const owner = await fundedOwner();
    await owner.send(0);
    await pass(100);
    const minimal = await open({ statesKept: 30, noIndex: true });
    await owner.sync(minimal);
    const asked = { height: await height(), time: (await minimal.ledger.time!()).time };
    const own = [{ ...(await owner.send(1)), included: true }];
    await pass(100);
    await owner.sync(minimal);
    const ask = asker(minimal, owner);
    for (const since of [asked, { time: asked.time }]) {
      expect(await ask({ since, own })).toBe(false);
      expect(await ask({ since, own, cursor: undefined })).toBe(true);
      expect(await ask({ since })).toBe(true);
    }
    minimal.node.habits.throttle = () => ({ status: 429, retryAfter: 60 });
    await expect(ask()).rejects.toMatchObject({ code: 'node-busy' });
  });
});

test('the time is the newest block’s, and current only where blocks keep coming', async () => {
  const time = Number((await chain.getBlock()).timestamp) * 1000;
  expect(await (await open()).ledger.time!()).toEqual({ time, current: true });
  expect(await (await open({}, { depth: 1 })).ledger.time!()).toEqual({ time, current: false });
});
