import { base58 } from '@scure/base';
import { describe, expect, test } from 'vitest';
import {
  amountToUnits,
  coinsToUnits,
  commissionToUnits,
  unitsToCoins,
} from '../../../../main/chains/credits/amounts';
import { parseEndpoint } from '../../../../main/chains/credits/endpoint';
import { createNodeClient, type NodeClient } from '../../../../main/chains/credits/thrift/client';
import { createBinaryReplyReader, encodeBinaryCall } from '../../../../main/chains/credits/thrift/binary';
import { encodeJsonCall } from '../../../../main/chains/credits/thrift/json';
import * as results from '../../../../main/chains/credits/thrift/results';
import { transactionPage } from '../../../../main/chains/credits/views';
import { exchangeOverSocket } from '../../../../main/chains/credits/transport';
import {
  encodeReply,
  hashOf,
  startCreditsNode,
  startHttpServer,
  startSocketServer,
} from '../../../support/credits-node';
import { closedAfterTest, flood, requestOptions, singleBytes, vectors, writeInPieces } from './support';

const binaryVectors = vectors.thrift.filter((vector) => vector.protocol === 'binary');
const named = (name: string) => vectors.thrift.find((vector) => vector.name.startsWith(name));
const clientOf = (address: string, more = {}) =>
  createNodeClient(parseEndpoint(address), { ...requestOptions(), ...more });
const address = (hex: string) => base58.encode(Buffer.from(hex, 'hex'));
const units = (amount) => amount && BigInt(amount.integral) * 10n ** 18n + BigInt(amount.fraction);

const callOf = ({ method, seqid, args }) => ({
  method,
  sequenceId: seqid,
  args: Object.entries<string>(args).map(([name, value]) =>
    name === 'address' ? Buffer.from(value, 'hex') : BigInt(value),
  ),
});

const poolOf = (pool) => ({
  sequence: Number(pool.poolNumber),
  hash: pool.hash,
  time: Number(pool.time),
  previousHash: pool.prevHash,
  transactionCount: pool.transactionsCount,
  writer: pool.writer ? address(pool.writer) : null,
  totalFee: pool.totalFee ? unitsToCoins(units(pool.totalFee)) : null,
  confidants: pool.confidants?.map(address) ?? null,
});
const listOf = (result) => ({ pools: result.pools.map(poolOf), chainLength: result.count ?? null });

const READINGS = {
  PoolListGet: [results.PoolList, listOf],
  PoolListGetStable: [results.PoolList, listOf],
  PoolInfoGet: [results.PoolInfo, (result) => (result.isFound ? poolOf(result.pool) : undefined)],
  SyncStateGet: [results.SyncState, (result) => ({ lastBlock: Number(result.lastBlock) })],
  WalletBalanceGet: [
    results.WalletBalance,
    ({ balance, delegated }) => ({
      units: units(balance),
      delegatedIn: units(delegated?.incoming),
      delegatedOut: units(delegated?.outgoing),
    }),
  ],
  PoolTransactionsGet: [
    results.PoolTransactions,
    (result) =>
      result.transactions.map(({ id, trxn }) => ({
        sequence: Number(id.poolSeq),
        index: id.index,
        source: address(trxn.source),
        target: address(trxn.target),
        units: units(trxn.amount),
        fee: 8740234375000000n,
        time: Number(trxn.timeCreation),
        type: trxn.type,
        data: trxn.userFields && Buffer.from(trxn.userFields, 'hex'),
      })),
  ],
};

describe.each(binaryVectors)('vector: $name', (vector) => {
  test('is asked byte for byte, and read over a socket however the reply is cut', async () => {
    const reply = Buffer.from(vector.reply, 'hex');
    let pieces: Buffer[] = [];
    const requests = new Set();
    const server = await closedAfterTest(
      startSocketServer(
        (request, socket) => requests.add(request.toString('hex')) && writeInPieces(socket, pieces),
      ),
    );
    const [schema, expected] = READINGS[vector.method];
    const inTwo = Array.from({ length: reply.length - 1 }, (_, at) => [
      reply.subarray(0, at + 1),
      reply.subarray(at + 1),
    ]);

    for (pieces of [[reply], singleBytes(reply), ...inTwo]) {
      const read = createBinaryReplyReader();
      let arrivals = 0;
      const counting = (piece: Buffer) => (arrivals++, read(piece));
      const endpoint = { host: '127.0.0.1', port: Number(new URL(server.url).port) };
      const message = await exchangeOverSocket(
        endpoint,
        encodeBinaryCall(callOf(vector)),
        counting,
        requestOptions(),
      );
      const result = () => results.readResult(message, vector.method, schema);
      if (vector.exception) expect(result).toThrow('This Credits node does not offer SyncStateGet.');
      else if (vector.result.status.code !== 0)
        expect(result).toThrow(/^The Credits node refused PoolListGet/);
      else expect(result()).toEqual(expected(vector.result));
      expect(arrivals).toBe(pieces.length);
    }
    expect([...requests]).toEqual([vector.request]);
  });
});

test('the stand-in node encodes as the vectors do', () => {
  // It leaves out delegations and contract calls, which two vectors have.
  const covered = binaryVectors.filter(({ result }) => !result?.delegated && !result?.transactions);
  expect(covered).toHaveLength(binaryVectors.length - 2);
  for (const { method, seqid, result, reply } of covered)
    expect(encodeReply(method, seqid, result).toString('hex')).toBe(reply);
});

test('the JSON protocol reads the same over HTTP, byte by byte', async () => {
  const vector = named('newest block, JSON');
  expect(encodeJsonCall(callOf(vector))).toBe(vector.request);
  const server = await closedAfterTest(
    startHttpServer((_body, _request, response) =>
      writeInPieces(response, singleBytes(Buffer.from(vector.reply))).then(() => response.end()),
    ),
  );
  expect(await clientOf(server.url).newest(0, 1)).toEqual(listOf(vector.result));
});

test('the JSON protocol keeps all 18 decimals', async () => {
  const reply =
    '[1,"WalletBalanceGet",2,1,{"0":{"rec":{"1":{"rec":{"1":{"i8":0}}},"2":{"rec":{"1":{"i32":6},"2":{"i64":155685564545718967}}}}}}]';
  const server = await closedAfterTest(startHttpServer((_body, _request, response) => response.end(reply)));
  expect((await clientOf(server.url).balance(new Uint8Array(32))).units).toBe(6155685564545718967n);
});

test('a long JSON reply is read in a thread, and its data still shows as text', async () => {
  const text = 'rent '.repeat(30_000);
  const key = { str: Buffer.alloc(32, 1).toString('base64') };
  const transaction = {
    1: { rec: { 1: { i64: 7 }, 2: { i32: 0 } } },
    2: { rec: { 2: key, 3: key, 4: { rec: { 1: { i32: 6 }, 2: { i64: 5 } } }, 11: { str: btoa(text) } } },
  };
  const result = { 1: { rec: { 1: { i8: 0 } } }, 2: { lst: ['rec', 1, transaction] } };
  const reply = JSON.stringify([1, 'PoolTransactionsGet', 2, 1, { 0: { rec: result } }]);
  const server = await closedAfterTest(startHttpServer((_body, _request, response) => response.end(reply)));
  const [found] = await clientOf(server.url).transactions(7, 0, 1);
  expect(found.units).toBe(6000000000000000005n);
  expect(transactionPage(found).contents).toMatchObject([{ form: 'text', content: text }]);
  await expect(clientOf(server.url).height()).rejects.toMatchObject({ code: 'bad-reply' });
});

test('amounts, fees and addresses are exact', () => {
  for (const { integral, fraction, decimal } of vectors.amounts) {
    const exact = amountToUnits(BigInt(integral), BigInt(fraction));
    expect(unitsToCoins(exact)).toBe(decimal);
    expect(coinsToUnits(decimal)).toBe(exact);
  }
  for (const { i16, decimal } of vectors.commissions)
    expect(unitsToCoins(commissionToUnits(BigInt(i16)))).toBe(decimal);
  for (const { hex, base58: text } of vectors.addresses) {
    const pool = { 1: Buffer.of(), 2: Buffer.of(), 3: 0n, 4: 0n, 5: 0n, 6: Buffer.from(hex, 'hex') };
    expect(results.PoolInfo.parse({ 2: true, 3: pool })?.writer).toBe(text);
  }
});

describe.each([2020, 2018])('a node of %i', (year) => {
  test('pages past its cap with no gap and no repeat while the chain grows', async () => {
    const node = await closedAfterTest(startCreditsNode({ year, growth: 3 }));
    const { pools } = await clientOf(node.address).newest(10, 250);
    expect(pools.map((pool) => pool.sequence)).toEqual(
      Array.from({ length: 250 }, (_, index) => 290 - index),
    );
  });

  test('stops at the first block, and finds a block and the height', async () => {
    const client = clientOf((await closedAfterTest(startCreditsNode({ year }))).address);
    expect((await client.newest(150, 1000)).pools).toHaveLength(151);
    expect(await client.height()).toBe(300);
    expect((await client.pool(42))?.hash).toBe(hashOf(42));
    expect(await client.pool(301)).toBeUndefined();
  });
});

describe('a bad reply', () => {
  const head = '800100020000000b506f6f6c4c69737447657400000001';
  const ask = (client: NodeClient) => client.newest(0, 2);

  test.each([
    ['a string that claims 2 GB', `${head}0b00017fffffff`, 'reply-too-large'],
    ['a list that claims two billion entries', `${head}0f00010c7fffffff`, 'reply-too-large'],
    ['a method name that claims 2 GB', '800100027fffffff', 'reply-too-large'],
    ['a negative length', `${head}0b0001ffffffff`, 'bad-reply'],
    ['nesting without end', head + '0c0001'.repeat(70), 'bad-reply'],
    ['an unknown type', `${head}630001`, 'bad-reply'],
    ['a web server', Buffer.from('HTTP/1.1 400 Bad Request\r\n').toString('hex'), 'bad-reply'],
    ['no result', `${head}00`, 'bad-reply'],
    ['the answer to another call', named('chain height').reply, 'bad-reply'],
  ])('%s is refused at once, though the socket stays open', async (_name, hex, code) => {
    const server = await closedAfterTest(
      startSocketServer((_request, socket) => socket.write(Buffer.from(hex, 'hex'))),
    );
    await expect(ask(clientOf(server.address))).rejects.toMatchObject({ code });
  });

  test('that is cut short says so', async () => {
    const half = Buffer.from(named('two newest').reply, 'hex').subarray(0, 300);
    const server = await closedAfterTest(startSocketServer((_request, socket) => socket.end(half)));
    await expect(ask(clientOf(server.address))).rejects.toThrow(/cut short/);
  });

  test.each([
    ['small fields', '02000101'.repeat(4096)],
    ['long strings', `0b000100010000${'00'.repeat(65_536)}`],
  ])('that is an endless run of %s ends at the limit', async (_name, filling) => {
    const server = await closedAfterTest(
      startSocketServer((_request, socket) => {
        socket.write(Buffer.from(head, 'hex'));
        flood(socket, Buffer.from(filling, 'hex'));
      }),
    );
    await expect(ask(clientOf(server.address))).rejects.toMatchObject({ code: 'reply-too-large' });
  });

  test('that never comes ends at the deadline, and a closed port says that it cannot be reached', async () => {
    const server = await closedAfterTest(startSocketServer(() => undefined));
    await expect(ask(clientOf(server.address, { timeoutMs: 50 }))).rejects.toMatchObject({
      code: 'node-timeout',
    });
    server.close();
    await expect(ask(clientOf(server.address))).rejects.toMatchObject({ code: 'node-unreachable' });
  });
});
