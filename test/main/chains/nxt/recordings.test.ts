import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ApiError } from '../../../../main/chains/nxt/api/api-error';
import { Params } from '../../../../main/chains/nxt/api/params';
import { replies } from '../../../../main/chains/nxt/client/calls';
import { createClient } from '../../../../main/chains/nxt/client/client';
import { localCall } from '../../../../main/chains/nxt/command/local-calls';
import { refusalOf } from '../../../../main/chains/nxt/client/refusals';
import { BlockHeader } from '../../../../main/chains/nxt/codec/block';
import { fromHex, toHex } from '../../../../main/chains/nxt/codec/bytes';
import { keysOf } from '../../../../main/chains/nxt/codec/keys';
import { decodeTransaction, signTransaction } from '../../../../main/chains/nxt/codec/transaction-bytes';
import { readTransactionJson } from '../../../../main/chains/nxt/codec/transaction-json';
import { answer } from '../../../../main/chains/nxt/practice/answer';
import { forge } from '../../../../main/chains/nxt/practice/forge';
import { admit } from '../../../../main/chains/nxt/practice/pool';
import { serveApi } from '../../../../main/chains/nxt/practice/server';
import { MIGRATIONS, ChainStore } from '../../../../main/chains/nxt/practice/store';
import { openDatabase } from '../../../../main/storage/database';
import { createHttpClient } from '../../../../main/support/network/http-client';
import { tempDir } from '../../../support/core';
import { exchange, networkNamed, nxtExchanges, recorded } from './support';

const network = networkNamed('nxt-testnet');
const DAY = 86_400;

/** Fields that follow from who forged the blocks, or from the node's own name and settings. Only their types are compared. */
const OWN_TO_A_NODE = new Set(
  `block lastBlock previousBlock nextBlock previousBlockHash blockSignature generationSignature generator generatorRS
   generatorPublicKey baseTarget cumulativeDifficulty application maxRollback currentMinRollbackHeight ledgerTrimKeep
   maxPhasingDuration isPhasable isPhasingSafe error errorDescription`.split(/\s+/),
);

function comparable(value, loose = false) {
  if (Array.isArray(value)) return value.map((item) => comparable(item, loose));
  if (value === null || typeof value !== 'object') return loose ? typeof value : value;
  const fields = Object.entries(value).filter(
    ([name]) => !['requestProcessingTime', 'requestFunds'].includes(name),
  );
  return Object.fromEntries(
    fields.map(([name, inner]) => [name, comparable(inner, loose || OWN_TO_A_NODE.has(name))]),
  );
}

/** Where the recording kept only some fields of each entry, the reply is cut down likewise. */
function trimLike(reply, expected) {
  const [name] = Object.keys(expected).filter((key) => Array.isArray(expected[key]));
  const kept = Object.keys(expected[name][0] ?? {});
  return {
    ...reply,
    [name]: reply[name].map((entry) => Object.fromEntries(kept.map((key) => [key, entry[key]]))),
  };
}

const searchParams = (params = {}) =>
  new URLSearchParams(
    Object.entries(params).flatMap(([name, value]) => [value].flat().map((item) => [name, `${item}`])),
  );

async function send(url: string, { method, params, file }) {
  const form = new FormData();
  if (file) {
    searchParams(params).forEach((value, name) => form.append(name, value));
    form.append('file', new Blob([Buffer.from(file.hex, 'hex')]), file.name);
  }
  const response = await (method === 'GET'
    ? fetch(`${url}?${searchParams(params)}`)
    : fetch(url, { method, body: file ? form : searchParams(params) }));
  const body = Buffer.from(await response.arrayBuffer());
  const [contentType, contentDisposition] = ['content-type', 'content-disposition'].map((name) =>
    response.headers.get(name),
  );
  const content = contentDisposition
    ? { contentDisposition, bodyHex: body.toString('hex') }
    : { json: JSON.parse(body.toString()) };
  return { status: response.status, contentType, ...content };
}

/** Our node, on the genesis block, accounts and clock that the real one had. */
async function startOnRecordedChain() {
  const clock = { now: 412553769 };
  const store = new ChainStore(openDatabase(join(tempDir(), 'chain'), MIGRATIONS), network, () => clock.now);
  const genesis = exchange(238).response.json;
  store.addBlock({ height: 0, id: genesis.block, header: BlockHeader.parse(genesis) });
  for (const [name, balance] of Object.entries({ alice: 10n ** 13n, bob: 10n ** 13n, poor: 150_000_000n })) {
    const { accountId, publicKey } = keysOf(`nxt test ${name}`);
    store.changeAccount(accountId, { balance, publicKey: toHex(publicKey) });
  }
  const forgeAt = (time: number) => ((clock.now = time), forge(store));
  for (let height = 1; height <= 11; height++) forgeAt(412553769 + height);
  const server = await serveApi({
    path: '/nxt',
    answer: (...call) => answer(store, ...call),
    onError: console.error,
  });
  const client = createClient({
    http: createHttpClient(),
    network,
    endpoints: () => [server.url],
    checkNodes: false,
  });
  onTestFinished(() => server.close().then(() => store.db.close()));

  const submit = (json) => admit(store, readTransactionJson(json));
  function extendAgain(time: number) {
    const unsigned = readTransactionJson({ ...exchange(230).response.json, timestamp: clock.now });
    admit(store, signTransaction(unsigned, keysOf('nxt test bob'), network));
    forgeAt(time);
  }
  /** What happened on the real chain just before an exchange, without being recorded. */
  const before = {
    37: () => submit(exchange(36).response.json.transactionJSON),
    83: () => forgeAt(412553841),
    86: () => forgeAt(412553901),
    111: () => submit(exchange(110).response.json.transactionJSON),
    128: () => forgeAt(412553961),
    164: () => (clock.now = 412553962),
    173: () => forgeAt(412554022),
    184: () => forgeAt(412554082),
    227: () => forgeAt(412554143),
    229: () => forgeAt(412554203),
    233: () => [412554263, 412554323, 412554383, 412554443, 412554503].forEach(extendAgain),
    247: () =>
      store.db.transaction(() => Array.from({ length: 810 }, (_, count) => forgeAt(412554504 + count))),
    256: () => forgeAt(clock.now + 2 * DAY),
    264: () => forgeAt(420590633),
    287: () => {
      const { ecBlockId, ecBlockHeight } = decodeTransaction(
        fromHex(exchange(287).request.params.transactionBytes),
        network,
      );
      store.db.run('UPDATE blocks SET id = ? WHERE height = ?', [String(ecBlockId), ecBlockHeight]);
    },
    288: () => forgeAt(clock.now + 60),
  };
  const heights = new Map([
    [exchange(14).request.params.requireBlock, 10],
    [exchange(1).response.json.lastBlock, 11],
    [exchange(235).request.params.block, 12],
  ]);
  const ourBlockId = (value) => (heights.has(value) ? store.blockAt(heights.get(value))!.id : value);
  return { url: server.url, client, before, ourBlockId };
}

/** Replies whose values are random, or name a block or a transaction that the recording does not hold. */
const TYPES_ONLY = new Set([97, 98, 100, 110, 234, 244, 245, 253, 254]);
/** The real genesis block holds 73 payments and ours none; and ours does not lift its page limit on a bad range. */
const NOT_COPIED = new Set([238, 255]);

test('the practice node, and the calls that run locally, answer every recorded request as the real node did', async () => {
  const { url, client, before, ourBlockId } = await startOnRecordedChain();

  async function runLocally(params) {
    const given = new Params(searchParams(params), network);
    try {
      const json = await localCall(given)!(given, client);
      // The command broadcasts in a second step, after asking.
      return 'broadcasted' in json ? { ...json, broadcasted: true } : json;
    } catch (error) {
      return (error.code === 'decryption-failed' ? new ApiError('no-message', '') : error).reply;
    }
  }

  expect(nxtExchanges).toHaveLength(288);
  for (const { seq, name, request, response } of nxtExchanges) {
    before[seq]?.();
    if (NOT_COPIED.has(seq)) continue;
    const label = `${seq} ${request.params?.requestType}: ${name}`;
    const params = Object.fromEntries(
      Object.entries(request.params ?? {}).map(([key, value]) => [key, ourBlockId(value)]),
    );
    const { json: expected, trimmed, ...rest } = response;
    const { json, ...ours } = await send(url, { ...request, params });
    expect.soft(ours, label).toEqual(rest);
    if (!expected) continue;
    if (params.secretPhrase) expect.soft(json.errorCode, label).toBe(7);
    const reply = params.secretPhrase
      ? await runLocally(params)
      : /entries/.test(trimmed)
        ? trimLike(json, expected)
        : json;
    if (trimmed === 'attachment.data emptied') reply.attachment.data = '';
    expect
      .soft(comparable(reply, TYPES_ONLY.has(seq)), label)
      .toEqual(comparable(expected, TYPES_ONLY.has(seq)));
    // Ours names the real fault of 182, the wrong genesis account, where the real node blames the signature.
    if (expected.errorCode && seq !== 182)
      expect.soft(refusalOf(reply).code, label).toBe(refusalOf(expected).code);
    if (params.sharedKey && params.requestType !== 'downloadPrunableMessage')
      expect.soft(comparable(await runLocally(params)), label).toEqual(comparable(expected));
  }
});

test('the typed client reads every recorded reply of all four networks', () => {
  const all = [...nxtExchanges, ...['gmd', 'jupiter', 'prizm'].flatMap((id) => recorded(`network-${id}`))];
  const read = new Set(['downloadPrunableMessage', 'downloadTaggedData', 'requestFunds']);
  for (const { request, response } of all) {
    const name = request.params?.requestType;
    if (
      !replies[name] ||
      !response.json ||
      response.json.errorCode ||
      (response.trimmed && name !== 'getConstants')
    )
      continue;
    const parsed = replies[name].parse(response.json);
    expect(Object.values(parsed ?? {}).flat(), name).not.toContain(null);
    read.add(name);
  }
  expect([...read].sort()).toEqual(Object.keys(replies).sort());
});
