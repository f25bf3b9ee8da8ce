import { once } from 'node:events';
import { isDeepStrictEqual } from 'node:util';
import { onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { exchanges, requestsIn } from './recordings';

export const recordedRequests = [
  'requests',
  'history',
  'posting',
  'chat',
  'full-node-requests',
  'request-errors',
]
  .flatMap(exchanges)
  .flatMap(requestsIn);

/** Greets as the real hub did, and answers each request with the first recorded reply to the same one. */
export async function startReplayHub(requests = recordedRequests) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  onTestFinished(() => {
    server.clients.forEach((socket) => socket.terminate());
    server.close();
  });
  const heard = [];
  const greeting = exchanges('handshake')[0].frames.filter(({ dir }) => dir === 'in');
  server.on('connection', (socket) => {
    let subscribed = false;
    socket.on('error', () => socket.terminate());
    for (const { frame } of greeting) socket.send(JSON.stringify(frame));
    socket.on('message', (data) => {
      const [type, content] = JSON.parse(String(data));
      heard.push([type, content]);
      if (type !== 'request') return;
      const { command, params, tag } = content;
      subscribed ||= command === 'subscribe';
      const isForFullNodes = command === 'catchup' || command === 'get_hash_tree';
      const recorded = requests.find(
        (each) =>
          each.command === command &&
          (isForFullNodes && !subscribed
            ? /not subscribed/.test(each.response.error)
            : command === 'subscribe' || isDeepStrictEqual(each.params, params)),
      );
      if (recorded?.answered)
        socket.send(JSON.stringify(['response', { tag, command, response: recorded.response }]));
    });
  });
  const commands = () => heard.filter(([type]) => type === 'request').map(([, { command }]) => command);
  return { url: `ws://127.0.0.1:${server.address().port}`, heard, commands };
}
