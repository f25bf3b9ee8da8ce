import { randomUUID } from 'node:crypto';
import type { TLSSocket } from 'node:tls';
import type { WebSocket } from 'ws';
import { AppError, toFailure } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { createRateLimit } from '../../../support/rate-limit';
import { plainAddress } from '../../interfaces';
import { stop } from '../../transfers/stops';
import { MAX_FRAME_BYTES, parseFrame, type Frame } from './frame';

const ANSWER_MS = 30_000;
const BEAT_MS = 5000;
const MAX_SILENT_BEATS = 4;
const GOODBYE_MS = 500;
const FRAMES_PER_SECOND = 500;
const MAX_UNANSWERED = 256;
const MAX_UNSENT_BYTES = 16 << 20;
const BAD_FRAME = 1007;

/** A WebSocket whose other end has proved its device id. */
export interface Connection {
  deviceId: string;
  webSocket: WebSocket;
  socket: TLSSocket;
}

export interface Channel {
  deviceId: string;
  localAddress: string;
  remoteAddress: string;
  request(type: string, context: object): Promise<unknown>;
  /** Returns the function that stops listening. */
  onClose(listener: () => void): () => void;
  /** Gives what has been sent a moment to leave. */
  close(): Promise<void>;
}

type Answer = (channel: Channel, type: string, context: unknown) => Promise<unknown>;

export function openChannel({ deviceId, webSocket, socket }: Connection, answer: Answer): Channel {
  const pending = new Map<string, (reply: Frame | AppError) => void>();
  const closeListeners = new Set<() => void>();
  const rate = createRateLimit({ count: FRAMES_PER_SECOND, perMs: 1000 });
  const closed = new Promise((resolve) => webSocket.once('close', resolve));
  let isClosed = false;
  let unanswered = 0;
  let silentBeats = 0;

  function send(frame: Frame): void {
    const text = JSON.stringify(frame);
    if (Buffer.byteLength(text) > MAX_FRAME_BYTES)
      throw new AppError('too-large', msg('sharing.error.tooLarge'));
    webSocket.send(text);
  }

  async function reply({ request, uuid, context }: Frame): Promise<void> {
    try {
      if (++unanswered > MAX_UNANSWERED) throw new AppError('busy', msg('sharing.error.tooManyRequests'));
      send({ request, uuid, reply: true, context: (await answer(channel, request, context)) ?? {} });
    } catch (error) {
      send({ request, uuid, reply: true, error: toFailure(error).code });
    } finally {
      unanswered--;
    }
  }

  function countFrame(): void {
    silentBeats = 0;
    // The other side asks and does not read the answers.
    if (webSocket.bufferedAmount > MAX_UNSENT_BYTES) return webSocket.terminate();
    if (rate.take() || webSocket.isPaused) return;
    webSocket.pause();
    setTimeout(() => webSocket.resume(), 1000).unref();
  }

  function end(code?: number): Promise<void> {
    if (isClosed) return Promise.resolve();
    isClosed = true;
    clearInterval(heartbeat);
    webSocket.close(code);
    const timer = setTimeout(() => webSocket.terminate(), GOODBYE_MS);
    for (const settle of pending.values()) settle(stop('connection-lost'));
    for (const listener of [...closeListeners]) listener();
    return closed.then(() => clearTimeout(timer));
  }

  // Counted in beats, not by the clock, so that a computer that wakes from sleep asks before it gives up.
  const heartbeat = setInterval(() => {
    if (++silentBeats > MAX_SILENT_BEATS) void end();
    else if (silentBeats > 1) webSocket.ping();
  }, BEAT_MS);

  webSocket.on('ping', countFrame).on('pong', countFrame);
  webSocket.on('error', () => void end()).on('close', () => void end());
  webSocket.on('message', (data: Buffer, isBinary) => {
    if (isClosed) return;
    countFrame();
    const frame = isBinary ? undefined : parseFrame(data.toString());
    if (!frame) void end(BAD_FRAME);
    else if (frame.reply) pending.get(frame.uuid)?.(frame);
    else void reply(frame);
  });

  const channel: Channel = {
    deviceId,
    localAddress: plainAddress(socket.localAddress),
    remoteAddress: plainAddress(socket.remoteAddress),
    request: (request, context) =>
      new Promise((resolve, reject) => {
        if (isClosed) throw stop('connection-lost');
        const uuid = randomUUID();
        send({ request, uuid, context });
        const timer = setTimeout(() => pending.get(uuid)?.(stop('no-answer')), ANSWER_MS);
        pending.set(uuid, (outcome) => {
          clearTimeout(timer);
          pending.delete(uuid);
          if (outcome instanceof AppError) reject(outcome);
          else if (outcome.error)
            reject(new AppError('refused', msg('sharing.error.refused'), { cause: outcome.error }));
          else resolve(outcome.context);
        });
      }),
    onClose(listener) {
      if (isClosed) queueMicrotask(listener);
      closeListeners.add(listener);
      return () => closeListeners.delete(listener);
    },
    close: () => end(),
  };
  return channel;
}
