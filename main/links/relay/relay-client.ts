import { randomUUID } from 'node:crypto';
import { sha256 } from '@noble/hashes/sha2.js';
import { base58, hex } from '@scure/base';
import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { HttpError, type HttpClient, type HttpReply } from '../../support/network/http-client';
import { publicKeyOf, sign } from '../wire/keys';

const PAGE = 100;
/** A full page of the largest envelopes, in base64. */
const MAX_REPLY_BYTES = 10_000_000;
const TIMEOUT_MS = 30_000;
const JSON_TYPE = 'application/json';

const Token = z.object({ token: z.string().regex(/^[\x21-\x7e]{1,512}$/) });
const Entry = z.object({
  cursor: z.string().max(256),
  message: z.string(),
  acknowledged: z.boolean().catch(false),
});
const Page = z.object({ entries: z.array(Entry) });

interface RelayRequest {
  method: 'GET' | 'POST';
  path: string;
  contentType: string;
  body: Uint8Array;
}

export interface RelayClient {
  /** Has the relay put envelopes for that key in this wallet's inbox. */
  register(publicKey: string): Promise<void>;
  send(envelope: Uint8Array): Promise<void>;
  inbox(after: string | undefined): Promise<z.infer<typeof Entry>[]>;
  acknowledge(cursors: string[]): Promise<void>;
}

export function authorization(
  request: RelayRequest & { date: string },
  token: string,
  key: Uint8Array,
): string {
  const { method, body, contentType, date, path } = request;
  const lines = [method, body.length > 0 ? base58.encode(sha256(body)) : '', contentType, date, path];
  return `bread ${token}:${base58.encode(sign(Buffer.from(lines.join('\n')), key))}`;
}

function parseReply<Schema extends z.ZodType>(schema: Schema, body: Buffer): z.output<Schema> {
  try {
    return schema.parse(JSON.parse(body.toString()));
  } catch (cause) {
    throw new AppError('bad-relay-reply', msg('links.error.badRelayReply'), { cause });
  }
}

/** The original wallets' relay API. `authKey` throws while the wallet is locked. */
export function createRelayClient(
  http: HttpClient,
  base: string,
  authKey: () => Uint8Array,
  signal: AbortSignal,
): RelayClient {
  const json = (value: unknown): Uint8Array => Buffer.from(JSON.stringify(value));
  let token: string | undefined;

  async function ask({ method, path, contentType, body }: RelayRequest, more = {}): Promise<HttpReply> {
    try {
      return await http.request({
        url: base + path,
        method,
        headers: { 'content-type': contentType, ...more },
        body,
        maxBytes: MAX_REPLY_BYTES,
        timeoutMs: TIMEOUT_MS,
        signal,
      });
    } catch (cause) {
      if (cause instanceof HttpError && cause.kind === 'too-large')
        throw new AppError('bad-relay-reply', msg('links.error.relayReplyTooLarge'));
      throw new AppError('relay-unreachable', msg('links.error.relayUnreachable'), { cause });
    }
  }

  function requireSuccess({ status, body }: HttpReply): Buffer {
    if (status >= 200 && status < 300) return body;
    throw new AppError('relay-refused', msg('links.error.relayRefused', { status }));
  }

  async function fetchToken(): Promise<string> {
    const body = json({ pubKey: base58.encode(hex.decode(publicKeyOf(authKey()))), deviceID: randomUUID() });
    const reply = await ask({ method: 'POST', path: '/token', contentType: JSON_TYPE, body });
    return parseReply(Token, requireSuccess(reply)).token;
  }

  async function signed(request: RelayRequest, mayRetry = true): Promise<Buffer> {
    token ??= await fetchToken();
    const date = new Date().toUTCString();
    const reply = await ask(request, {
      date,
      authorization: authorization({ ...request, date }, token, authKey()),
    });
    if (reply.status !== 401 || !mayRetry) return requireSuccess(reply);
    token = undefined;
    return signed(request, false);
  }

  const post = async (path: string, contentType: string, body: Uint8Array): Promise<void> =>
    void (await signed({ method: 'POST', path, contentType, body }));

  return {
    register: (publicKey) =>
      post('/me/associated-keys', 'text/plain', Buffer.from(base58.encode(hex.decode(publicKey)))),
    send: (envelope) => post('/message', 'application/x-protobuf', envelope),
    acknowledge: (cursors) => post('/ack', JSON_TYPE, json(cursors)),
    async inbox(after) {
      const path = after === undefined ? '/inbox' : `/inbox?after=${encodeURIComponent(after)}&limit=${PAGE}`;
      const reply = await signed({ method: 'GET', path, contentType: JSON_TYPE, body: new Uint8Array() });
      // The first request names no limit. What is left over comes again, after the cursor.
      return parseReply(Page, reply)
        .entries.filter(({ cursor }) => cursor !== after)
        .slice(0, PAGE);
    },
  };
}
