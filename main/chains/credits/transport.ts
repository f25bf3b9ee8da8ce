import { connect } from 'node:net';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { HttpError, type HttpClient } from '../../support/network/http-client';
import { pace } from '../../support/pace';
import { badReply, MAX_REPLY_BYTES, REPLY_TIMEOUT_MS, replyTooLarge } from './limits';

/** What every request to a node or a gateway is made with. */
export interface RequestOptions {
  http: HttpClient;
  /** Ends every request, when the network is turned off or the app closes. */
  signal: AbortSignal;
  timeoutMs?: number;
}

const cutShort = (): AppError => badReply(msg('credits.badReply.cutShort'));
const stopped = (): AppError => new AppError('cancelled', msg('credits.error.stopped'));
const timedOut = (timeoutMs: number): AppError =>
  new AppError('node-timeout', msg('credits.error.timedOut', { seconds: timeoutMs / 1000 }));
const unreachable = (cause: unknown): AppError =>
  new AppError('node-unreachable', msg('credits.error.unreachable'), { cause });

/** Sends `request` on a connection of its own, and hands each piece to `read` until that gives a reply. */
export async function exchangeOverSocket<Reply>(
  { host, port }: { host: string; port: number },
  request: Buffer,
  read: (piece: Buffer) => Reply | undefined,
  { signal, timeoutMs = REPLY_TIMEOUT_MS }: Omit<RequestOptions, 'http'>,
): Promise<Reply> {
  if (signal.aborted) throw stopped();
  const socket = connect({ host, port });
  const stop = (): void => void socket.destroy(stopped());
  // One deadline for the whole exchange, so that a reply that trickles for ever ends too.
  const deadline = setTimeout(() => socket.destroy(timedOut(timeoutMs)), timeoutMs);
  signal.addEventListener('abort', stop);
  try {
    socket.write(request);
    // Leaving the loop, by either way, closes the socket.
    for await (const piece of socket as AsyncIterable<Buffer>) {
      const reply = read(piece);
      if (reply) return reply;
      await pace();
    }
    throw cutShort();
  } catch (cause) {
    throw cause instanceof AppError ? cause : unreachable(cause);
  } finally {
    clearTimeout(deadline);
    signal.removeEventListener('abort', stop);
  }
}

export async function postJson(
  url: URL,
  body: string,
  { http, signal, timeoutMs = REPLY_TIMEOUT_MS }: RequestOptions,
): Promise<{ status: number; body: string }> {
  try {
    const reply = await http.request({
      url,
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
      maxBytes: MAX_REPLY_BYTES,
      timeoutMs,
      signal,
    });
    return { status: reply.status, body: new TextDecoder().decode(reply.body) };
  } catch (cause) {
    if (!(cause instanceof HttpError)) throw stopped();
    if (cause.kind === 'timeout') throw timedOut(timeoutMs);
    if (cause.kind === 'too-large') throw replyTooLarge();
    throw cause.kind === 'cut-short' ? cutShort() : unreachable(cause);
  }
}
