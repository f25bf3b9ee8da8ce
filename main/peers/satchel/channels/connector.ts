import { createServer } from 'node:https';
import { isIPv6, type Socket } from 'node:net';
import { connect, createSecureContext, type TLSSocket } from 'node:tls';
import { WebSocket, WebSocketServer } from 'ws';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Certificate } from '../../certificate';
import { deviceIdOf, mutualTls } from '../tls';
import type { Connection } from './channel';
import { MAX_FRAME_BYTES } from './frame';

/** The protocol's version is the path. */
const PATH = '/satchel/1';
const HANDSHAKE_MS = 10_000;
const WEB_SOCKET = { maxPayload: MAX_FRAME_BYTES, perMessageDeflate: false, allowSynchronousEvents: false };

interface Target {
  hosts: string[];
  port: number;
  /** Whom we expect there, if anyone. */
  deviceId?: string;
}

interface ConnectorOptions {
  identity: Certificate;
  admits: (deviceId: string) => boolean;
  onConnection: (connection: Connection) => void;
}

export interface Connector {
  /** Takes a TCP connection that came in. */
  accept(socket: Socket): void;
  /** Tries every host at once, so that a dead address costs nothing. Resolves with who answered. */
  dial(target: Target): Promise<string>;
  /** No channel opens after this, in either direction. */
  close(): void;
}

/** Makes WebSockets over mutual TLS, in both directions. */
export function createConnector({ identity, admits, onConnection }: ConnectorOptions): Connector {
  const secureContext = createSecureContext(mutualTls(identity));
  const dialling = new Set<TLSSocket>();
  const upgrades = new WebSocketServer({ ...WEB_SOCKET, noServer: true, clientTracking: false });
  const server = createServer(
    { ...mutualTls(identity), handshakeTimeout: HANDSHAKE_MS },
    (_request, response) => response.writeHead(404, { connection: 'close' }).end(),
  );
  const deadlines = new WeakMap<object, NodeJS.Timeout>();
  let isClosed = false;
  server.on('secureConnection', (socket) =>
    deadlines.set(socket, setTimeout(() => socket.destroy(), HANDSHAKE_MS).unref()),
  );
  server.on('upgrade', (request, stream, head) => {
    const socket = stream as TLSSocket;
    const deviceId = deviceIdOf(socket);
    socket.on('error', () => socket.destroy());
    if (isClosed) return socket.destroy();
    if (request.url !== PATH) return socket.end('HTTP/1.1 404 Not Found\r\n\r\n');
    if (!deviceId || !admits(deviceId)) return socket.end('HTTP/1.1 403 Forbidden\r\n\r\n');
    upgrades.handleUpgrade(request, socket, head, (webSocket) => {
      clearTimeout(deadlines.get(socket));
      onConnection({ deviceId, webSocket, socket });
    });
  });

  function handshake(socket: TLSSocket, expected: string | undefined): Promise<[TLSSocket, string]> {
    dialling.add(socket);
    return new Promise((resolve, reject) => {
      socket.on('error', reject).on('close', () => reject(new Error('Closed before the handshake ended')));
      socket.on('secureConnect', () => {
        const deviceId = deviceIdOf(socket);
        if (deviceId && deviceId === (expected ?? deviceId)) resolve([socket, deviceId]);
        else socket.destroy();
      });
    });
  }

  function upgrade(socket: TLSSocket, deviceId: string): Promise<void> {
    if (deviceId === identity.fingerprint) throw new AppError('own-address', msg('sharing.error.ownAddress'));
    if (!admits(deviceId)) throw new AppError('not-admitted-here', msg('sharing.error.notAdmittedHere'));
    return new Promise((resolve, reject) => {
      const webSocket = new WebSocket(`wss://satchel${PATH}`, {
        ...WEB_SOCKET,
        createConnection: () => socket,
      });
      webSocket.on('error', reject);
      webSocket.on('unexpected-response', (_request, { statusCode }) =>
        reject(
          statusCode === 403
            ? new AppError('not-admitted', msg('sharing.error.notAdmitted'))
            : new Error('No Satchel'),
        ),
      );
      webSocket.on('open', () => {
        dialling.delete(socket);
        onConnection({ deviceId, webSocket, socket });
        resolve();
      });
    });
  }

  async function dial({ hosts, port, deviceId: expected }: Target): Promise<string> {
    const sockets = hosts.map((host) => connect({ host, port, secureContext, rejectUnauthorized: false }));
    const abandon = (kept?: TLSSocket): void =>
      sockets.forEach((socket) => socket !== kept && dialling.delete(socket) && socket.destroy());
    const timer = setTimeout(abandon, HANDSHAKE_MS);
    try {
      const [socket, deviceId] = await Promise.any(sockets.map((each) => handshake(each, expected)));
      abandon(socket);
      await upgrade(socket, deviceId);
      return deviceId;
    } catch (cause) {
      if (cause instanceof AppError) throw cause;
      const [host = ''] = hosts;
      throw new AppError(
        'unreachable',
        msg('sharing.error.unreachable', { address: `${isIPv6(host) ? `[${host}]` : host}:${port}` }),
        {
          cause,
        },
      );
    } finally {
      clearTimeout(timer);
      abandon();
    }
  }

  return {
    dial,
    accept: (socket) => server.emit('connection', socket.setNoDelay()),
    close() {
      isClosed = true;
      for (const socket of dialling) socket.destroy();
    },
  };
}
