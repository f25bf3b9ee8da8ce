import { once } from 'node:events';
import type { Server, Socket } from 'node:net';
import { connect, createServer } from 'node:tls';
import type { Certificate } from '../../../main/peers/certificate';
import { deviceIdOf, mutualTls } from '../../../main/peers/satchel/tls';

// Any user of a Windows computer can see a pipe's name, or make a pipe of that name. So both ends speak TLS with
// one key, which only the profile's folder holds. Whoever relays between them learns nothing and can add nothing.

const HANDSHAKE_MS = 30_000;

/** A server that hands `accept` only the clients that hold `key`. */
export function createProvenServer(key: Certificate, accept: (socket: Socket) => void): Server {
  return createServer({ ...mutualTls(key), handshakeTimeout: HANDSHAKE_MS }, (socket) => {
    if (deviceIdOf(socket) === key.fingerprint) accept(socket);
    else socket.destroy();
  }).on('tlsClientError', (_, socket) => socket.destroy());
}

/** Gives the connection once the server has proved that it holds `key`, and nothing if it does not. */
export async function connectProven(path: string, key: Certificate): Promise<Socket | undefined> {
  const socket = connect({ ...mutualTls(key), path }).on('error', () => socket.destroy());
  const isSecure = await once(socket, 'secureConnect', { signal: AbortSignal.timeout(HANDSHAKE_MS) }).then(
    () => true,
    () => false,
  );
  if (isSecure && deviceIdOf(socket) === key.fingerprint) return socket;
  socket.destroy();
  return undefined;
}
