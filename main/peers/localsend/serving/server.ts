import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { createServer as createTlsServer, type SecureContextOptions } from 'node:tls';
import type { Log } from '../../../storage/log';
import { Refusal } from './refusal';

const HANDSHAKE_MS = 10_000;
const IDLE_MS = 30_000;
/** A reply is lost if the connection is reset while the other side is still writing. */
const DRAIN_MS = 2000;
const TLS_HANDSHAKE_RECORD = 0x16;

interface Answer {
  status: number;
  json?: object;
}

export type Router = (request: IncomingMessage, response: ServerResponse) => Promise<Answer>;

/**
 * Returns what takes each connection. A device that was switched to plain HTTP looks for others on its own
 * scheme, so the one port answers both.
 */
export function createHttpServer(
  credentials: SecureContextOptions,
  route: Router,
  log: Log,
): (socket: Socket) => void {
  function answerFor(error: unknown): Answer {
    if (error instanceof Refusal) return { status: error.status, json: { message: error.message } };
    log.warn('A LocalSend request failed', error);
    return { status: 500, json: { message: 'The receiver had a fault.' } };
  }

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { socket } = request;
    const { status, json } = await route(request, response).catch(answerFor);
    response.statusCode = status;
    if (json) response.setHeader('Content-Type', 'application/json; charset=utf-8');
    response.end(json && JSON.stringify(json));
    request.resume();
    if (!request.complete) setTimeout(() => request.complete || socket.destroy(), DRAIN_MS).unref();
  }

  // An upload may take hours, so only silence ends a request.
  const http = createServer({ requestTimeout: 0, keepAliveTimeout: IDLE_MS }, (request, response) => {
    void respond(request, response);
  }).setTimeout(IDLE_MS);
  // 1.17 has no client certificate, so one is asked for but not demanded.
  const tls = createTlsServer(
    { ...credentials, requestCert: true, rejectUnauthorized: false, handshakeTimeout: HANDSHAKE_MS },
    (socket) => http.emit('connection', socket),
  ).on('tlsClientError', (_, socket) => socket.destroy());

  return (socket) => {
    const silence = setTimeout(() => socket.destroy(), HANDSHAKE_MS).unref();
    socket.setNoDelay().setKeepAlive(true, HANDSHAKE_MS);
    socket.once('data', (first: Buffer) => {
      clearTimeout(silence);
      socket.pause().unshift(first);
      if (first[0] === TLS_HANDSHAKE_RECORD) return void tls.emit('connection', socket);
      http.emit('connection', socket);
      socket.resume();
    });
  };
}
