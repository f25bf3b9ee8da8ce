import { encodeFunctionData, parseAbi, parseEther } from 'viem';
import { expect, test } from 'vitest';
import { requireAddress } from '../../main/chains/nxt/codec/address';
import { forge } from '../../main/chains/nxt/practice/forge';
import { refreshPause } from '../../shared/refresh-pace';
import { BRD, networkId, someAddress, useMainnet } from '../main/payments/payer';
import { startCore } from '../support/core';
import { COINS, startNxtNode, startNxtUser, useNodes } from '../support/nxt';
import { joinHub } from '../support/obyte/join-hub';
import { testHub } from '../support/obyte/profiles';
import { giveWallet, PASSWORD } from '../support/wallet';
import { startMainnetNode } from './mainnet-node';
import { report } from './measure';
import { startMeter, STEP_MS, useSimulatedTime } from './metered-day';

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const BLOCK_MS = 12_000;
const VISITS = [9 * HOUR, 13 * HOUR, 17 * HOUR];
const VISIT_MS = 5 * MINUTE;

const { chain } = useMainnet({ keptStates: 200 });
const megabytes = (bytes: number) => ({ value: bytes / 1e6, unit: 'MB', atMost: 5 });

test.each([
  ['like the default', { gzip: true, logsKept: 100, statesKept: 128 }],
  ['that does not compress', { gzip: false, logsKept: 100, statesKept: 128 }],
  ['that gives logs 10 blocks at a time', { gzip: true, logsRange: 10, statesKept: 128 }],
  ['without an index', { gzip: true, logsKept: 100, statesKept: 128, noIndex: true }],
])('a day on Ethereum, with a node %s', async (which, habits) => {
  useSimulatedTime();
  const node = await startMainnetNode(chain.url, habits);
  const meter = await startMeter(node.port, () => node.serving > 0);
  const core = await startCore();
  const { call } = core;
  await giveWallet(core);
  const [{ id: accountId, address }] = await call('wallet.accounts', { networkId });
  const [account] = await chain.getAddresses();
  const mint = encodeFunctionData({
    abi: parseAbi(['function mint(address,uint256)']),
    args: [address, 100n],
  });
  const receive = (assetId: string) =>
    chain.sendTransaction({
      account,
      chain: null,
      ...(assetId === BRD ? { to: BRD, data: mint } : { to: address, value: parseEther('1') }),
    });
  await chain.setAutomine(false);
  for (const assetId of ['coin', BRD]) await receive(assetId);
  await chain.mine({ blocks: 30 });
  await call('networks.setEndpoints', { networkId, endpoints: [`https://127.0.0.1:${meter.port}`] });
  await call('networks.turn', { networkId, on: true });
  await call('wallet.refresh', { networkId });
  const firstLook = { ...node, bytes: meter.bytes };

  let refreshedAt = 0;
  for (let now = 0; now < 24 * HOUR; now += STEP_MS) {
    if (now % BLOCK_MS === 0) await chain.mine({ blocks: 1 });
    const visit = VISITS.findLast((start) => start <= now);
    const assetId = now > 16 * HOUR ? BRD : 'coin';
    if (VISITS.includes(now + HOUR / 2)) await receive(assetId);
    if (visit === now) {
      await call('vault.unlock', { password: PASSWORD });
      const { id } = await call('payments.draft', { networkId, to: someAddress(), assetId, amount: '1' });
      await call('payments.confirm', { draftId: id });
    }
    // After each visit the Wallet screen is left open.
    if (visit && now - refreshedAt >= refreshPause('main', now - visit - VISIT_MS)) {
      await call('wallet.refresh', { networkId });
      refreshedAt = now;
    }
    await meter.pass();
  }

  const { items, gaps } = await call('wallet.history', { accountId });
  expect([items.map(({ state }) => state), gaps]).toEqual([Array(8).fill('settled'), undefined]);
  const about = (from: typeof node) => `${from.requests} requests, ${from.wholeBlocks} whole blocks`;
  report(`Data: Ethereum, a node ${which}: the first look (${about(firstLook)})`, megabytes(firstLook.bytes));
  report(`Data: the day with it (${about(node)} of ${node.blockBytes} bytes)`, megabytes(meter.bytes));
});

/** Nothing happens on the account, so every hour costs the same. */
async function reportIdleDay(
  name: string,
  meter: Awaited<ReturnType<typeof startMeter>>,
  eachMinute = () => {},
) {
  await meter.pass();
  const before = meter.bytes;
  for (let now = 0; now < HOUR; now += STEP_MS) {
    if (now % MINUTE === 0) eachMinute();
    await meter.pass();
  }
  report(`Data: ${name}, an idle hour without TLS, times 24`, megabytes((meter.bytes - before) * 24));
}

test('an idle day on Nxt', async () => {
  useSimulatedTime();
  const node = await startNxtNode();
  const url = new URL(node.url);
  const meter = await startMeter(Number(url.port));
  url.port = String(meter.port);
  const user = await startNxtUser('nxt-testnet');
  node.submit({ recipient: requireAddress(user.address, node.network), amount: COINS });
  node.settle();
  await useNodes(user, 'nxt-testnet', [url.href]);
  expect(await user.refresh()).toBe(COINS);
  await reportIdleDay('Nxt', meter, () => void forge(node.store));
});

test('an idle day on Obyte', async () => {
  useSimulatedTime();
  const hub = await testHub();
  const meter = await startMeter(Number(new URL(hub.url).port));
  const core = await startCore();
  await giveWallet(core);
  const { id: accountId, address } = await joinHub(core.call, { url: `ws://127.0.0.1:${meter.port}` });
  hub.pay(address, 100_000);
  hub.confirm();
  for (let now = 0; now < MINUTE; now += STEP_MS) await meter.pass();
  expect((await core.call('wallet.history', { accountId })).items).toMatchObject([{ state: 'settled' }]);
  await reportIdleDay('Obyte', meter);
});
