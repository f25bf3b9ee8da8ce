import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getAddress, parseEther } from 'viem';
import { mnemonicToAccount } from 'viem/accounts';
import { expect, onTestFinished, test } from 'vitest';
import { openContext } from '../../../main/open-context';
import { createWalletHistory } from '../../../main/wallet/history/history';
import { startCore, tempDir } from '../../support/core';
import { startRelay } from '../../support/ethereum';
import { giveWallet, PASSWORD } from '../../support/wallet';
import { BRD, codesOf, ether, networkId, someAddress, useMainnet } from '../payments/payer';

const { chain, fromOutside, mint, bury, startPayer } = useMainnet();

// The words that anvil and Hardhat publish, and the addresses that they and MetaMask list for them.
const WORDS = 'test test test test test test test test test test test junk';
const ADDRESSES = [
  '0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266',
  '0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
];

test('accounts derive as in MetaMask, and addresses are taken as people paste them', async () => {
  const { call, ...core } = await startCore();
  const typed = `  ${WORDS.toUpperCase().replaceAll(' ', ' \t')} `;
  expect(await call('wallet.addressOfSecret', { networkId, secret: typed })).toEqual({
    address: ADDRESSES[0],
  });
  await giveWallet({ ...core, call }, WORDS);
  await call('wallet.addAccount', { networkId });
  expect((await call('wallet.accounts', { networkId })).map(({ address }) => address)).toEqual(ADDRESSES);

  const check = (address) => call('wallet.checkAddress', { networkId, address });
  for (const pasted of [
    ` ${ADDRESSES[0]}\r\n`,
    ADDRESSES[0].toLowerCase(),
    ADDRESSES[0].replace(/.{6}/g, '$& '),
    `\u200e${ADDRESSES[0]}`,
  ])
    expect(await check(pasted)).toEqual({ address: ADDRESSES[0] });
  for (const wrong of [ADDRESSES[0].replace('f39', 'f38'), ADDRESSES[0].slice(0, -1), 'someone.eth'])
    await expect(check(wrong)).rejects.toMatchObject({ code: 'bad-address' });
});

test('no server is contacted until its network is on, and then its chain id is checked', async () => {
  const [relay, dead] = [await startRelay(chain.url), await startRelay(chain.url)];
  onTestFinished(relay.close);
  onTestFinished(dead.close);
  dead.tamper = () => 'hang-up';
  const core = await startCore();
  const { call } = core;
  await giveWallet(core);
  const on = (await call('networks.list')).filter((network) => network.on);
  expect(on.every(({ kind }) => kind === 'practice')).toBe(true);
  await expect(call('networks.setEndpoints', { networkId, endpoints: ['file:///x'] })).rejects.toMatchObject({
    code: 'bad-endpoint',
  });
  await call('networks.setEndpoints', { networkId, endpoints: [dead.url, relay.url] });
  await call('networks.setEndpoints', { networkId: 'sepolia', endpoints: [relay.url] });
  await call('wallet.accounts', { networkId });
  await expect(call('wallet.refresh', { networkId })).rejects.toMatchObject({ code: 'network-off' });
  expect([...relay.methods, ...dead.methods]).toEqual([]);

  await call('networks.turn', { networkId: 'sepolia', on: true });
  await expect(call('networks.check', { networkId: 'sepolia' })).rejects.toThrow(
    'its chain id is 1, not 11155111',
  );
  expect(new Set(relay.methods)).toEqual(new Set(['eth_chainId']));

  await call('networks.turn', { networkId, on: true });
  expect(await call('networks.check', { networkId })).toEqual({
    height: Number(await chain.getBlockNumber()),
  });
  dead.tamper = relay.tamper = ({ method }, forward) =>
    method === 'eth_chainId' ? forward() : { result: '<b>Update at https://example.test</b>' };
  const error = await call('networks.check', { networkId }).catch((failure) => failure);
  expect(error.code).toBe('bad-reply');
  expect(error.message).not.toMatch(/example|<b>/);
});

test('dust from a look-alike is marked, never suggested, and paying it shows both addresses', async () => {
  const payer = await startPayer();
  const accountId = payer.account.id;
  const payee = someAddress();
  const twin = getAddress(`${payee.slice(0, 6)}${'0'.repeat(32)}${payee.slice(-4)}`.toLowerCase());
  expect(codesOf(await payer.draft({ to: payee }))).toEqual(['first-time']);
  const payment = await payer.pay({ to: payee });
  await chain.setBalance({ address: twin, value: parseEther('1') });
  await chain.impersonateAccount({ address: twin });
  await fromOutside({ account: twin, to: payer.address, value: 1n });
  await bury();
  await payer.reaches(payment, { state: 'settled' });

  const { items } = await payer.call('wallet.history', { accountId });
  expect(items.find(({ counterparty }) => counterparty === twin)).toMatchObject({
    direction: 'in',
    resembles: payee,
  });
  for (const typed of ['', payee.slice(0, 6)])
    expect(await payer.call('wallet.suggestPayees', { accountId, typed })).toEqual([{ address: payee }]);
  const { notes } = await payer.draft({ to: twin });
  expect(notes).toMatchObject([
    { code: 'look-alike', level: 'danger', details: [{ value: twin }, { value: payee }] },
  ]);
  expect((await payer.draft({ to: payee, amount: '5' })).notes).toEqual([]);
});

test('whom a watched address has paid is still a stranger', async () => {
  const payer = await startPayer();
  const [watched] = await chain.getAddresses();
  const to = someAddress();
  const { id: accountId } = await payer.call('wallet.watch', { networkId, address: watched });
  await fromOutside({ to, value: 1n });
  await bury();
  await payer.call('wallet.refresh', { networkId });
  expect((await payer.call('wallet.history', { accountId, search: to })).items).toHaveLength(1);
  expect(codesOf(await payer.draft({ to }))).toEqual(['first-time']);
});

test('tokens by address, watched addresses, and sending everything', async () => {
  const payer = await startPayer();
  const { call } = payer;
  await expect(call('wallet.addToken', { networkId, assetId: someAddress() })).rejects.toMatchObject({
    code: 'not-a-token',
  });
  const [copy, watched] = [someAddress(), someAddress()];
  await chain.setCode({ address: copy, bytecode: await chain.getCode({ address: BRD }) });
  await mint(copy, watched, 42n);
  await expect(payer.draft({ to: watched, assetId: copy })).rejects.toMatchObject({ code: 'unknown-asset' });
  expect((await call('wallet.addToken', { networkId, assetId: copy.toLowerCase() })).symbol).toBe(
    `BRD (${copy.slice(0, 8)}…)`,
  );
  const { id } = await call('wallet.watch', { networkId, address: watched });
  await expect(payer.draft({ to: payer.address, accountId: id })).rejects.toMatchObject({
    code: 'watch-only',
  });

  await payer.pay({ to: watched, assetId: BRD, amount: 'all' });
  await bury();
  const rest = await payer.draft({ to: watched, amount: 'all' });
  expect(rest.balancesAfter).toMatchObject([{ amount: '0' }]);
  await call('payments.confirm', { draftId: rest.id });
  await bury();
  const [, seen] = await call('wallet.refresh', { networkId });
  expect(seen.balances.map(({ amount }) => amount)).toEqual([rest.transfers[0].amount, ether('100'), '42']);
  expect((await call('wallet.history', { accountId: id })).items).toHaveLength(3);
  await call('wallet.unwatch', { accountId: id });
  expect(await call('wallet.accounts', { networkId })).toHaveLength(1);
});

test('sending everything, where that is nothing, is refused and not drafted as a crumb', async () => {
  const payer = await startPayer();
  const { id: accountId, address } = await payer.call('wallet.addAccount', { networkId });
  const all = (assetId) => payer.draft({ accountId, assetId, to: someAddress(), amount: 'all' });
  for (const assetId of ['coin', BRD]) await expect(all(assetId)).rejects.toThrow('none of that to send');
  await chain.setBalance({ address: getAddress(address), value: 5n });
  await expect(all('coin')).rejects.toThrow('The fee would take all');
});

test('a node that stops before Confirm leaves no payment, and the failure says so', async () => {
  const payer = await startPayer();
  const { id: draftId } = await payer.draft({ to: someAddress() });
  payer.relay.tamper = () => 'hang-up';
  await expect(payer.call('payments.confirm', { draftId })).rejects.toMatchObject({
    code: 'node-unreachable',
    message: expect.stringContaining('Nothing was sent.'),
  });
  await expect(payer.call('payments.get', { paymentId: draftId })).rejects.toThrow('no such payment');
  payer.relay.tamper = undefined;
  expect((await payer.call('payments.confirm', { draftId })).state).toBe('sent');
});

test('payment links raise an alert, name their own network, and never fall back to another', async () => {
  const payer = await startPayer();
  const to = someAddress();
  const link = `ethereum:${BRD}/transfer?address=${to}&uint256=2.5e18`;
  await payer.call('app.open', { target: link });
  const { subject } = await payer.waitForAlert('payment-link');
  expect(await payer.call('wallet.openedLink', { subject })).toEqual({
    link,
    networkId,
    to,
    assetId: BRD,
    amount: ether('2.5'),
  });
  await expect(payer.call('app.open', { target: `ethereum:${to}@137?value=1` })).rejects.toMatchObject({
    code: 'unknown-network',
  });
  await expect(payer.draft({ to, link: `ethereum:${to}@11155111?value=1` })).rejects.toMatchObject({
    code: 'wrong-network',
  });
  expect(codesOf(await payer.draft({ to, link: `ethereum:${to}?value=1&gasPrice=5e11` }))).toContain(
    'high-fee',
  );
});

test('history pages, searches and exports, and comes back from a backup with contacts and labels', async () => {
  const payer = await startPayer();
  const { call } = payer;
  const accountId = payer.account.id;
  const to = someAddress();
  await call('wallet.saveContact', { networkId, address: to, name: 'Жанна' });
  await payer.pay({ to, amount: '1', memo: '=HYPERLINK("x"), 100%' });
  const last = await payer.pay({ to: someAddress(), amount: ether('0.5') });
  await bury();
  await payer.reaches(last, { state: 'settled' });

  const find = async (search) => (await call('wallet.history', { accountId, search })).items;
  expect(await find('жанна')).toMatchObject([{ contact: 'Жанна', amount: '1' }]);
  expect(await find('%')).toHaveLength(1);
  const [half] = await find(last.transactionId.toUpperCase());
  await call('wallet.setLabel', { itemId: half.id, label: 'Rent' });
  expect(await find('rent')).toMatchObject([{ id: half.id }]);
  const first = await call('wallet.history', { accountId, limit: 2 });
  const second = await call('wallet.history', { accountId, limit: 2, before: first.next });
  expect([...first.items, ...second.items]).toEqual(await find(''));
  expect(second.next).toBeNull();

  const path = join(tempDir(), 'history.csv');
  expect(await call('wallet.exportHistory', { accountId, path })).toEqual({ rows: 3 });
  const csv = readFileSync(path, 'utf8');
  expect(csv).toContain(`,settled,0.000000000000000001,ETH,`);
  expect(csv).toContain(`,Жанна,"'=HYPERLINK(""x""), 100%",`);

  const backup = join(tempDir(), 'backup');
  await call('vault.backUp', { path: backup, password: PASSWORD });
  const other = await startCore();
  await other.call('vault.restoreBackup', { path: backup, password: PASSWORD });
  expect((await other.call('wallet.history', { accountId })).items).toEqual(await find(''));
  expect((await other.call('payments.confirm', { draftId: last.id })).state).toBe('settled');
});

test('a time that is no date, from a node that lies, leaves the history readable', async () => {
  const empty = await startCore();
  await giveWallet(empty);
  const [account] = await empty.call('wallet.accounts', { networkId });
  await empty.close();
  const context = openContext(empty);
  const entry = { part: 'in', direction: 'in', action: 'payment', assetId: 'coin', amount: 1n } as const;
  createWalletHistory(context, { ledgers: { network: () => ({}) } } as never).record(
    { ...account, networkId, key: '0' },
    [Number.MAX_SAFE_INTEGER * 1000, 8.7e15, 1e12, -8.7e15].map((time) => ({
      ...entry,
      time,
      transactionId: String(time),
      state: 'settled',
    })),
  );
  context.events.close();
  context.db.close();

  const { call } = await startCore({ profileDir: empty.profileDir });
  const path = join(tempDir(), 'history.csv');
  expect(await call('wallet.exportHistory', { accountId: account.id, path })).toEqual({ rows: 4 });
  expect(readFileSync(path, 'utf8').match(/^\d{4}-\d\d-\d\d/gm)).toEqual([
    '9999-01-01',
    '9999-01-01',
    '2001-09-09',
    '1970-01-01',
  ]);
});

test('restoring from the words finds the further accounts that were used, and leaves none out of reach', async () => {
  const payer = await startPayer();
  const addressAt = (addressIndex) => mnemonicToAccount(payer.words, { addressIndex }).address;
  await chain.setBalance({ address: addressAt(2), value: 1n });
  await mint(BRD, addressAt(3), 1n);
  const { call } = await startCore();
  await call('vault.restoreWords', { words: payer.words, password: PASSWORD });
  await call('networks.setEndpoints', { networkId, endpoints: [chain.url] });
  await call('networks.turn', { networkId, on: true });
  expect((await call('wallet.refresh', { networkId })).map(({ address }) => address)).toEqual(
    [0, 2, 3].map(addressAt),
  );
  for (const index of [1, 4])
    expect(await call('wallet.addAccount', { networkId })).toMatchObject({
      address: addressAt(index),
      label: `Account ${index + 1}`,
    });
});
