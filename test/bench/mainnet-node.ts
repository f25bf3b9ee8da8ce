import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { onTestFinished, vi } from 'vitest';
import { makeCertificate } from '../../main/peers/make-certificate';
import { answerAs, type Habits } from '../support/node-habits';

const random = (bytes: number) => randomBytes(bytes).toString('hex');

/** Strangers' transactions, which make a block about 450 kB of JSON. Call data is mostly padding, as real data is. */
const STRANGERS = Array.from({ length: 200 }, (_, index) => ({
  hash: `0x${random(32)}`,
  from: `0x${random(20)}`,
  to: `0x${random(20)}`,
  r: `0x${random(32)}`,
  s: `0x${random(32)}`,
  v: '0x1',
  yParity: '0x1',
  type: '0x2',
  chainId: '0x1',
  accessList: [],
  blockHash: `0x${'ab'.repeat(32)}`,
  blockNumber: '0x1600000',
  transactionIndex: `0x${index}`,
  nonce: `0x${random(1)}`,
  value: `0x${random(6)}`,
  gas: `0x${random(3)}`,
  gasPrice: `0x${random(4)}`,
  maxFeePerGas: `0x${random(4)}`,
  maxPriorityFeePerGas: `0x${random(4)}`,
  input: `0x${Array.from({ length: 25 }, () => random(10).padStart(64, '0')).join('')}`,
}));

/** About as much as a content delivery network adds to each reply. */
const HEADERS = { 'content-type': 'application/json', 'x-edge': 'e'.repeat(350) };

/** anvil as a public mainnet node would serve it: over TLS, with full blocks, and with a full handshake each time. */
export async function startMainnetNode(anvil: string, habits: Habits & { gzip: boolean }) {
  const key = await makeCertificate({ keyType: 'rsa2048', commonName: 'node' });
  const own = key.slice(key.indexOf('-----BEGIN CERTIFICATE'));
  // Five times over, it is as long as a real chain of certificates. Nobody has signed it.
  vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', '0');
  const node = { port: 0, serving: 0, requests: 0, wholeBlocks: 0, blockBytes: 0 };
  const server = createServer(
    { key, cert: own.repeat(5), keepAliveTimeout: 0 },
    async (incoming, response) => {
      node.serving++;
      node.requests++;
      const request = (await json(incoming)) as Parameters<typeof answerAs>[2];
      const { status = 200, ...reply } = await answerAs(habits, anvil, request);
      const isWhole = request.params[1] === true;
      reply.result?.transactions?.push(...STRANGERS.map((stranger) => (isWhole ? stranger : stranger.hash)));
      const text = JSON.stringify(reply);
      const isPacked = habits.gzip && text.length > 1000;
      const body = isPacked ? gzipSync(text) : Buffer.from(text);
      if (isWhole) [node.wholeBlocks, node.blockBytes] = [node.wholeBlocks + 1, body.length];
      response.writeHead(status, { ...HEADERS, ...(isPacked && { 'content-encoding': 'gzip' }) }).end(body);
      node.serving--;
    },
  );
  server.on('connection', () => server.setTicketKeys(randomBytes(48)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    vi.unstubAllEnvs();
    server.close().closeAllConnections();
  });
  node.port = (server.address() as AddressInfo).port;
  return node;
}
