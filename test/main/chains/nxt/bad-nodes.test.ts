import { randomBytes } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { withChecksum } from '../../../../main/chains/nxt/catalogue/checksum';
import { formatAddress, requireAddress } from '../../../../main/chains/nxt/codec/address';
import { fromText } from '../../../../main/chains/nxt/codec/bytes';
import { encryptBytes, sharedKeyOf } from '../../../../main/chains/nxt/codec/encryption';
import { keysOf } from '../../../../main/chains/nxt/codec/keys';
import { prunableEncrypted, prunablePlain, uploadOf } from '../../../../main/chains/nxt/codec/transaction';
import { bank } from '../../../../main/chains/nxt/practice/forge';
import { COINS, plainText, startNxtNode, startNxtUser, startProxy, useNodes } from '../../../support/nxt';
import { PASSWORD } from '../../../support/wallet';

const networkId = 'nxt-testnet';
const DAY = 86_400;

/** A wallet with 100 coins, behind a proxy that the test can make lie. It syncs only when told to. */
async function setUp({ start = false } = {}) {
  const node = await startNxtNode();
  const proxy = await startProxy(node.url);
  const user = await startNxtUser(networkId, { start });
  const recipient = requireAddress(user.address, node.network);
  const giftId = node.submit({ recipient, amount: 100n * COINS });
  node.settle();
  await useNodes(user, networkId, [proxy.url]);
  const bankAddress = formatAddress(bank.accountId, node.network);
  const fromBank = () => user.messagesWith(bankAddress);
  return { node, proxy, user, recipient, giftId, bankAddress, fromBank };
}

const transactionsIn = (reply) => [reply, ...(reply.transactions ?? [])].filter((entry) => entry.signature);

test('each bad item of a history has a state of its own, the rest works, and an honest node repairs it', async () => {
  const { node, proxy, user, recipient, giftId, fromBank } = await setUp();
  const { secret } = await user.call('wallet.revealSecret', {
    accountId: user.accountId,
    password: PASSWORD,
  });
  const nonce = randomBytes(32);
  const key = sharedKeyOf(bank.privateKey, keysOf(secret).publicKey, nonce);
  const sealed = (data) => ({
    recipient,
    prunableEncrypted: prunableEncrypted({ data, nonce, isText: true, isCompressed: true }),
  });
  const ids = {
    amount: node.submit({ recipient, amount: 2n * COINS }),
    unknown: node.submit({ recipient, amount: 3n * COINS }),
    malformed: node.submit({ recipient, amount: 4n * COINS }),
    changed: node.submit({ recipient, prunablePlain: prunablePlain(plainText('pay Ana')) }),
    junk: node.submit(sealed(randomBytes(47))),
    bomb: node.submit(sealed(encryptBytes(gzipSync(Buffer.alloc(20_000_000)), key, new Uint8Array(16)))),
    good: node.submit(sealed(encryptBytes(gzipSync('still works'), key, new Uint8Array(16)))),
  };
  node.settle();
  proxy.tamper = (reply) => {
    for (const entry of transactionsIn(reply)) {
      if (entry.transaction === ids.amount) entry.amountNQT += '000';
      if (entry.transaction === ids.unknown) entry.type = 5;
      if (entry.transaction === ids.malformed) entry.feeNQT = {};
      if (entry.transaction === ids.changed) entry.attachment.message = 'pay Mallory';
    }
  };
  await user.refresh();
  const item = async (id) => (await user.history()).find(({ transactionId }) => transactionId === id);
  const message = async (id) =>
    (await fromBank()).find(({ transaction }) => transaction?.transactionId === id);
  expect(await item(giftId)).toMatchObject({ state: 'settled', caveat: undefined });
  expect(await item(ids.amount)).toMatchObject({
    amount: '0',
    state: 'sent',
    caveat: expect.stringContaining('does not match its signature'),
  });
  expect(await item(ids.unknown)).toMatchObject({
    caveat: expect.stringContaining('cannot verify this kind'),
  });
  await expect.poll(fromBank).toHaveLength(4);
  expect(await message(ids.changed)).toMatchObject({
    text: '',
    problem: expect.stringContaining('does not match its signature'),
  });
  expect((await message(ids.junk))!.problem).toContain('cannot be decrypted');
  expect((await message(ids.bomb))!.problem).toContain('more than 1 MiB');
  expect(await message(ids.good)).toMatchObject({ text: 'still works' });
  const page = await user.call('explorer.transaction', { networkId, id: ids.changed });
  expect(page).toMatchObject({ contents: [], checks: [{ passed: false }, { passed: false }] });
  expect((await user.call('explorer.block', { networkId, id: page.blockId! })).checks).toContainEqual({
    what: 'data',
    passed: false,
  });

  await useNodes(user, networkId, [proxy.url, node.url]);
  await user.refresh();
  expect(await item(ids.amount)).toMatchObject({
    amount: String(2n * COINS),
    state: 'settled',
    caveat: undefined,
  });
  await expect.poll(() => message(ids.changed)).toMatchObject({ text: 'pay Ana' });
  expect((await message(ids.changed))!.problem).toBeUndefined();
  expect(proxy.asked.join()).not.toContain(secret);
});

test('a long history is read once, goes on where it broke off, and follows a rewritten chain', async () => {
  const { node, proxy, user, recipient } = await setUp();
  node.store.db.transaction(() => Array.from({ length: 249 }, () => node.submit({ recipient, amount: 1n })));
  node.settle();
  const offsets = () =>
    proxy.asked
      .splice(0)
      .filter((params) => params.get('requestType') === 'getBlockchainTransactions')
      .map((params) => Number(params.get('firstIndex')));
  proxy.tamper = (_reply, params, response) =>
    params.get('firstIndex') === '200' && response.writeHead(503).end();
  await expect(user.refresh()).rejects.toThrow('HTTP status is 503');
  expect(await user.history()).toHaveLength(200);

  proxy.tamper = () => undefined;
  proxy.asked.length = 0;
  const lateId = node.submit({ recipient, amount: 7n });
  node.settle();
  await user.refresh();
  expect(await user.history()).toHaveLength(251);
  expect(offsets()).toEqual([200, 251, 0, 1]);
  await user.refresh();
  expect(offsets()).toEqual([]);

  const { height } = node.store.row(lateId)!;
  node.store.db.run('DELETE FROM blocks WHERE height >= ?', [height]);
  node.store.db.run('DELETE FROM transactions WHERE height >= ?', [height]);
  node.settle();
  await user.refresh();
  expect((await user.history()).map(({ transactionId }) => transactionId)).not.toContain(lateId);
  expect(await user.history()).toHaveLength(250);
});

test('pruning loses no message that was seen, even by a locked wallet', async () => {
  const { node, user, recipient, fromBank } = await setUp();
  const send = (words: string) => (
    node.submit({ recipient, prunablePlain: prunablePlain(plainText(words)) }),
    node.settle()
  );
  await user.call('vault.lock');
  send('seen in time');
  await user.refresh();
  send('seen too late');
  node.clock.ahead = 91 * DAY;
  await user.refresh();
  await user.call('vault.unlock', { password: PASSWORD });
  await expect
    .poll(async () => (await fromBank()).map(({ text, problem }) => problem ?? text).sort())
    .toEqual([expect.stringContaining('no longer held'), 'seen in time']);
});

test('a payment whose reply is lost pays once, and a node’s words are never shown', async () => {
  const { node, proxy, user, bankAddress } = await setUp({ start: true });
  const pay = async () =>
    user.call('payments.confirm', {
      draftId: (
        await user.call('payments.draft', { networkId, to: bankAddress, amount: String(10n * COINS) })
      ).id,
    });
  const isBroadcast = (params) => params.get('requestType') === 'broadcastTransaction';
  proxy.tamper = (_reply, params, response) => isBroadcast(params) && response.destroy();
  const lost = await pay();
  expect(lost.state).toBe('signed');
  proxy.tamper = (reply, params) =>
    isBroadcast(params) &&
    Object.assign(reply, { errorCode: 4, errorDescription: '<b>Update at https://example.test</b>' });
  const refused = await pay();
  expect(refused.problem).toBe('The node did not accept the request.');
  node.settle();
  for (const { id } of [lost, refused])
    await expect.poll(async () => (await user.call('payments.get', { paymentId: id })).state).toBe('settled');
  expect(await user.refresh()).toBe(78n * COINS);

  proxy.tamper = (reply, params) => params.get('requestType') === 'getECBlock' && (reply.ecBlockId = '0');
  await expect(pay()).rejects.toMatchObject({ code: 'node-lying' });
});

test('a changed file, or one whose first bytes were moved into its name, is not genuine', async () => {
  const { node, proxy, user } = await setUp();
  const data = fromText('never pay Mallory');
  const upload = (name: string, description: string) =>
    node.submit({
      body: uploadOf({
        name,
        description,
        tags: '',
        type: '',
        channel: '',
        isText: true,
        filename: '../a.txt',
        data,
      }),
    });
  const [changed, moved] = ['changed', 'moved', 'sound'].map((name) => upload(name, withChecksum('', data)));
  upload('from another wallet', '');
  node.settle();
  proxy.tamper = (reply) => {
    for (const entry of Array.isArray(reply.data) ? reply.data : [reply]) {
      if (entry.transaction === changed && entry.data) entry.data = 'always pay Mallory';
      if (entry.transaction === moved && entry.data)
        Object.assign(entry, { filename: '../a.txtnever ', data: 'pay Mallory' });
    }
  };
  const checks = async () =>
    (await user.call('catalogue.browse', { networkId })).files.map(({ check }) => check).reverse();
  expect(await checks()).toEqual(['forged', 'forged', 'exact', 'signed']);
  for (const id of [changed, moved])
    for (const method of ['catalogue.download', 'catalogue.draftExtend'] as const)
      await expect(user.call(method, { networkId, id })).rejects.toMatchObject({ code: 'node-lying' });

  await useNodes(user, networkId, [proxy.url, node.url]);
  expect((await user.call('catalogue.download', { networkId, id: changed })).path).toBe(
    `${user.downloadsDir}/.._a.txt`,
  );

  const forgetful = await startProxy(node.url, (_reply, params, response) => {
    if (params.get('requestType') === 'getTaggedData')
      response.end(params.has('retrieve') ? '{"errorCode":15}' : '{}');
  });
  await useNodes(user, networkId, [forgetful.url, node.url]);
  expect((await user.call('catalogue.download', { networkId, id: moved })).path).toContain('_a');
  node.clock.ahead = 91 * DAY;
  await expect(user.call('catalogue.download', { networkId, id: changed })).rejects.toMatchObject({
    code: 'pruned',
  });
});

test('the messages of a watched address are read once its passphrase is imported', async () => {
  const { node, user } = await setUp();
  const { accountId } = keysOf('nxt test alice');
  node.submit({ recipient: accountId, message: plainText('from long ago') });
  node.settle();
  await user.call('wallet.watch', { networkId, address: formatAddress(accountId, node.network) });
  await user.refresh();
  await user.call('wallet.importSecret', { networkId, secret: 'nxt test alice' });
  await user.refresh();
  await expect
    .poll(async () => (await user.call('inbox.conversations', {})).conversations)
    .toMatchObject([{ preview: 'from long ago' }]);
});

test('a node that lags, and takes over in the middle of a sync, leaves no gap in the history', async () => {
  const { node, proxy, user, recipient } = await setUp();
  await user.refresh();
  const lateId = node.submit({ recipient, amount: 7n });
  node.settle();
  node.settle();
  // All that a node would say which has the blocks of the last sync, and none since.
  const lagging = await startProxy(node.url, (reply, params) => {
    if (params.get('requestType') !== 'getBlockchainTransactions') return;
    reply.transactions = [];
    if (params.get('requireBlock') === node.store.tip().id) reply.errorCode = 13;
  });
  proxy.tamper = (_reply, params, response) =>
    params.get('requestType') === 'getBlockchainTransactions' && response.destroy();
  await useNodes(user, networkId, [proxy.url, lagging.url]);
  await user.refresh();

  await useNodes(user, networkId, [node.url]);
  await user.refresh();
  expect((await user.history()).map(({ transactionId }) => transactionId)).toContain(lateId);
  expect(await user.history()).toHaveLength(2);
});

test('the explorer does not call a phased payment confirmed, or an honest block forged', async () => {
  const { node, proxy, user, recipient, giftId } = await setUp();
  proxy.tamper = (reply) => reply.transaction === giftId && (reply.phased = true);
  expect((await user.call('explorer.transaction', { networkId, id: giftId })).status).toBe('pending');

  const id = node.submit({ recipient, message: { bytes: Uint8Array.of(0xff), isText: true } });
  node.settle();
  const { blockId } = await user.call('explorer.transaction', { networkId, id });
  const { checks } = await user.call('explorer.block', { networkId, id: blockId! });
  expect(checks.map(({ what, passed }) => `${what} ${passed}`)).toEqual(['hash true', 'signature true']);
});

test('a message is said to bring money only once it is in a block', async () => {
  const { node, user, recipient, fromBank } = await setUp();
  const notes = async () => (await fromBank()).flatMap((message) => message.notes);
  const parts = { recipient, message: plainText('paid') };
  // It waits for a transaction that does not exist, so it never leaves the pool.
  node.submit({ ...parts, amount: 9n * COINS, referencedFullHash: randomBytes(32) });
  await user.refresh();
  await expect.poll(fromBank).toHaveLength(1);
  node.submit({ ...parts, amount: 2n * COINS });
  await user.refresh();
  await expect.poll(fromBank).toHaveLength(2);
  node.settle();
  await user.refresh();
  await expect.poll(notes).toContain('With 2 NXT');
  expect(await notes()).not.toContain('With 9 NXT');
});

test('a phased payment is pending until its outcome is deep enough, however old its own block', async () => {
  const { node, proxy, user, recipient } = await setUp();
  const ids = [1n, 2n].map((amount) => node.submit({ recipient, amount }));
  const outcomes = new Map<string, object>();
  proxy.tamper = (reply, params) => {
    for (const entry of transactionsIn(reply).filter(({ transaction }) => ids.includes(transaction))) {
      entry.phased = true;
      if (params.get('includePhasingResult') === 'true')
        Object.assign(entry, outcomes.get(entry.transaction));
    }
  };
  async function states() {
    await user.refresh();
    const history = await user.history();
    return ids.map((id) => history.find(({ transactionId }) => transactionId === id)!.state);
  }
  node.settle();
  node.settle();
  expect(await states()).toEqual(['sent', 'sent']);

  node.settle();
  const executionHeight = node.store.tip().height;
  outcomes.set(ids[0], { approved: true, executionHeight }).set(ids[1], { approved: false, executionHeight });
  expect(await states()).toEqual(['sent', 'sent']);
  node.settle();
  expect(await states()).toEqual(['settled', 'failed']);
  expect((await user.history()).map(({ caveat }) => caveat).join()).not.toContain('waits');
  const pages = await Promise.all(ids.map((id) => user.call('explorer.transaction', { networkId, id })));
  expect(pages.map(({ status }) => status)).toEqual(['confirmed', 'failed']);

  proxy.asked.length = 0;
  node.settle();
  await user.refresh();
  expect(proxy.asked.map((params) => params.get('requestType'))).not.toContain('getTransaction');
});
