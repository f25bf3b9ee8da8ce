import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeFunctionData, erc20Abi, type Hex } from 'viem';
import { expect, onTestFinished, test } from 'vitest';
import { PRACTICE_TOKEN } from '../../../main/chains/ethereum/chains';
import { authorization } from '../../../main/links/relay/relay-client';
import { startCore } from '../../support/core';
import { practiceAnvil, startRelay } from '../../support/ethereum';
import { readVectors } from '../../support/files';
import { createLinkService, startLinkRelay } from '../../support/link-service';
import { arrivalOf, linkState, waitForRequest } from '../../support/links';
import { giveWallet, PASSWORD } from '../../support/wallet';

const vectors = readVectors('wallet-link/vectors.json');
const utf8Hex = (text: string) => Buffer.from(text).toString('hex');
const SOMEONE = '0xd5baefca6233a5d664a350d14590c16d894e10b7';

async function startWallet() {
  const relay = await startLinkRelay();
  onTestFinished(relay.close);
  const core = await startCore();
  const { words } = await giveWallet(core);
  await core.call('links.setRelay', { url: relay.url });
  return { relay, core, words, service: createLinkService(relay) };
}

/** The wallet follows a service's pairing URL, and the service accepts. */
async function startLinked() {
  const { relay, core, words, service } = await startWallet();
  const id = randomUUID();
  const { id: linkId } = await core.call('links.join', { url: service.pairingUrl(id) });
  await core.call('links.answer', { linkId, accept: true });
  const { sender: key, identifier } = await service.waitFor({ type: 'LINK' });
  const acceptance = { public_key: service.publicKey, id: utf8Hex(id), status: 'ACCEPTED' } as const;
  service.say(key, { type: 'LINK', message: acceptance }, { identifier });
  await expect.poll(() => linkState(core, linkId)).toBe('linked');
  return { relay, core, words, service, linkId, key, id };
}

test('relay requests are signed as in the vectors', () => {
  for (const { authPrivateKey, body, authorization: expected, ...request } of vectors.relayAuth)
    expect(
      authorization({ ...request, body: Buffer.from(body) }, 'TOKEN', Buffer.from(authPrivateKey, 'hex')),
    ).toBe(expected);
});

test('a service’s answer must come from the URL’s key with the URL’s id, and may name a new key', async () => {
  const { relay, core, service } = await startWallet();
  const [stranger, successor, careless] = [1, 2, 3].map(() => createLinkService(relay));
  const join = async (url: string) => {
    const { id: linkId } = await core.call('links.join', { url });
    await core.call('links.answer', { linkId, accept: true });
    return linkId;
  };
  const [good, bad] = [await join(service.pairingUrl('one')), await join(careless.pairingUrl('two'))];
  await expect(core.call('links.join', { url: stranger.pairingUrl('one') })).rejects.toMatchObject({
    code: 'id-in-use',
  });

  const { sender: key, message } = await service.waitFor({ type: 'LINK' });
  expect(Object.keys(message).sort()).toEqual(['id', 'public_key', 'status']);
  const answer = (from: typeof service, id: string) =>
    ({ type: 'LINK', message: { public_key: from.publicKey, id: utf8Hex(id), status: 'ACCEPTED' } }) as const;
  careless.say((await careless.waitFor({ type: 'LINK' })).sender, answer(careless, 'other'));
  stranger.say(key, answer(stranger, 'one'));
  service.say(key, answer(successor, 'one'));
  const { identifier } = successor.say(key, { type: 'PING', message: { ping: 'hello' } });

  expect(await successor.waitFor({ identifier })).toMatchObject({ type: 'PONG', message: { pong: 'hello' } });
  expect([await linkState(core, good), await linkState(core, bad)]).toEqual(['linked', 'ended']);
  await expect
    .poll(() => careless.heard().at(-1)?.message)
    .toEqual({ status: 'REJECTED', error: 'REMOTE_ID_MISMATCH' });
  expect(stranger.heard()).toEqual([]);
});

test('requests that cannot be met get the protocol’s errors, and bad envelopes get nothing', async () => {
  const { relay, core, service, linkId, key, id } = await startLinked();
  await core.call('links.allow', { linkId, calls: true });
  const order = { scope: 'ETH', network: 'practice-eth', address: SOMEONE, amount: '1' };
  const payment = (changes = {}) => ({ type: 'PAYMENT_REQUEST', message: { ...order, ...changes } }) as const;
  const abi = encodeFunctionData({ abi: erc20Abi, functionName: 'transfer', args: [SOMEONE, 1n] });

  const push = { title: 'Shop', message: 'Payment requested' };
  const good = service.say(key, payment({ memo: 'once' }), { push });
  relay.put(good.wire);
  service.say(key, payment({ memo: 'same identifier' }), { identifier: good.identifier.toUpperCase() });
  service.say(key, payment(), { expiration: '2020-01-01T00:00:00Z' });
  service.say(key, payment(), { service: 'OTHER' });
  createLinkService(relay).say(key, payment());
  relay.put(good.wire.with(-1, good.wire.at(-1)! ^ 1), key);
  relay.put(Buffer.from('not an envelope'), key);
  for (let count = 0; count < 10; count++)
    service.say(key, { type: 'PONG', message: { pong: '' } }, { push: { message: 'Look!' } });
  const refusals = [
    [payment({ scope: 'DOGE' }), 'SCOPE_UNKNOWN'],
    [payment({ network: 'ropsten' }), 'SCOPE_UNKNOWN'],
    [payment({ amount: '1.5' }), 'UNKNOWN_ERROR'],
    [payment({ address: '0x1234' }), 'UNKNOWN_ERROR'],
    [
      { type: 'CALL_REQUEST', message: { ...order, address: PRACTICE_TOKEN, amount: '0', abi } },
      'UNKNOWN_ERROR',
    ],
    [{ type: 'ACCOUNT_REQUEST', message: { scope: 'DOGE' } }, 'SCOPE_UNKNOWN'],
    [{ type: 'ACCOUNT_REQUEST', message: { scope: 'ETH' } }, 'NO_ADDRESS_FOUND'],
  ] as const;
  const sent = refusals.map(([content, error]) => ({ ...service.say(key, content), error }));
  relay.forgetTokens();

  for (const { identifier, error } of sent)
    expect((await service.waitFor({ identifier })).message).toEqual({ status: 'REJECTED', error });
  expect(service.heard()).toHaveLength(1 + refusals.length);
  const waiting = async () =>
    (await core.call('requests.list', {})).requests.filter(({ state }) => state === 'waiting');
  expect(await waiting()).toMatchObject([{ memo: 'once' }]);
  expect(core.notifications.filter(({ body }) => body === 'Shop: Payment requested')).toHaveLength(1);
  expect(core.notifications.filter(({ body }) => body === 'Look!')).toHaveLength(9);
  const log = readFileSync(join(core.profileDir, 'satchel.log'), 'utf8');
  for (const code of [
    'envelope-expired',
    'wrong-service',
    'unknown-sender',
    'bad-signature',
    'malformed-envelope',
  ])
    expect(log).toContain(code);

  // Linking again with the same id gives the same keys, and still revives nothing.
  await core.call('links.unlink', { linkId });
  await core.call('links.join', { url: service.pairingUrl(id) });
  await core.call('links.answer', { linkId, accept: true });
  service.say(key, { type: 'LINK', message: { id: utf8Hex(id), status: 'ACCEPTED' } });
  relay.put(good.wire);
  const flood = Array.from({ length: 21 }, () => service.say(key, payment({ memo: 'flood' })));
  const overLimit = await service.waitFor({ identifier: flood[20].identifier });
  expect(overLimit.message).toEqual({ status: 'REJECTED', error: 'UNKNOWN_ERROR' });
  expect((await waiting()).map(({ memo }) => memo)).toEqual(Array(20).fill('flood'));

  // After an unlock the inbox is read from its start, with no limit named.
  await core.call('vault.lock');
  for (let count = 0; count < 100; count++) relay.put(Buffer.from('not an envelope'), key);
  const { identifier } = service.say(key, { type: 'PING', message: { ping: 'late' } });
  await core.call('vault.unlock', { password: PASSWORD });
  expect(await service.waitFor({ identifier })).toMatchObject({ type: 'PONG' });
});

test('after a restore from words, an old request of a service that is linked again is possibly paid', async () => {
  const { relay, core, words, service, key, id } = await startLinked();
  const message = { scope: 'ETH', network: 'practice-eth', address: SOMEONE, amount: '1', memo: 'old' };
  const { wire } = service.say(key, { type: 'PAYMENT_REQUEST', message });
  await arrivalOf(core, 'old');
  await expect.poll(() => relay.envelopes.find((one) => one.wire === wire)?.acknowledged).toBe(true);
  await core.close();

  const restored = await startCore();
  await restored.call('vault.restoreWords', { words, password: PASSWORD });
  await restored.call('links.setRelay', { url: relay.url });
  const { id: linkId } = await restored.call('links.join', { url: service.pairingUrl(id) });
  await restored.call('links.answer', { linkId, accept: true });
  service.say(key, { type: 'LINK', message: { id: utf8Hex(id), status: 'ACCEPTED' } });
  relay.put(wire);
  const requestId = await arrivalOf(restored, 'old');
  expect(await restored.call('requests.get', { requestId })).toMatchObject({ possiblyPaid: true });
});

test('another kind of wallet is asked for mainnet ETH alone, and believed only as far as our node agrees', async () => {
  const { core, service: wallet } = await startWallet();
  const { id: linkId, url } = await core.call('links.invite', {});
  const key = new URL(url!).searchParams.get('publicKey')!;
  wallet.say(key, { type: 'LINK', message: { public_key: wallet.publicKey, id: '00', status: 'ACCEPTED' } });
  await core.waitForAlert('link');
  await core.call('links.answer', { linkId, accept: true });
  expect((await wallet.waitFor({ type: 'LINK' })).message.id).toBe(
    utf8Hex(new URL(url!).searchParams.get('id')!),
  );
  await expect(
    core.call('requests.askPayment', { linkId, networkId: 'practice-eth', amount: '1' }),
  ).rejects.toMatchObject({ code: 'mainnet-eth-only' });

  // A real anvil plays mainnet for a wallet that only reads it.
  await core.call('networks.check', { networkId: 'practice-eth' });
  const anvil = await practiceAnvil(core.practiceDir);
  const node = await startRelay(anvil.transport.url!);
  onTestFinished(node.close);
  node.tamper = ({ method }, forward) => (method === 'eth_chainId' ? { result: '0x1' } : forward());
  await core.call('networks.setEndpoints', { networkId: 'ethereum', endpoints: [node.url] });
  await core.call('networks.turn', { networkId: 'ethereum', on: true });
  expect(await core.call('requests.assets', { linkId })).toMatchObject([
    { asset: { symbol: 'ETH' }, network: { id: 'ethereum' } },
  ]);

  const ours = (await core.call('wallet.accounts', { networkId: 'ethereum' }))[0].address as Hex;
  await anvil.setBalance({ address: SOMEONE, value: 10n ** 19n });
  await anvil.impersonateAccount({ address: SOMEONE });
  async function pay(to: Hex, value: bigint) {
    const hash = await anvil.sendTransaction({ account: SOMEONE, chain: null, to, value, gas: 100_000n });
    await anvil.waitForTransactionReceipt({ hash });
    return hash;
  }
  const early = await pay(ours, 100n);
  const cases = ['early', 'short', 'elsewhere', 'reverted', 'invented', 'honest', 'reused', 'failed'];
  const asked = {};
  for (const memo of cases)
    asked[memo] = (
      await core.call('requests.askPayment', { linkId, networkId: 'ethereum', amount: '100', memo })
    ).id;
  await expect.poll(() => wallet.heard().length, { interval: 200 }).toBe(1 + cases.length);
  const heard = wallet.heard().slice(1);
  expect(heard[0].message).toEqual({
    scope: 'ETH',
    network: 'mainnet',
    address: ours,
    amount: '100',
    memo: 'early',
  });
  const respond = (memo: string, message) =>
    wallet.say(
      key,
      { type: 'PAYMENT_RESPONSE', message },
      { identifier: heard[cases.indexOf(memo)].identifier.toUpperCase() },
    );
  const claim = (memo: string, transaction_id: string) =>
    respond(memo, { status: 'ACCEPTED', transaction_id });

  claim('early', early);
  claim('short', await pay(ours, 99n));
  claim('elsewhere', await pay(SOMEONE, 100n));
  claim('reverted', await pay(PRACTICE_TOKEN, 100n));
  claim('invented', `0x${'12'.repeat(32)}`);
  respond('failed', { status: 'REJECTED', error: 'TRANSACTION_FAILED' });
  const honest = await pay(ours, 100n);
  claim('honest', honest);
  await waitForRequest(core, asked['honest'], { state: 'pending' });
  await anvil.mine({ blocks: 64 });
  await waitForRequest(core, asked['honest'], { state: 'done' });
  claim('reused', `0x${honest.slice(2).toUpperCase()}`);

  for (const memo of ['early', 'short', 'elsewhere', 'reused'])
    await waitForRequest(core, asked[memo], { state: 'disputed' });
  for (const memo of ['reverted', 'failed']) await waitForRequest(core, asked[memo], { state: 'failed' });
  await waitForRequest(core, asked['invented'], { state: 'pending' });
});
