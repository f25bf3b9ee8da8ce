import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';

interface Request {
  method: string;
  params: ReturnType<typeof JSON.parse>[];
}

export interface Throttle {
  status: number;
  /** Without one, the body is a web page. */
  error?: { code?: number; message: string };
  retryAfter?: number;
}

/** What free public nodes are reported to do. A test may change any of it as it goes. */
export interface Habits {
  /** Logs of older blocks get HTTP 403 and -32602. */
  logsKept?: number;
  /** The most blocks in one `eth_getLogs`. */
  logsRange?: number;
  /** Balances and nonces of older blocks are pruned. */
  statesKept?: number;
  /** No transaction or receipt in a block is found by its id. */
  noIndex?: boolean;
  /** Methods that it does not offer. */
  without?: string[];
  /** How many blocks behind the node is that gets this request. */
  behind?: (request: Request) => number;
  throttle?: (request: Request) => Throttle | undefined | false;
}

const STATE = /^eth_(getBalance|getTransactionCount|getCode|call)$/;
const BY_ID = /^eth_getTransaction(ByHash|Receipt)$/;
const hex = (number: number) => `0x${number.toString(16)}`;
const failure = (code: number, message: string, status = 200) => ({ status, error: { code, message } });

export async function askAnvil(url: string, { method, params }: Request) {
  const body = JSON.stringify({ jsonrpc: '2.0', id: 1, method, params });
  const reply = await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  return reply.json();
}

/** The reply of a node with these habits, made from what a real anvil says. */
export async function answerAs(habits: Habits, anvil: string, request: Request) {
  const { logsKept = Infinity, logsRange = Infinity, statesKept = Infinity } = habits;
  const { method, params } = request;
  const ask = (changed = params) => askAnvil(anvil, { method, params: changed });
  const behind = habits.behind?.(request) ?? 0;
  const head = Number((await askAnvil(anvil, { method: 'eth_blockNumber', params: [] })).result) - behind;
  const heightOf = (tag: string) => (tag.startsWith('0x') ? Number(tag) : head);

  if (habits.without?.includes(method)) return failure(-32601, 'the method does not exist');
  if (method === 'eth_blockNumber') return { result: hex(head) };
  if (method === 'eth_getLogs') {
    const [from, to] = [heightOf(params[0].fromBlock), heightOf(params[0].toBlock)];
    if (head - from > logsKept) return failure(-32602, 'Archive requests require a personal token.', 403);
    if (to - from >= logsRange) return failure(-32005, `range is limited to ${logsRange} blocks`);
    // Like anvil itself, it stops at its own head without a word.
    return from > head ? { result: [] } : ask([{ ...params[0], toBlock: hex(Math.min(to, head)) }]);
  }
  if (STATE.test(method)) {
    const height = heightOf(params[1]);
    if (height > head) return failure(-32000, 'header not found');
    if (head - height > statesKept) return failure(-32000, 'missing trie node');
    return ask(behind > 0 ? [params[0], hex(height)] : params);
  }
  if (/^eth_getBlock(ByNumber|Receipts)$/.test(method))
    return heightOf(params[0]) > head
      ? { result: null }
      : ask([hex(heightOf(params[0])), ...params.slice(1)]);
  const reply = await ask();
  const block = BY_ID.test(method) && reply.result?.blockNumber;
  return block && (habits.noIndex || Number(block) > head) ? { result: null } : reply;
}

function turnAway(response: ServerResponse, { status, error, retryAfter }: Throttle) {
  response.writeHead(status, retryAfter === undefined ? {} : { 'retry-after': retryAfter });
  response.end(error ? JSON.stringify({ jsonrpc: '2.0', id: 1, error }) : '<html>Slow down</html>');
}

/** A free public node in front of a real anvil, until the test ends. */
export async function startPublicNode(anvil: string, habits: Habits = {}) {
  const asked: Request[] = [];
  const server = createServer(async (incoming, response) => {
    try {
      const request = (await json(incoming)) as Request;
      asked.push(request);
      const throttle = habits.throttle?.(request);
      if (throttle) return turnAway(response, throttle);
      const { status = 200, ...reply } = await answerAs(habits, anvil, request);
      response.writeHead(status).end(JSON.stringify({ jsonrpc: '2.0', id: 1, ...reply }));
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const { port } = server.address() as AddressInfo;
  return {
    url: `http://127.0.0.1:${port}`,
    port,
    habits,
    asked,
    /** The heights of the blocks that were fetched with all their transactions. */
    wholeBlocks: () =>
      asked
        .filter(({ method, params }) => method === 'eth_getBlockByNumber' && params[1])
        .map(({ params }) => Number(params[0])),
  };
}

const SLOW_DOOR = `
  const { parentPort, workerData: { port, gate } } = require('node:worker_threads');
  const net = require('node:net');
  const door = net.createServer((near) => {
    const far = net.connect(port, '127.0.0.1');
    near.on('error', () => {}).pipe(far).on('error', () => {}).pipe(near);
  });
  door.listen({ port: 0, host: '127.0.0.1', backlog: 1 }, () => {
    parentPort.postMessage(door.address().port);
    Atomics.wait(gate, 0, 0);
  });`;

/**
 * A way to `port` whose first connection takes a second. Its queue is full until `open`, so Linux drops the first
 * packet, and the caller sends it again after that long.
 */
export async function startSlowDoor(port: number) {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(SLOW_DOOR, { eval: true, workerData: { port, gate } });
  const [doorPort] = await once(worker, 'message');
  const queued = [1, 2].map(() => connect(doorPort, '127.0.0.1').on('error', () => undefined));
  await Promise.all(queued.map((socket) => once(socket, 'connect')));
  function open() {
    Atomics.store(gate, 0, 1);
    Atomics.notify(gate, 0);
  }
  onTestFinished(async () => {
    open();
    for (const socket of queued) socket.destroy();
    await worker.terminate();
  });
  return { port: doorPort as number, open };
}
