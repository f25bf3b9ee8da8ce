import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { readBody } from '../../../support/network/read-body';
import type { PracticeNode } from '../../practice/share';
import { toHex } from '../codec/bytes';
import { Download, type Answer } from './route';

const MAX_BODY_BYTES = 200_000;
const MAX_LISTENERS = 64;

export interface ApiServer extends PracticeNode {
  /** Writes a line to everyone who holds `<url>/changes` open. */
  announce(): void;
}

interface ServerOptions {
  path: string;
  answer: (method: string, values: URLSearchParams) => Promise<Answer>;
  onError: (error: unknown) => void;
}

/** An uploaded file becomes the parameters that say the same. */
async function multipartValues(body: Buffer, contentType: string): Promise<[string, string][]> {
  const form = await new Response(Uint8Array.from(body), {
    headers: { 'content-type': contentType },
  }).formData();
  const file = form.get('file');
  const fields = [...form].filter((field): field is [string, string] => typeof field[1] === 'string');
  if (!file || typeof file === 'string') return fields;
  const data = toHex(new Uint8Array(await file.arrayBuffer()));
  return [['data', data], ['isText', 'false'], ...fields, ['name', file.name], ['filename', file.name]];
}

async function readValues(request: IncomingMessage, url: URL): Promise<URLSearchParams | undefined> {
  const body = await readBody(request, MAX_BODY_BYTES);
  if (!body) return undefined;
  const contentType = request.headers['content-type'] ?? '';
  const posted = contentType.startsWith('multipart/')
    ? await multipartValues(body, contentType).catch(() => [])
    : new URLSearchParams(body.toString());
  return new URLSearchParams([...url.searchParams, ...posted]);
}

export async function serveApi({ path, answer, onError }: ServerOptions): Promise<ApiServer> {
  const listeners = new Set<ServerResponse>();
  const unfinished = new Set<Promise<Answer>>();

  async function handle(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const url = new URL(request.url ?? '', 'http://localhost');
    if (url.pathname === `${path}/changes` && listeners.size < MAX_LISTENERS) {
      listeners.add(response.on('close', () => listeners.delete(response)));
      return response.write('\n');
    }
    if (url.pathname !== path) return response.writeHead(404).end();
    const values = await readValues(request, url);
    if (!values) return response.writeHead(413, { connection: 'close' }).end();
    const answering = answer(request.method ?? 'GET', values);
    unfinished.add(answering);
    const reply = await answering.finally(() => unfinished.delete(answering));
    if (reply instanceof Download)
      return response
        .writeHead(200, { 'content-type': reply.contentType, 'content-disposition': reply.disposition })
        .end(reply.bytes);
    return response.writeHead(200, { 'content-type': 'text/plain;charset=utf-8' }).end(JSON.stringify(reply));
  }

  const server = createServer((request, response) => {
    handle(request, response).catch((error: unknown) => {
      if (request.complete) onError(error);
      response.destroy();
    });
  });
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => sockets.add(socket.on('close', () => sockets.delete(socket))));
  // On a busy computer, closing an idle connection would race with the next request on it.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${path}`,
    announce: () => listeners.forEach((listener) => listener.write('\n')),
    async close() {
      const closed = once(server.close(), 'close');
      for (const socket of sockets) socket.destroy();
      await closed;
      // An answer between two slices still needs the store, which is closed next.
      await Promise.allSettled(unfinished);
    },
  };
}
