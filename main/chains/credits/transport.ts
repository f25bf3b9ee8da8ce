import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { connect } from 'node:net';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { t } from '../../../shared/messages/translate';
import { readBody } from '../../support/read-body';
import { badReply, MAX_REPLY_BYTES, REPLY_TIMEOUT_MS, replyTooLarge } from './limits';

export interface Patience {
  /** Ends every request, when the network is turned off or the app closes. */
  signal: AbortSignal;
  timeoutMs?: number;
}

const cutShort = (): AppError => badReply(t('credits.error.cutShort'));

/** One deadline for the whole exchange, so that a reply that trickles for ever ends too. */
async function withDeadline<Result>(
  { signal, timeoutMs = REPLY_TIMEOUT_MS }: Patience,
  exchange: (signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const ending = new AbortController();
  const stop = (): void => ending.abort(new AppError('cancelled', msg('credits.error.stopped')));
  const late = new AppError('node-timeout', msg('credits.error.timedOut', { seconds: timeoutMs / 1000 }));
  const timer = setTimeout(() => ending.abort(late), timeoutMs);
  signal.addEventListener('abort', stop);
  try {
    if (signal.aborted) stop();
    ending.signal.throwIfAborted();
    return await exchange(ending.signal);
  } catch (cause) {
    ending.signal.throwIfAborted();
    if (cause instanceof AppError) throw cause;
    throw new AppError('node-unreachable', msg('credits.error.unreachable'), {
      cause,
    });
  } finally {
    clearTimeout(timer);
    signal.removeEventListener('abort', stop);
  }
}

/** Sends `request` on a connection of its own, and hands each piece to `read` until that gives a reply. */
export function exchangeOverSocket<Reply>(
  { host, port }: { host: string; port: number },
  request: Buffer,
  read: (piece: Buffer) => Reply | undefined,
  patience: Patience,
): Promise<Reply> {
  return withDeadline(patience, async (signal) => {
    const socket = connect({ host, port, signal });
    socket.write(request);
    // Leaving the loop, by either way, closes the socket.
    for await (const piece of socket as AsyncIterable<Buffer>) {
      const reply = read(piece);
      if (reply) return reply;
    }
    throw cutShort();
  });
}

/** Follows no redirect: the user agreed to this server, not to wherever it points. */
export function postJson(
  url: URL,
  body: string,
  patience: Patience,
): Promise<{ status: number; body: string }> {
  return withDeadline(patience, async (signal) => {
    const send = url.protocol === 'https:' ? httpsRequest : httpRequest;
    const request = send(url, {
      method: 'POST',
      headers: { 'Content-Type': 'application/json' },
      agent: false,
      signal,
    });
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) =>
        request.on('response', resolve).on('error', reject).end(body),
      );
      if (Number(response.headers['content-length']) > MAX_REPLY_BYTES) throw replyTooLarge();
      const bytes = await readBody(response, MAX_REPLY_BYTES).catch(() => Promise.reject(cutShort()));
      if (!bytes) throw replyTooLarge();
      return { status: response.statusCode ?? 0, body: new TextDecoder().decode(bytes) };
    } finally {
      request.destroy();
    }
  });
}
