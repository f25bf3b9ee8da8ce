import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keysOf } from '../../../main/chains/nxt/codec/keys';
import { prunablePlain, uploadOf } from '../../../main/chains/nxt/codec/transaction';
import { forge } from '../../../main/chains/nxt/practice/forge';
import { runCli } from '../../support/commands';
import { startCore, tempDir } from '../../support/core';
import { readVectors } from '../../support/files';
import { COINS, plainText, startNxtNode, startProxy, useNodes } from '../../support/nxt';
import { saveIn } from '../../support/translations';

const vectors = readVectors('nxt/vectors.json');
const [alice, bob] = ['nxt test alice', 'nxt test bob'];
const hexKey = (passphrase: string) => Buffer.from(keysOf(passphrase).publicKey).toString('hex');

test('calls that need a key or no chain work with no node, on every network', async () => {
  const { call } = await startCore({ start: false });
  const nxt = async (requestType: string, params, networkId?: string) =>
    (await call('nxt.call', { requestType, params: Object.entries(params), networkId })).reply;
  for (const {
    network,
    passphrase,
    unsignedBytes,
    signedBytes,
    signatureHash,
    fullHash,
    id,
  } of vectors.transactions) {
    const unsigned = { unsignedTransactionBytes: unsignedBytes };
    expect(await nxt('signTransaction', { ...unsigned, secretPhrase: passphrase }, network)).toMatchObject({
      transactionBytes: signedBytes,
      transaction: id,
    });
    expect(await nxt('parseTransaction', { transactionBytes: signedBytes }, network)).toMatchObject({
      verify: true,
      fullHash,
    });
    expect(await nxt('calculateFullHash', { ...unsigned, signatureHash })).toEqual({ fullHash });
  }
  const sealed = await nxt('encryptTo', {
    secretPhrase: alice,
    publicKey: hexKey(bob),
    messageToEncrypt: 'Grüße',
  });
  expect(await nxt('decryptFrom', { secretPhrase: bob, publicKey: hexKey(alice), ...sealed })).toEqual({
    decryptedMessage: 'Grüße',
  });
  const [{ passphrase, theirPublicKey, nonce, sharedKey }] = vectors.sharedKeys;
  expect(await nxt('getSharedKey', { secretPhrase: passphrase, publicKey: theirPublicKey, nonce })).toEqual({
    sharedKey,
  });
  await expect(nxt('getBlock', {}, 'nxt')).rejects.toMatchObject({ code: 'network-off' });
});

test('the command asks before it spends, keeps the passphrase, and sends only the request of a read', async () => {
  const node = await startNxtNode();
  const proxy = await startProxy(node.url);
  node.submit({ recipient: keysOf(alice).accountId, amount: 10n * COINS });
  forge(node.store);
  const dir = tempDir();
  const nxt = (args: string[], input?: string, url = proxy.url) =>
    runCli(['nxt', ...args, '--node', url], { input, profile: join(dir, 'profile') });

  expect(await nxt(['getBlock', 'block=12345'])).toMatchObject({
    code: 1,
    result: { error: { code: 'not-found' } },
  });
  expect(proxy.asked.map(String)).toEqual(['requestType=getBlock&block=12345']);

  const upload = [
    'uploadTaggedData',
    'secretPhrase=-',
    `file=${saveIn(dir, 'a=b ✓', 'a.txt')}`,
    '--network',
    'nxt-testnet',
  ];
  const unconfirmed = await nxt(upload, `${alice}\n`);
  expect(unconfirmed).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('On Nxt testnet, this pays a fee of 1 NXT.'),
  });
  expect(node.store.spendable(keysOf(alice).accountId)).toBe(10n * COINS);
  const { result } = await nxt([...upload, '--yes'], `${alice}\n`);
  expect(result.broadcasted).toBe(true);
  forge(node.store);
  await nxt(
    ['downloadTaggedData', `transaction=${result.transaction}`, '--out', join(dir, 'out')],
    undefined,
    node.url,
  );
  expect(readFileSync(join(dir, 'out'), 'utf8')).toBe('a=b ✓');
  const read = ['getTaggedData', `transaction=${result.transaction}`];
  const unchecked = await nxt(read);
  expect(unchecked.stderr).toMatch(/Only the node’s word.*--verify/);
  expect(proxy.asked.at(-1)!.get('requestType')).toBe('getTaggedData');
  expect(await nxt([...read, '--verify'])).toMatchObject({
    code: 0,
    stderr: '',
    result: { data: unchecked.result.data },
  });
  expect(proxy.asked.join()).not.toMatch(/secretPhrase|alice/);

  proxy.tamper = (reply) => (reply.feeNQT = '1');
  expect((await nxt(['getTransaction', `transaction=${result.transaction}`])).result.error.code).toBe(
    'node-lying',
  );
});

test('a call fails where a node’s success would mislead, and verifies an upload as it was signed', async () => {
  const node = await startNxtNode();
  const proxy = await startProxy(node.url);
  const { call } = await startCore({ start: false });
  const nxt = async (requestType: string, params, url = node.url) =>
    (await call('nxt.call', { requestType, params: Object.entries(params), node: url })).reply;
  const labels = { name: 'a note', description: '', tags: '', type: '', channel: '', filename: '' };
  const transaction = node.submit({
    body: uploadOf({ ...labels, isText: true, data: Buffer.from('hello') }),
  });
  forge(node.store);

  const verify = (data: string) => nxt('verifyTaggedData', { transaction, ...labels, data });
  expect(await verify('hello')).toMatchObject({ verify: true, data: 'hello' });
  await expect(verify('hallo')).rejects.toMatchObject({ code: 'hash-mismatch' });
  await expect(nxt('downloadPrunableMessage', { transaction })).rejects.toMatchObject({ code: 'no-message' });

  const blocks = () => nxt('getBlocks', { includeTransactions: 'true' }, proxy.url);
  expect((await blocks()).blocks[0].transactions).toMatchObject([{ transaction }]);
  proxy.tamper = (reply) => (reply.blocks[0].transactions[0].feeNQT = '1');
  await expect(blocks()).rejects.toMatchObject({ code: 'node-lying' });
  proxy.tamper = (reply) => Object.assign(reply.blocks[0].transactions[0], { feeNQT: '1', senderRS: '' });
  await expect(blocks()).rejects.toMatchObject({ code: 'node-lying' });
});

test('files and messages in a reply are held against their signed transactions', async () => {
  const node = await startNxtNode();
  const proxy = await startProxy(node.url);
  const core = await startCore({ start: false });
  await useNodes(core, 'nxt-testnet', [proxy.url]);
  const labels = { name: 'a note', description: '', tags: '', type: '', channel: '', filename: '' };
  const file = node.submit({ body: uploadOf({ ...labels, isText: true, data: Buffer.from('pay Ana') }) });
  const message = node.submit({ recipient: 1n, prunablePlain: prunablePlain(plainText('pay Ana')) });
  forge(node.store);
  const nxt = (requestType: string, params, where: object = { networkId: 'nxt-testnet' }) =>
    core.call('nxt.call', { requestType, params: Object.entries(params), ...where });
  const answering = (requestType: string, change) => (reply, params, response) =>
    params.get('requestType') === requestType && change(reply, response);

  const reads = [
    ['getTaggedData', { transaction: file }, (reply) => (reply.data = 'pay Eve')],
    ['getAllTaggedData', { includeData: 'true' }, (reply) => (reply.data[0].account = '1')],
    ['searchTaggedData', { query: 'note' }, (reply) => (reply.data[0].name = 'a lie')],
    ['getPrunableMessage', { transaction: message }, (reply) => (reply.message = 'pay Eve')],
    ['getPrunableMessage', { transaction: message, secretPhrase: bob }, (reply) => (reply.message = '')],
    ['getAllPrunableMessages', {}, (reply) => (reply.prunableMessages[0].sender = '1')],
    ['readMessage', { transaction: message }, (reply) => (reply.message = 'pay Eve')],
  ] as const;
  for (const [requestType, params, forgery] of reads) {
    proxy.tamper = () => undefined;
    expect((await nxt(requestType, params)).unverified, requestType).toEqual([]);
    proxy.tamper = answering(requestType, forgery);
    for (const where of [undefined, { node: proxy.url, verify: true }])
      await expect(nxt(requestType, params, where), requestType).rejects.toMatchObject({
        code: 'node-lying',
      });
  }

  const downloads = { downloadTaggedData: file, downloadPrunableMessage: message };
  for (const [requestType, transaction] of Object.entries(downloads)) {
    const download = (url: string) => nxt(requestType, { transaction }, { node: url, verify: true });
    expect((await download(node.url)).reply).toEqual({ data: Buffer.from('pay Ana').toString('hex') });
    proxy.tamper = answering(requestType, (_reply, response) =>
      response.writeHead(200, { 'content-disposition': 'attachment' }).end('pay Eve'),
    );
    await expect(download(proxy.url)).rejects.toMatchObject({ code: 'node-lying' });
    proxy.tamper = answering(requestType, (_reply, response) => response.end('{}'));
    await expect(download(proxy.url)).rejects.toMatchObject({ code: 'bad-reply' });
  }

  proxy.tamper = answering('getTransaction', (reply) => (reply.phased = true));
  expect((await nxt('getAllTaggedData', {})).unverified).toEqual([file]);
  await expect(nxt('getAllTaggedData', {}, { networkId: 'nxt-testnet', verify: true })).rejects.toMatchObject(
    {
      code: 'unverifiable',
    },
  );

  const fork = await startNxtNode('gmd');
  fork.submit({ body: uploadOf({ ...labels, isText: true, data: Buffer.from('pay Ana') }) });
  forge(fork.store);
  expect((await nxt('getAllTaggedData', {}, { node: fork.url, verify: true })).reply.data).toHaveLength(1);
});

test('a transaction’s bytes are held against the id that was asked for, with no further request', async () => {
  const node = await startNxtNode('gmd');
  const proxy = await startProxy(node.url);
  const { call } = await startCore({ start: false });
  const labels = { name: 'a note', description: '', tags: '', type: '', channel: '', filename: '' };
  const file = node.submit({ body: uploadOf({ ...labels, isText: true, data: Buffer.from('pay Ana') }) });
  const message = node.submit({ recipient: 1n, prunablePlain: prunablePlain(plainText('pay Ana')) });
  forge(node.store);
  const nxt = (requestType: string, transaction: string, url = proxy.url) =>
    call('nxt.call', { requestType, params: [['transaction', transaction]], node: url });
  const withByte = (hex: string, at: number, byte: string) =>
    hex.slice(0, 2 * at) + byte + hex.slice(2 * at + 2);

  for (const id of [file, message]) expect((await nxt('getTransactionBytes', id)).unverified).toEqual([]);
  expect(proxy.asked).toHaveLength(2);

  const other = (await nxt('getTransactionBytes', message)).reply;
  const forgeries = [
    [file, (reply) => Object.assign(reply, other)],
    [file, (reply) => (reply.transactionBytes = withByte(reply.transactionBytes, 48, 'ff'))],
    [file, (reply) => (reply.unsignedTransactionBytes = withByte(reply.unsignedTransactionBytes, 48, 'ff'))],
    [file, (reply) => (reply.transactionBytes = '0010')],
    [file, (reply) => (reply.prunableAttachmentJSON.data = 'pay Eve')],
    [message, (reply) => (reply.prunableAttachmentJSON.message = 'pay Eve')],
  ] as const;
  for (const [id, forgery] of forgeries) {
    proxy.tamper = forgery;
    await expect(nxt('getTransactionBytes', id), String(forgery)).rejects.toMatchObject({
      code: 'node-lying',
    });
  }
  proxy.tamper = (reply) => (reply.transactionBytes = withByte(reply.transactionBytes, 1, '00'));
  expect((await nxt('getTransactionBytes', file)).unverified).toEqual([file]);

  const genuine = (await nxt('getTransaction', message, node.url)).reply;
  proxy.tamper = (_reply, _params, response) => response.end(JSON.stringify(genuine));
  await expect(nxt('getTransaction', file)).rejects.toMatchObject({ code: 'node-lying' });
});
