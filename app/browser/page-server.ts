import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { WebSocketServer } from 'ws';
import type { Core } from '../../main/core';
import { toErrorView } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import { readRendererFile } from '../host/renderer-files';
import { MAX_FRAME_BYTES, serveContract } from '../host/serve-contract';
import type { Admission } from './admission';
import { saveUpload } from './uploads';

interface PageOptions {
  core: Core;
  admission: Admission;
  profileDir: string;
}

function answerText(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(text);
}

async function answer(
  request: IncomingMessage,
  response: ServerResponse,
  { admission, profileDir }: PageOptions,
): Promise<void> {
  const refuse = (): void => answerText(response, 403, t('app.browser.notInvited'));
  if (!admission.isAddressedToUs(request)) return refuse();
  const url = new URL(request.url ?? '/', `http://${request.headers.host}`);

  if (request.method === 'POST' && url.pathname === '/upload') {
    if (!admission.mayCall(request, request.headers['x-satchel-key'])) return refuse();
    return answerText(response, 200, await saveUpload(profileDir, request, url.searchParams));
  }
  const welcome = admission.redeem(url.searchParams.get('token') ?? '');
  if (welcome) return void response.writeHead(303, welcome).end();
  if (!admission.mayRead(request)) return refuse();

  const file = await readRendererFile(url.pathname, `'self' ws://${url.host}`);
  if (file) response.writeHead(200, file.headers).end(file.body);
  else response.writeHead(404).end();
}

/** Serves the window's files and the contract on `server`. Returns the function that stops it. */
export function servePage(server: Server, options: PageOptions): () => void {
  const pages = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });
  server.on('request', (request: IncomingMessage, response: ServerResponse) => {
    answer(request, response, options).catch((error) =>
      answerText(response, 400, toErrorView(error).message),
    );
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    if (options.admission.mayCall(request, request.headers['sec-websocket-protocol'])) {
      pages.handleUpgrade(request, socket, head, (page) => serveContract(page, options.core, 'window'));
    } else {
      socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    }
  });
  return () => {
    for (const page of pages.clients) page.terminate();
  };
}
