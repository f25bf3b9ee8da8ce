import dns from 'node:dns';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseEther } from 'viem';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startCore, tempDir } from '../../../support/core';
import type { Throttle } from '../../../support/node-habits';
import { startPublicNode, startSlowDoor } from '../../../support/public-node';
import { BRD, codesOf, networkId, someAddress } from '../../payments/payer';
import { usePublicNodes } from './support';

const { chain, open, newOwner, mint, pass, height, startPayer } = usePublicNodes();

const THROTTLES: Throttle[] = [
  { status: 429 },
  { status: 403 },
  { status: 502 },
  { status: 429, error: { code: -32000, message: 'not enough gas credit' } },
  { status: 403, error: { code: -32602, message: 'no' } },
  { status: 503, error: { code: 3, message: 'execution reverted' } },
  { status: 500, error: { message: 'insufficient funds' } },
  { status: 200, error: { code: -32603, message: 'Rate limit reached, check your balance' } },
];

test.each(THROTTLES)('a throttle goes to the next server, and is never a "no": %j', async (throttle) => {
  const owner = newOwner();
  await owner.fund();
  const signed = await owner.sign(0);
  const spender = { account: owner.account, pending: [], assets: [] };
  const habits = {
    throttle: ({ method }) => /call|estimate|send/.test(method) && { ...throttle, retryAfter: 60 },
  };
  for (const ask of [
    (wallet) => wallet.broadcast(signed),
    (wallet) => wallet.describe(signed.payload, spender),
  ])
    await expect(ask((await open(habits)).wallet)).rejects.toMatchObject({ code: 'node-busy' });
  const { wallet } = await open([habits, {}]);
  expect(codesOf(await wallet.describe(signed.payload, spender)).join()).not.toMatch(/fail|simulated/);
  expect(await wallet.broadcast(signed)).toEqual({ accepted: true });
});

test('a short throttle is waited out, and a server that asks for a rest gets it', async () => {
  let left = 2;
  const { ledger, node } = await open({ throttle: () => left-- > 0 && { status: 429 } });
  expect(await ledger.height()).toBe(await height());
  node.habits.throttle = () => ({ status: 429, retryAfter: 120 });
  node.asked.length = 0;
  for (let count = 0; count < 10; count++)
    await expect(ledger.height()).rejects.toMatchObject({ code: 'node-busy' });
  expect(node.asked).toHaveLength(1);
});

test('a server that falls behind is passed over, and is not believed while the other is away', async () => {
  await pass(60);
  const owner = newOwner();
  const hash = await owner.fund();
  await pass(12);
  const { ledger, wallet, nodes } = await open([{}, {}]);
  const head = await ledger.height();
  nodes[0].habits.behind = () => 50;
  expect(await wallet.lookUp(hash)).toMatchObject({ state: 'settled' });
  expect(await ledger.height()).toBe(head);
  await pass(1);
  await ledger.height();
  nodes[1].habits.throttle = () => ({ status: 429, retryAfter: 60 });
  await expect(ledger.height()).rejects.toMatchObject({ code: 'node-lacks' });
  const spender = { account: owner.account, pending: [], assets: [] };
  await expect(wallet.balances(spender)).rejects.toMatchObject({ code: 'node-lacks' });
});

test('the explorer leaves out no block that a node lacks for a moment', async () => {
  await pass(5);
  let late = 3;
  const { ledger } = await open({ behind: ({ method }) => (/ByNumber/.test(method) && late-- > 0 ? 5 : 0) });
  expect((await ledger.explorer!.latest({ cursor: undefined, limit: 5 })).blocks).toHaveLength(5);
});

test.runIf(process.platform === 'linux')(
  'a link that takes a second to connect is not given up',
  async () => {
    const door = await startSlowDoor((await startPublicNode(chain.url)).port);
    const { call } = await startCore({ start: false });
    // The limit applies only where a name has several addresses. Nothing listens at the second.
    const addresses = ['127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }));
    const lookup = vi.spyOn(dns, 'lookup').mockImplementation((_name, _options, answer) => {
      setImmediate(() => {
        answer(null, addresses);
        setImmediate(door.open);
      });
    });
    onTestFinished(() => lookup.mockRestore());
    await call('networks.setEndpoints', { networkId, endpoints: [`http://slow.test:${door.port}`] });
    await call('networks.turn', { networkId, on: true });
    expect(await call('networks.check', { networkId })).toEqual({ height: await height() });
  },
);

test('a payment that settled while Satchel was closed stays open where nobody can tell, and holds nothing up', async () => {
  const node = await startPublicNode(chain.url, { noIndex: true, statesKept: 64 });
  const first = await startPayer({ endpoints: [node.url] });
  const to = someAddress();
  await chain.setAutomine(false);
  const payment = await first.pay({ to, amount: String(parseEther('6')) });
  const payer = await first.restart({ meanwhile: () => pass(100) });
  await payer.reaches(payment, { state: 'sent', problem: expect.stringContaining('cannot say whether') });
  const find = async () =>
    (await payer.call('wallet.history', { accountId: first.account.id, search: to })).items;
  expect(await find()).toMatchObject([{ unclear: true }]);
  await expect(
    payer.call('payments.draftReplacement', { paymentId: payment.id, how: 'cancel' }),
  ).rejects.toMatchObject({ code: 'too-late' });

  const draft = await payer.draft({ to: someAddress(), amount: String(parseEther('3')) });
  expect(codesOf(draft)).toEqual(['first-time']);
  const next = await payer.call('payments.confirm', { draftId: draft.id });
  await pass(12);
  await payer.reaches(next, { state: 'settled' });

  await payer.call('networks.setEndpoints', { networkId, endpoints: [node.url, chain.url] });
  expect((await payer.reaches(payment, { state: 'settled' })).problem).toBeUndefined();
  expect((await find())[0].unclear).toBeUndefined();
  expect(await payer.call('alerts.list')).toEqual([]);
});

test('the history and its export say what they lack, until it is fetched', async () => {
  const node = await startPublicNode(chain.url, { logsKept: 100 });
  const { call } = await startPayer({ endpoints: [node.url] });
  const address = someAddress();
  await mint(BRD, address, 1n);
  await pass(150);
  const { id: accountId } = await call('wallet.watch', { networkId, address });
  await call('wallet.refresh', { networkId });
  const gaps = [{ symbols: ['BRD'], until: expect.any(Number) }];
  expect(await call('wallet.history', { accountId })).toEqual({ items: [], next: null, gaps });
  const path = join(tempDir(), 'history.csv');
  expect(await call('wallet.exportHistory', { accountId, path })).toEqual({ rows: 0, gaps });
  const [columns, row] = readFileSync(path, 'utf8').split('\r\n');
  expect(row).toMatch(/,gap,unread,,BRD,.*Payments in BRD before \d{4}-.* could not be fetched/);
  expect(row.split(',')).toHaveLength(columns.split(',').length);

  await call('networks.setEndpoints', { networkId, endpoints: [chain.url] });
  await call('wallet.refresh', { networkId });
  expect(await call('wallet.history', { accountId })).toEqual({ items: [expect.anything()], next: null });
});
