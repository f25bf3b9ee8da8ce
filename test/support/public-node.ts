import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { connect, type AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';
import { answerAs, type Habits, type Request, type Throttle } from './node-habits';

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
