import { randomBytes } from 'node:crypto';
import { expect, onTestFinished, test } from 'vitest';
import { broadcast } from '../../../../main/chains/nxt/client/broadcast';
import { createClient, type ClientOptions } from '../../../../main/chains/nxt/client/client';
import { findFault } from '../../../../main/chains/nxt/codec/rules';
import { signTransaction, transactionIdOf } from '../../../../main/chains/nxt/codec/transaction-bytes';
import { nxtNetwork } from '../../../../main/chains/nxt/networks';
import { bank, forge } from '../../../../main/chains/nxt/practice/forge';
import { readStamp, stampMessage } from '../../../../main/chains/nxt/stamps';
import { fetchOutcome } from '../../../../main/chains/nxt/wallet/outcome';
import { createHttpClient } from '../../../../main/support/network/http-client';
import { translate } from '../../../../shared/messages/translate';
import { plainText, startNxtNode, startProxy } from '../../../support/nxt';
import { recorded } from './support';

function connect(networkId: string, endpoints: string[], options: Partial<ClientOptions> = {}) {
  const client = createClient({
    http: createHttpClient(),
    network: nxtNetwork(networkId),
    endpoints: () => endpoints,
    checkNodes: true,
    ...options,
  });
  onTestFinished(client.close);
  return client;
}

/** A transaction that the node has not seen. */
function unsent(node, parts = {}) {
  const model = node.store.read(node.store.row(node.submit({ recipient: 1n, amount: 1n })));
  return signTransaction({ ...model, fee: 10n ** 9n, ...parts }, bank, node.network);
}

test('a node that is down, slow, on another network or no node at all is named as such, and the next is used', async () => {
  const node = await startNxtNode();
  const saying = async (tamper) => (await startProxy(node.url, tamper)).url;
  const faults = [
    ['cannot be reached', await saying((_reply, _params, response) => response.destroy())],
    ['not on Nxt testnet', (await startNxtNode('gmd')).url],
    ['not on Nxt testnet', await saying((reply) => (reply.isTestnet = false))],
    ['still catching up', await saying((reply) => (reply.isDownloading = true))],
    ['not JSON', await saying((_reply, _params, response) => response.end('<html>'))],
    [
      'HTTP status is 302',
      await saying((_reply, _params, response) => response.writeHead(302, { location: node.url }).end()),
    ],
    [
      'nested more than 32',
      await saying((_reply, _params, response) => response.end(`{"a":${'['.repeat(1e5)}${']'.repeat(1e5)}}`)),
    ],
    [
      'longer than 32 MiB',
      await saying((_reply, _params, response) => response.write(Buffer.alloc(33 * 2 ** 20))),
    ],
    [
      'longer than 32 MiB',
      await saying((_reply, _params, response) =>
        response.writeHead(200, { 'content-length': 2 ** 40 }).write('{'),
      ),
    ],
    ['malformed (epochBeginning', await saying((reply) => (reply.epochBeginning = 'soon'))],
  ];
  for (const [words, url] of faults)
    await expect(connect('nxt-testnet', [url]).call('getTime', {})).rejects.toThrow(words);
  const silent = await saying((_reply, _params, response) => response.write('{'));
  await expect(connect('nxt-testnet', [silent], { timeoutMs: 50 }).call('getTime', {})).rejects.toThrow(
    'did not answer in time',
  );

  const first = await startProxy(node.url, (_reply, _params, response) => response.writeHead(500).end());
  const client = connect('nxt-testnet', [first.url, ...faults.map(([, url]) => url), node.url]);
  for (let count = 0; count < 3; count++)
    expect(await client.call('getBlockId', { height: 0 })).toEqual({ block: node.store.blockAt(0)!.id });
  expect(first.asked).toHaveLength(1);
  await expect(client.call('getBlock', { requireLastBlock: '1' })).rejects.toMatchObject({
    code: 'last-block-differs',
  });
  await expect(
    client.raw(new URLSearchParams('requestType=startForging&secretPhrase=x')),
  ).rejects.toMatchObject({ code: 'secret-refused' });
});

test('a call outlasts the handover of the practice node', async () => {
  const node = await startNxtNode('practice-nxt');
  const leaving = await startProxy(node.url, (_reply, _params, response) => response.destroy());
  const client = connect('practice-nxt', [], {
    endpoints: () => [leaving.asked.length > 0 ? node.url : leaving.url],
  });
  expect(await client.call('getBlockId', { height: 0 })).toEqual({ block: node.store.blockAt(0)!.id });
});

test('a node that gets no new blocks is used only when no other answers', async () => {
  const node = await startNxtNode();
  const stalled = await startProxy(node.url, (reply) =>
    Object.assign(reply, { blockchainState: 'DOWNLOADING', block: '1' }),
  );
  const down = await startProxy(node.url, (_reply, _params, response) => response.writeHead(500).end());
  const genesis = (client) => client.call('getBlockId', { height: 0 });
  expect(await genesis(connect('nxt-testnet', [stalled.url, node.url]))).toEqual({
    block: node.store.blockAt(0)!.id,
  });
  const client = connect('nxt-testnet', [stalled.url, down.url]);
  for (let count = 0; count < 3; count++) expect(await genesis(client)).toEqual({ block: '1' });
  expect(down.asked).toHaveLength(1);
});

test('each profile accepts its own network’s recorded node and no other, with that node’s limits', async () => {
  const { url } = await startNxtNode();
  const recordings = { nxt: 'node', gmd: 'network-gmd', jupiter: 'network-jupiter', prizm: 'network-prizm' };
  for (const [id, file] of Object.entries(recordings)) {
    const [status, constants] = recorded(file).map(({ response }) => response.json);
    const real = await startProxy(url, (reply, params) =>
      Object.assign(reply, params.get('requestType') === 'getConstants' ? constants : status),
    );
    for (const asking of Object.keys(recordings)) {
      const outcome = await connect(asking, [real.url], { allowTestnet: true })
        .call('getTime', {})
        .then(
          () => 'accepted',
          ({ code }) => code,
        );
      expect(outcome, `${asking} on ${id}`).toBe(asking === id ? 'accepted' : 'wrong-network');
    }
    const {
      maxArbitraryMessageLength: message,
      maxPrunableMessageLength: prunable,
      maxTaggedDataDataLength: taggedData = 0,
    } = constants;
    expect(nxtNetwork(id).limits).toMatchObject({ message, prunable, taggedData });
  }
});

test('PRIZM is asked one thing at a time, again when busy, and for nothing that it would silently drop', async () => {
  const node = await startNxtNode('prizm');
  const seen = { open: 0, most: 0 };
  const proxy = await startProxy(node.url, async (reply) => {
    seen.most = Math.max(seen.most, ++seen.open);
    await fetch(`${node.url}?requestType=getTime`);
    if (proxy.asked.length === 2) reply.errorCode = 11;
    seen.open--;
  });
  const client = connect('prizm', [proxy.url], { checkNodes: false });
  await Promise.all(Array.from({ length: 5 }, () => client.call('getTime', {})));
  expect([seen.most, proxy.asked.length]).toEqual([1, 6]);
  expect(translate(findFault(unsent(node, { recipient: bank.accountId }), node.network)!.reason)).toContain(
    'sends to itself',
  );
});

test('Jupiter’s long encrypted messages go as JSON', async () => {
  const node = await startNxtNode('jupiter');
  const proxy = await startProxy(node.url);
  const transaction = unsent(node, {
    encrypted: { data: randomBytes(1008), nonce: randomBytes(32), isText: true, isCompressed: false },
  });
  await broadcast(connect('jupiter', [proxy.url], { checkNodes: false }), transaction);
  expect([...proxy.asked[0].keys()]).toEqual(['requestType', 'transactionJSON']);
  expect(node.store.row(transactionIdOf(transaction, node.network))).toBeDefined();
});

const stateOn = async (url: string, transaction) =>
  (
    await fetchOutcome(
      connect('nxt-testnet', [url]),
      transaction,
      transactionIdOf(transaction, nxtNetwork('nxt-testnet')),
    )
  ).state;

test('a payment has expired only when a settled block is past its deadline', async () => {
  const node = await startNxtNode();
  const transaction = unsent(node, { deadline: 1 });
  expect(await stateOn(node.url, transaction)).toBe('unknown');
  node.settle();
  node.clock.ahead = 600;
  forge(node.store);
  expect(await stateOn(node.url, transaction)).toBe('unknown');
  node.settle();
  expect(await stateOn(node.url, transaction)).toBe('expired');
});

test('a node’s silence, or its slow clock, does not end a payment', async () => {
  const node = await startNxtNode();
  const paid = unsent(node, { deadline: 1 });
  await broadcast(connect('nxt-testnet', [node.url]), paid);
  node.settle();
  node.clock.ahead = 600;
  node.settle();
  const silentOn = async (...calls: string[]) =>
    (
      await startProxy(node.url, (reply, params) => {
        if (calls.includes(params.get('requestType')!)) reply.errorCode = 5;
        if (calls.includes('getBlock') && reply.time) reply.time -= 30 * 86_400;
      })
    ).url;
  expect(await stateOn(await silentOn('getTransaction'), paid)).toBe('settled');
  // A month behind, it has neither the payment nor its reference block.
  expect(await stateOn(await silentOn('getTransaction', 'getBlock'), paid)).toBe('unknown');
});

test('a stamp is dated by its block, and nothing else passes for one', async () => {
  const node = await startNxtNode();
  const hash = 'ab'.repeat(32);
  const id = node.submit({ message: stampMessage(hash), timestamp: node.store.now() - 3000 });
  const other = node.submit({ message: plainText(hash) });
  node.settle();
  const client = connect('nxt-testnet', [node.url]);
  const time = node.network.epochMs + node.store.row(id)!.block_time! * 1000;
  expect(await readStamp(client, id)).toMatchObject({ hash, time, final: true });
  for (const wrong of [other, '12345', 'no id']) expect(await readStamp(client, wrong)).toBeUndefined();
  const liar = await startProxy(
    node.url,
    (reply) => reply.attachment && (reply.attachment.message = `satchel-stamp/1 ${'cd'.repeat(32)}`),
  );
  await expect(readStamp(connect('nxt-testnet', [liar.url]), id)).rejects.toMatchObject({
    code: 'node-lying',
  });
});
