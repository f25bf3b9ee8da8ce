import { randomBytes } from 'node:crypto';
import WebSocket from 'ws';
import { z } from 'zod';
import manifest from '../../../../package.json';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { parseOrFail } from '../../../../shared/parse';
import type { ObyteNetwork } from '../networks';
import { HubRefusal } from './refusal';
import { REPLIES, type Command, type Params, type Reply } from './requests';

/** A hub reads this as a version of its own library, and drops a client that seems old. */
export const LIBRARY_VERSION = '0.4.6';
/** A history of 2,000 units with its proof comes to several megabytes. */
const MAX_FRAME_BYTES = 32 * 1024 * 1024;
const MAX_UNASKED_PER_SECOND = 5000;
const REPLY_MS = 15_000;
const HISTORY_MS = 90_000;
const QUIET_MS = 20_000;

const Tag = z.string().max(44);
const Frame = z.union([
  z.tuple([z.literal('request'), z.object({ command: z.string(), tag: Tag })]),
  z.tuple([z.literal('response'), z.object({ tag: Tag, response: z.unknown().optional() })]),
  z.tuple([z.literal('justsaying'), z.object({ subject: z.string(), body: z.unknown().optional() })]),
]);
const ErrorReply = z.object({ error: z.string() });
const Version = z.object({ alt: z.string() });

interface RequestOptions {
  signal?: AbortSignal;
  timeoutMs?: number;
}

export type Request = <C extends Command>(
  command: C,
  params: Params[C],
  options?: RequestOptions,
) => Promise<Reply<C>>;

export interface HubConnection {
  request: Request;
  /** Any command, and its reply as it came. */
  requestRaw: (command: string, params: unknown, options?: RequestOptions) => Promise<unknown>;
  say: (subject: string, body?: unknown) => void;
  close: () => void;
}

export interface ConnectionOptions {
  url: string;
  network: Pick<ObyteNetwork, 'version' | 'alt'>;
  onPush?: (subject: string, body: unknown) => void;
  /** Once, whoever ended it and even if it never opened. */
  onClose?: (reason: AppError) => void;
  /** How long a reply may take. */
  replyMs?: number;
  /** After this much silence the hub is asked whether it is still there. */
  quietMs?: number;
}

const silent = (): AppError => new AppError('hub-silent', msg('obyte.error.timedOut'));
const garbled = (): AppError => new AppError('bad-reply', msg('obyte.error.notTheProtocol'));

function describeSocketError(cause: Error): AppError {
  return errorCode(cause) === 'WS_ERR_UNSUPPORTED_MESSAGE_LENGTH'
    ? new AppError('reply-too-large', msg('obyte.error.replyTooLarge'))
    : new AppError('hub-unreachable', msg('obyte.error.unreachable'), {
        cause,
      });
}

function parseFrame(data: WebSocket.RawData): z.infer<typeof Frame> | undefined {
  try {
    return Frame.parse(JSON.parse((data as Buffer).toString()));
  } catch {
    return undefined;
  }
}

/** One socket to a hub. It can be used at once: frames wait until it is open. */
export function connectHub(options: ConnectionOptions): HubConnection {
  const { url, network, onPush, onClose, replyMs = REPLY_MS, quietMs = QUIET_MS } = options;
  const socket = new WebSocket(url, { maxPayload: MAX_FRAME_BYTES, handshakeTimeout: replyMs });
  const waiting = new Map<string, (outcome: { response: unknown } | AppError) => void>();
  const unsent: string[] = [];
  let ended: AppError | undefined;
  let unasked = { since: 0, count: 0 };
  let bytesHeard = (): number => 0;

  const quiet = setTimeout(() => void probe(), quietMs);

  async function probe(): Promise<void> {
    const before = bytesHeard();
    try {
      await requestRaw('heartbeat', undefined);
    } catch (error) {
      // On a slow line the answer may be queued behind a long reply that is still coming in.
      if (errorCode(error) === 'hub-silent' && bytesHeard() === before) end(silent());
      else if (!ended) quiet.refresh();
    }
  }

  function end(reason: AppError): void {
    if (ended) return;
    ended = reason;
    clearTimeout(quiet);
    socket.terminate();
    for (const settle of [...waiting.values()]) settle(reason);
    onClose?.(reason);
  }

  function send(type: string, content: object): void {
    const frame = JSON.stringify([type, content]);
    if (socket.readyState === WebSocket.CONNECTING) unsent.push(frame);
    else if (!ended) socket.send(frame);
  }

  function requestRaw(
    command: string,
    params: unknown,
    { signal, timeoutMs }: RequestOptions = {},
  ): Promise<unknown> {
    return new Promise((resolve, reject) => {
      // Random, because a hub remembers the tags of some failed requests for all its clients.
      const tag = randomBytes(32).toString('base64');
      const usualMs = command === 'light/get_history' ? Math.max(replyMs, HISTORY_MS) : replyMs;
      const timer = setTimeout(() => settle(silent()), timeoutMs ?? usualMs);
      const cancel = (): void => settle(new AppError('cancelled', msg('obyte.error.cancelled')));

      function settle(outcome: { response: unknown } | AppError): void {
        clearTimeout(timer);
        signal?.removeEventListener('abort', cancel);
        waiting.delete(tag);
        if (outcome instanceof AppError) return reject(outcome);
        const failure = ErrorReply.safeParse(outcome.response).data;
        if (failure) reject(new HubRefusal(failure.error.slice(0, 500)));
        else resolve(outcome.response);
      }

      if (ended) return settle(ended);
      if (signal?.aborted) return cancel();
      signal?.addEventListener('abort', cancel);
      waiting.set(tag, settle);
      send('request', { command, params, tag });
    });
  }

  function isFlooding(): boolean {
    const now = performance.now();
    if (now - unasked.since > 1000) unasked = { since: now, count: 0 };
    return ++unasked.count > MAX_UNASKED_PER_SECOND;
  }

  function receive(data: WebSocket.RawData): void {
    if (ended) return;
    const frame = parseFrame(data);
    if (!frame) return end(garbled());
    quiet.refresh();
    const [type, content] = frame;
    const settle = type === 'response' && waiting.get(content.tag);
    if (settle) return settle({ response: content.response });
    if (isFlooding()) return end(new AppError('hub-flooding', msg('obyte.error.flooding')));
    if (type === 'request') {
      const { tag, command } = content;
      if (command === 'heartbeat') send('response', { tag });
      else send('response', { tag, response: { error: "I'm light, cannot subscribe you to updates" } });
    } else if (type === 'justsaying') {
      if (content.subject === 'version' && Version.safeParse(content.body).data?.alt !== network.alt)
        return end(new AppError('wrong-network', msg('obyte.error.wrongNetwork')));
      if (content.subject === 'upgrade_required')
        return end(new AppError('upgrade-required', msg('obyte.error.tooOld')));
      onPush?.(content.subject, content.body);
    }
  }

  socket.on('upgrade', (response) => (bytesHeard = () => response.socket.bytesRead));
  socket.on('open', () => unsent.splice(0).forEach((frame) => socket.send(frame)));
  socket.on('message', receive);
  socket.on('error', (error) => end(describeSocketError(error)));
  socket.on('close', () => end(new AppError('hub-dropped', msg('obyte.error.connectionDropped'))));

  const say = (subject: string, body?: unknown): void => send('justsaying', { subject, body });
  say('version', {
    protocol_version: network.version,
    alt: network.alt,
    library: manifest.name,
    library_version: LIBRARY_VERSION,
    program: manifest.name,
    program_version: manifest.version,
  });

  return {
    say,
    requestRaw,
    request: async <C extends Command>(command: C, params: Params[C], requestOptions?: RequestOptions) =>
      parseOrFail(REPLIES[command], await requestRaw(command, params, requestOptions), {
        code: 'bad-reply',
        problem: msg('obyte.error.badReply'),
      }) as Reply<C>,
    close: () => end(new AppError('hub-closed', msg('obyte.error.closed'))),
  };
}
