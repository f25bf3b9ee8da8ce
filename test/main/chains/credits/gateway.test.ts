import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { getBlocksUrl, parseEndpoint } from '../../../../main/chains/credits/endpoint';
import { getBlocks } from '../../../../main/chains/credits/gateway/client';
import { BlocksRequest } from '../../../../shared/contract/credits';
import {
  gatewayBlock,
  gatewayRange,
  PAYEE_ADDRESS,
  PAYER_ADDRESS,
  startCreditsGateway,
  UNSIGNED_BLOCK,
} from '../../../support/credits-gateway';
import { BUSY_BLOCK, hashOf, startHttpServer, timeOf } from '../../../support/credits-node';
import { outsideFiles } from '../../../support/files';
import { closedAfterTest, flood, requestOptions, singleBytes, vectors, writeInPieces } from './support';

const ask = (server: { url: string }, request: object, more = {}) =>
  getBlocks(parseEndpoint(server.url), BlocksRequest.parse(request), { ...requestOptions(), ...more });
const range = (BeginSequence: number, EndSequence: number) => ({ BeginSequence, EndSequence });
const sequences = ({ blocks }) => blocks.map((block) => block.sequence);
const run = (first: number, last: number) =>
  Array.from({ length: Math.abs(last - first) + 1 }, (_, index) => first + Math.sign(last - first) * index);

const replaying = (body: string, status = 200) =>
  closedAfterTest(
    startHttpServer((_body, _request, response) =>
      writeInPieces(response.writeHead(status), singleBytes(Buffer.from(body))).then(() => response.end()),
    ),
  );

test('the stand-in gateway reads ranges as the vectors do', () => {
  for (const { first, last, count, ...bounds } of vectors.rest.ranges) {
    expect(gatewayRange(bounds)).toEqual(run(first, last));
    expect(gatewayRange(bounds)).toHaveLength(count);
  }
});

describe.each([true, false])('a gateway whose replies are wrapped: %s', (wraps) => {
  test('gives each range of the vectors, and all of one that passes its cap', async () => {
    const gateway = await closedAfterTest(startCreditsGateway({ wraps, height: 1000 }));
    for (const { first, last, BeginSequence, EndSequence } of vectors.rest.ranges) {
      const uncapped = { '1,500': 499, '500,1': 2 }[`${BeginSequence},${EndSequence}`] ?? last;
      const result = await ask(gateway, { BeginSequence, EndSequence });
      expect(sequences(result)).toEqual(run(first, uncapped));
      expect(result.missingFrom).toBeNull();
    }
  });

  test('names a range past the chain’s end', async () => {
    const gateway = await closedAfterTest(startCreditsGateway({ wraps }));
    await expect(ask(gateway, range(400, 410))).rejects.toThrow(
      /blocks 400 to 409: that goes past the chain’s end/,
    );
  });
});

test('an older gateway’s list that stops early is kept, and says where', async () => {
  const result = await ask(await closedAfterTest(startCreditsGateway({ wraps: false })), range(150, 900));
  expect(sequences(result)).toEqual(run(150, 300));
  expect(result.missingFrom).toBe(301);
});

test('every flag reaches the gateway, and every part comes back', async () => {
  const gateway = await closedAfterTest(startCreditsGateway());
  const flags = {
    Transactions: true,
    ConsensusInfo: true,
    ContractsApproval: true,
    Signatures: true,
    Hashes: true,
  };
  const { blocks } = await ask(gateway, { ...range(7, 7), ...flags, NetworkAlias: 'TestNet' });
  expect(gateway.requests).toEqual([{ ...range(7, 7), ...flags, NetworkAlias: 'TestNet' }]);
  const signature = 'ab'.repeat(64);
  expect(blocks[0]).toMatchObject({
    hash: hashOf(7),
    previousHash: hashOf(6),
    time: timeOf(7),
    trustedNodes: [{ id: PAYER_ADDRESS, signature }],
    trustedApproval: [{ index: 0, signature }],
    contractsApproval: [{ key: PAYEE_ADDRESS, callSequence: '3', signatures: [{ index: 1, signature }] }],
  });
  expect(blocks[0].transactions?.[12]).toMatchObject({
    sum: '12.500000000000000001',
    source: PAYER_ADDRESS,
    signature,
  });
});

test('not asked for, missing and all zero stay three different things', async () => {
  const gateway = await closedAfterTest(startCreditsGateway());
  const off = await ask(gateway, { Hashes: false });
  expect(off.blocks[0]).toMatchObject({
    hash: '',
    previousHash: '',
    transactions: [],
    contractsApproval: null,
  });
  expect(off.asked.Transactions).toBe(false);
  expect((await ask(gateway, {})).blocks[0].previousHash).toBeNull();
  const zeroed = await replaying(
    JSON.stringify([{ ...gatewayBlock(0, {}), PreviousHash: 'null', Transactions: null }]),
  );
  expect((await ask(zeroed, {})).blocks[0]).toMatchObject({
    previousHash: '0'.repeat(64),
    transactions: null,
  });
});

test('a block that a trusted node did not sign is read by turning all five flags on', async () => {
  const gateway = await closedAfterTest(startCreditsGateway());
  const result = await ask(gateway, { BeginSequence: UNSIGNED_BLOCK, ConsensusInfo: true, Signatures: true });
  expect(result.blocks[0].trustedNodes).toEqual([{ id: PAYER_ADDRESS, signature: null }]);
  expect(result.asked.Transactions).toBe(true);
});

const outside = outsideFiles('credits/vectors.json');

test.skipIf(!outside)('real replies of March 2020 read, bare and wrapped, byte by byte', async () => {
  const { real, madeUp } = JSON.parse(readFileSync(outside!, 'utf8')).rest;
  for (const body of [real[0].body, madeUp[0].body]) {
    const { blocks } = await ask(await replaying(body), real[0].request);
    expect(blocks).toMatchObject([
      { sequence: 239, hash: '', time: 1553506040123, transactions: [], introducedWallets: null },
    ]);
  }
  const eight = await ask(await replaying(real[1].body), real[1].request);
  expect(sequences(eight)).toEqual(run(30426200, 30426193));
  expect(eight.blocks.flatMap((block) => block.transactions!.map((each) => each.sum))).toEqual(
    JSON.parse(real[1].body).flatMap((block) => block.Transactions.map((each) => each.Sum)),
  );
  expect(Object.keys(gatewayBlock(1, {}))).toEqual(Object.keys(JSON.parse(real[0].body)[0]));
});

test('a reply that is long enough for a thread reads and fails as a short one does', async () => {
  const block = gatewayBlock(BUSY_BLOCK.sequence, { Transactions: true });
  async function read(padding: number, changes = {}) {
    const body = JSON.stringify([{ ...block, ...changes }]) + ' '.repeat(padding);
    const server = await closedAfterTest(startHttpServer((_body, _request, response) => response.end(body)));
    return ask(server, range(block.Sequence, block.Sequence));
  }
  const short = await read(0);
  expect(short.blocks[0].transactions).toHaveLength(BUSY_BLOCK.transactions);
  expect(await read(1_000_000)).toEqual(short);
  await expect(read(1_000_000, { RoundCost: 'much' })).rejects.toMatchObject({
    code: 'bad-reply',
    message: expect.stringContaining('bad field (RoundCost'),
  });
});

describe('a bad reply', () => {
  test.each(vectors.rest.madeUp)('$name: fails in our own words', async ({ body, status }) => {
    const error = await ask(await replaying(body, status), range(5, 5)).catch((caught) => caught);
    expect(error.code).toBe(status === 200 ? 'no-such-block' : 'node-error');
    expect(error.message).not.toContain(JSON.parse(body).message);
  });

  test.each([
    ['half a list', JSON.stringify([gatewayBlock(5, {})]).slice(0, 90), /cut short/],
    ['a web page', '<b>Update at https://example.test</b>', /no list of blocks/],
    ['another block', JSON.stringify([gatewayBlock(6, {})]), /other blocks than were asked for/],
    ['a rounded amount', JSON.stringify([{ ...gatewayBlock(5, {}), RoundCost: 0.1 }]), /RoundCost/],
    ['nesting without end', '['.repeat(200_000), /nested more than 64 deep/],
    ['a million values', `[${'0,'.repeat(1e6)}0]`, /over the limit/],
    [
      'brackets in an error’s text',
      JSON.stringify({ success: true, message: `"${'['.repeat(99)}` }),
      /chain’s end/,
    ],
  ])('%s is refused', async (_name, body, message) => {
    const server = await closedAfterTest(startHttpServer((_body, _request, response) => response.end(body)));
    await expect(ask(server, range(5, 5))).rejects.toThrow(message);
  });

  test.each([
    [
      'claims 2 GB',
      (response) => response.writeHead(200, { 'content-length': 2 ** 31 }).write('['),
      'reply-too-large',
    ],
    ['never ends', (response) => flood(response, Buffer.alloc(65_536, ' ')), 'reply-too-large'],
    ['breaks off', (response) => response.write('[{', () => response.destroy()), 'bad-reply'],
    ['points elsewhere', (response) => response.writeHead(307, { location: '/other' }).end(), 'node-error'],
  ])('one that %s is refused', async (_name, answer, code) => {
    const server = await closedAfterTest(startHttpServer((_body, _request, response) => answer(response)));
    await expect(ask(server, range(5, 5))).rejects.toMatchObject({ code });
  });

  test('one that stalls midway ends at the deadline', async () => {
    const server = await closedAfterTest(startHttpServer((_body, _request, response) => response.write('[')));
    await expect(ask(server, range(5, 5), { timeoutMs: 100 })).rejects.toMatchObject({
      code: 'node-timeout',
    });
  });
});

test('a range above the limit is refused before any request', async () => {
  const gateway = await closedAfterTest(startCreditsGateway());
  await expect(ask(gateway, range(1, 2 ** 40))).rejects.toMatchObject({ code: 'range-too-long' });
  expect(gateway.requests).toEqual([]);
});

test.each([
  'gateway.test:80',
  'http://gateway.test/',
  'http://gateway.test/api',
  'http://gateway.test/api/monitor/getblocks',
])('%s names the same gateway', (text) =>
  expect(getBlocksUrl(parseEndpoint(text)).href).toBe('http://gateway.test/api/Monitor/GetBlocks'),
);
