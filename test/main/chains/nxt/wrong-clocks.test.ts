import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reachProfile } from '../../../../app/host/reach-profile';
import { formatAddress, requireAddress } from '../../../../main/chains/nxt/codec/address';
import { keysOf } from '../../../../main/chains/nxt/codec/keys';
import { toUnixMs } from '../../../../main/chains/nxt/networks';
import { bank } from '../../../../main/chains/nxt/practice/forge';
import { createClient } from '../../../../shared/contract/client';
import { runCli, startCli } from '../../../support/commands';
import { tempDir } from '../../../support/core';
import { COINS, startNxtNode, startNxtUser, startProxy, useNodes } from '../../../support/nxt';
import { saveIn } from '../../../support/translations';
import { PASSWORD, writeWallet } from '../../../support/wallet';
import { wrongClock } from '../../../support/wrong-clock';

const DAY = 86_400;
const YEAR = 365 * DAY;
const IN_2010 = (Date.UTC(2010, 0, 1) - Date.now()) / 1000;
const networkId = 'nxt-testnet';

async function newProfile() {
  const profile = join(tempDir(), 'profile');
  await writeWallet(profile);
  return profile;
}

/** A real process with an unlocked wallet, whose clock is off by `offset` seconds. */
async function launch(profile: string, offset: number) {
  const command = startCli(['serve'], { profile, env: wrongClock(offset) });
  await command.waitForLine();
  const { transport } = (await reachProfile(profile, { start: true }))!;
  const { call } = createClient({
    ...transport,
    invoke: (method, input) => transport.invoke(method, input, PASSWORD),
  });
  await call('vault.unlock', { password: PASSWORD });
  return { call, stop: command.stop };
}

const balanceOn = async ({ call }, id: string) =>
  BigInt((await call('wallet.refresh', { networkId: id }))[0].balances[0].amount);
const stateOf = async ({ call }, paymentId: string) => (await call('payments.get', { paymentId })).state;

test.each([
  ['at 2010', IN_2010],
  ['a day slow', -DAY - 3600],
  ['a day fast', DAY],
  ['fifteen years ahead', 15 * YEAR],
])('with the clock %s, all that is signed is dated by the chain', async (_name, offset) => {
  const node = await startNxtNode();
  const app = await launch(await newProfile(), offset);
  const { call } = app;
  const [{ address }] = await call('wallet.accounts', { networkId });
  node.submit({ recipient: requireAddress(address, node.network), amount: 100n * COINS });
  node.settle();
  await useNodes(app, networkId, [node.url]);
  const to = formatAddress(bank.accountId, node.network);
  const path = saveIn(tempDir(), 'The report', 'report.txt');
  const { conversationId } = await call('inbox.act', {
    on: { sourceId: 'nxt' },
    actionId: `start:${networkId}`,
    values: { address: to },
  });

  const before = node.store.now();
  const draftIds = [
    (await call('inbox.send', { conversationId, text: 'Hello' })).draftId,
    (await call('payments.draft', { networkId, to, amount: String(10n * COINS) })).id,
    (await call('stamps.draft', { networkId, subject: { kind: 'file', id: path } })).id,
    (await call('catalogue.draftPublish', { networkId, source: { path }, name: 'Report' })).id,
  ];
  const payments = await Promise.all(draftIds.map((draftId) => call('payments.confirm', { draftId })));
  expect(payments.map(({ state, problem }) => problem ?? state)).toEqual(Array(4).fill('sent'));
  const dates = payments.map(
    ({ transactionId }) => node.store.read(node.store.row(transactionId)!).timestamp,
  );
  expect(Math.min(...dates)).toBeGreaterThanOrEqual(before);

  node.settle();
  for (const { id } of payments) await expect.poll(() => stateOf(app, id)).toBe('settled');
  // The stamp costs three coins, and each of the others one.
  expect(await balanceOn(app, networkId)).toBe(84n * COINS);
  expect((await call('inbox.messages', { conversationId })).messages).toMatchObject([
    { text: 'Hello', at: toUnixMs(dates[0], node.network) },
  ]);
  expect((await call('catalogue.browse', { networkId })).files).toMatchObject([{ canExtend: true }]);
});

test('the command dates by the chain too', async () => {
  const node = await startNxtNode();
  node.submit({ recipient: keysOf('nxt test alice').accountId, amount: 10n * COINS });
  node.settle();
  const { result } = await runCli(
    ['nxt', 'sendMoney', 'secretPhrase=-', 'recipient=1', 'amountNQT=5', '--yes', '--node', node.url],
    { input: 'nxt test alice\n', env: wrongClock(IN_2010) },
  );
  expect(result).toMatchObject({ broadcasted: true });
  expect(node.store.row(result.transaction)).toBeDefined();
});

test('the practice network goes on paying, whatever the clock of the profile that runs it did', async () => {
  const practice = 'practice-nxt';
  const profile = await newProfile();
  let expected = 0n;
  for (const offset of [IN_2010, 15 * YEAR, 0]) {
    const app = await launch(profile, offset);
    await app.call('wallet.faucet', { networkId: practice });
    const [{ address }] = await app.call('wallet.accounts', { networkId: practice });
    const draft = await app.call('payments.draft', { networkId: practice, to: address, amount: '1' });
    const { id } = await app.call('payments.confirm', { draftId: draft.id });
    await expect.poll(() => stateOf(app, id)).not.toMatch(/signed|sent/);
    expect([await stateOf(app, id), await balanceOn(app, practice)]).toEqual([
      'settled',
      (expected += 999n * COINS),
    ]);
    await app.stop();
  }
});

async function payerBehindProxy() {
  const node = await startNxtNode();
  const proxy = await startProxy(node.url);
  const user = await startNxtUser(networkId);
  node.submit({ recipient: requireAddress(user.address, node.network), amount: 100n * COINS });
  node.settle();
  await useNodes(user, networkId, [proxy.url]);
  const to = formatAddress(bank.accountId, node.network);
  /** Drafts a payment while these calls give `timestamp`. */
  async function draftDated(timestamp: number, calls: string[]) {
    proxy.tamper = (reply, params) =>
      calls.includes(params.get('requestType')!) && !params.has('height') && (reply.timestamp = timestamp);
    return user
      .call('payments.draft', { networkId, to, amount: String(10n * COINS) })
      .finally(() => (proxy.tamper = () => undefined));
  }
  return { node, user, draftDated };
}

test('a node whose own clock is wrong dates nothing', async () => {
  const { node, draftDated } = await payerBehindProxy();
  await expect(draftDated(node.store.now() + DAY, ['getECBlock'])).rejects.toMatchObject({
    code: 'bad-time',
  });
});

test('a payment that an earlier release dated by a wrong clock ends, and frees the balance', async () => {
  const { node, user, draftDated } = await payerBehindProxy();
  async function payDated(offset: number) {
    // The field has 32 bits, so a time before the epoch wraps around.
    const draft = await draftDated((node.store.now() + offset) >>> 0, ['getECBlock', 'getBlock']);
    return (await user.call('payments.confirm', { draftId: draft.id })).id;
  }
  for (const offset of [IN_2010, -2 * DAY, 15 * YEAR]) {
    const id = await payDated(offset);
    await expect.poll(() => stateOf(user, id)).toBe('expired');
    expect(await user.refresh()).toBe(100n * COINS);
  }

  // Anyone who saw this one could have it included tomorrow, so it is not given up.
  const id = await payDated(DAY);
  expect([await user.refresh(), await stateOf(user, id)]).toEqual([89n * COINS, 'signed']);
  node.clock.ahead = DAY;
  await expect.poll(() => stateOf(user, id)).toBe('sent');
  node.settle();
  await expect.poll(() => stateOf(user, id)).toBe('settled');
});
