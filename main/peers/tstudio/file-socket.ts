import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { listenOnTcp } from '../../support/network/tcp-listener';
import { stop } from '../transfers/stops';
import type { Connection } from './connection';

/** What a phone allows, both for the connection and for each read. */
const TIMEOUT_MS = 30_000;

interface Serving {
  open: () => Readable;
  signal: AbortSignal;
  onListening: (port: number) => void;
  onProgress: (bytes: number) => void;
}

async function sendFile(socket: Socket, { open, signal, onProgress }: Serving): Promise<void> {
  const file = open();
  let sent = 0;
  let stalled = false;
  // A receiver has nothing to say, so it may close its half at once.
  socket.allowHalfOpen = true;
  socket.setTimeout(TIMEOUT_MS, () => {
    stalled = !socket.writableFinished;
    socket.destroy();
  });
  const closed = new Promise<boolean>((resolve) => socket.once('close', resolve));
  // A plain close would look like the end of the file, which a phone would then try to import.
  const reset = (): void => void (socket.destroyed || socket.resetAndDestroy());
  signal.addEventListener('abort', reset);
  file.once('error', reset).on('data', (chunk: Buffer) => onProgress((sent += chunk.length)));
  try {
    await pipeline(file, socket.resume());
    // There is no receipt. A clean close is the best sign that the phone read everything.
    if (await closed) throw stop('connection-lost');
  } catch (error) {
    throw stop(stalled ? 'stalled' : 'connection-lost', error);
  } finally {
    signal.removeEventListener('abort', reset);
  }
  signal.throwIfAborted();
}

/** Serves a file once, bare, on a new port, and only to the address of the phone that asked for it. */
export async function serveFile(phone: Connection, serving: Serving): Promise<void> {
  const connected = new EventTarget();
  let taker: Socket | undefined;
  const listener = await listenOnTcp({
    addresses: [phone.localAddress],
    port: 0,
    limits: { total: 8, perAddress: 1 },
    onConnection(socket) {
      if (socket.remoteAddress !== phone.address || taker) return void socket.destroy();
      taker = socket;
      void listener.moveTo([]);
      connected.dispatchEvent(new Event('settled'));
    },
  });
  const timer = setTimeout(() => connected.dispatchEvent(new Event('settled')), TIMEOUT_MS);
  try {
    serving.onListening(listener.port);
    await once(connected, 'settled', { signal: serving.signal });
    if (!taker) throw stop('port-unreachable');
    await sendFile(taker, serving);
  } finally {
    clearTimeout(timer);
    listener.close();
  }
}

/** The file's bytes, always from the address of the control connection. */
export async function openFile(phone: Connection, port: number, signal: AbortSignal): Promise<Socket> {
  const socket = connect({
    host: phone.address,
    port,
    localAddress: phone.localAddress,
    timeout: TIMEOUT_MS,
  });
  socket.on('timeout', () => socket.destroy(stop('stalled'))).on('error', () => undefined);
  try {
    await once(socket, 'connect', { signal });
    return socket;
  } catch (error) {
    socket.destroy();
    throw stop('port-unreachable', error);
  }
}
