import { Agent, request, type ClientRequestArgs, type IncomingMessage } from 'node:http';
import { connect as connectPlain, type Socket } from 'node:net';
import type { Duplex, Readable } from 'node:stream';
import { connect as connectTls, TLSSocket, type SecureContext } from 'node:tls';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { readBody } from '../../support/network/read-body';
import { fingerprintOf } from '../certificate';
import { stop } from '../transfers/stops';
import { API, MAX_DEVICE_BYTES } from './wire';

const CONNECT_MS = 5000;
const STALL_MS = 30_000;

export interface Endpoint {
  address: string;
  port: number;
  protocol: 'https' | 'http';
  /** Lower-case. Left out only to learn who is at an address that the user gave. */
  fingerprint?: string;
}

interface Call {
  query?: Record<string, string | undefined>;
  body?: Buffer | { stream: Readable; size: number; type: string };
  signal: AbortSignal;
  /** Zero while a person decides. */
  stallMs?: number;
  maxReplyBytes?: number;
}

export interface Reply {
  status: number;
  body: Buffer;
  address: string;
  /** Under HTTPS, of the certificate that answered. */
  fingerprint?: string;
}

export interface Client {
  call(route: 'info' | 'register' | 'prepare-upload' | 'upload' | 'cancel', call: Call): Promise<Reply>;
  close(): void;
}

export function peerFingerprint(socket: Socket): string | undefined {
  const der: Buffer | undefined = socket instanceof TLSSocket ? socket.getPeerCertificate()?.raw : undefined;
  return der && fingerprintOf(der);
}

/** Hands a connection to HTTP only once its certificate is the announced one, so nothing is written before. */
class PinningAgent extends Agent {
  readonly connecting = new Set<Socket>();

  constructor(
    private readonly endpoint: Endpoint,
    private readonly secureContext: SecureContext,
  ) {
    super({ keepAlive: true });
  }

  override createConnection(
    _: ClientRequestArgs,
    done?: (error: Error | null, socket: Duplex) => void,
  ): undefined {
    const { address: host, port, protocol, fingerprint } = this.endpoint;
    const isSecure = protocol === 'https';
    // The context holds our certificate, which 1.18 demands of every client.
    const socket = isSecure
      ? connectTls({ host, port, secureContext: this.secureContext, rejectUnauthorized: false })
      : connectPlain({ host, port });
    const timer = setTimeout(() => socket.destroy(), CONNECT_MS);
    const settle = (error: Error | null): void => {
      clearTimeout(timer);
      if (!this.connecting.delete(socket)) return;
      if (error) socket.destroy();
      done?.(error, socket);
    };
    this.connecting.add(socket.setNoDelay().setKeepAlive(true, CONNECT_MS));
    socket
      .on('error', (cause) => settle(stop('device-away', cause)))
      .once('close', () => settle(stop('device-away')));
    socket.once(isSecure ? 'secureConnect' : 'connect', () => {
      const isImpostor = isSecure && fingerprint !== undefined && peerFingerprint(socket) !== fingerprint;
      settle(
        isImpostor ? new AppError('wrong-device', msg('otherApps.localsend.error.wrongCertificate')) : null,
      );
    });
  }
}

function pathOf(route: string, query: Call['query'] = {}): string {
  const given = Object.entries(query).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${encodeURIComponent(value)}`,
  );
  return `${API}/${route}${given.length > 0 ? '?' : ''}${given.join('&')}`;
}

/** No proxy and no redirect: it talks to that one endpoint. Every failure is an `AppError`. */
export function openClient(endpoint: Endpoint, secureContext: SecureContext): Client {
  const agent = new PinningAgent(endpoint, secureContext);

  async function call(route: string, options: Call): Promise<Reply> {
    const {
      query,
      body = Buffer.alloc(0),
      signal,
      stallMs = STALL_MS,
      maxReplyBytes = MAX_DEVICE_BYTES,
    } = options;
    signal.throwIfAborted();
    const [length, type] = Buffer.isBuffer(body) ? [body.length, 'application/json'] : [body.size, body.type];
    const isGet = route === 'info';
    const outgoing = request({
      agent,
      host: endpoint.address,
      port: endpoint.port,
      method: isGet ? 'GET' : 'POST',
      path: pathOf(route, query),
      headers: isGet ? {} : { 'Content-Type': type, 'Content-Length': length },
    });
    let abort = (): void => undefined;
    try {
      return await new Promise<Reply>((resolve, reject) => {
        abort = () => reject(signal.reason instanceof AppError ? signal.reason : stop('no-answer'));
        signal.addEventListener('abort', abort);
        outgoing.setTimeout(stallMs, () => reject(stop('stalled'))).on('error', reject);
        outgoing.once(
          'response',
          (response) => void readReply(response, maxReplyBytes, endpoint.fingerprint).then(resolve, reject),
        );
        if (Buffer.isBuffer(body)) outgoing.end(body);
        else body.stream.on('error', reject).pipe(outgoing);
      });
    } catch (error) {
      outgoing.destroy();
      throw error instanceof AppError ? error : stop('connection-lost', error);
    } finally {
      signal.removeEventListener('abort', abort);
      if (!Buffer.isBuffer(body)) body.stream.destroy();
      // An early answer leaves the rest of the body unsent, and the connection unfit for another call.
      if (!outgoing.writableEnded) outgoing.destroy();
    }
  }

  return {
    call,
    close() {
      for (const socket of agent.connecting) socket.destroy();
      agent.destroy();
    },
  };
}

async function readReply(response: IncomingMessage, maxBytes: number, pinned?: string): Promise<Reply> {
  const { socket, statusCode: status = 0 } = response;
  const origin = { address: socket.remoteAddress ?? '', fingerprint: pinned ?? peerFingerprint(socket) };
  const body = await readBody(response, maxBytes);
  if (!body) throw stop('bad-data');
  return { status, body, ...origin };
}
