import { unescape } from 'node:querystring';
import { addAbortSignal } from 'node:stream';
import { errorCode } from '../../../shared/errors';
import type { HttpHeaders, HttpTransport, TransportRequest } from './http-transport';
import { readBody } from './read-body';

// Some public nodes refuse a request that names no program. Naming Satchel would tell them more than they need.
const HEADERS = { 'accept-encoding': 'gzip', 'user-agent': 'node' };
const LOOPBACK = /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f\w\w:\w+\])$/;

export interface HttpRequest {
  /** A user name and password in the URL go as basic authentication, unless `headers` has an `authorization`. */
  url: string | URL;
  method: 'GET' | 'POST';
  /** Names are in lower case. */
  headers?: Record<string, string>;
  body?: string | Uint8Array;
  /** The most that the reply's body may hold, once decompressed. */
  maxBytes: number;
  /** For the whole exchange, so that a reply that trickles for ever ends too. */
  timeoutMs: number;
  /** The longest silence. With it, `timeoutMs` can be long enough for a slow link. */
  stallMs?: number;
  signal?: AbortSignal;
}

export interface HttpReply {
  status: number;
  headers: HttpHeaders;
  body: Buffer;
}

/** Says how a request failed. The caller words it, since only the caller knows what the server is to the user. */
export class HttpError extends Error {
  override readonly name = 'HttpError';

  constructor(
    /** Only `certificate` proves that the server did not get the request. */
    readonly kind: 'unreachable' | 'certificate' | 'timeout' | 'cut-short' | 'too-large',
    /** Known if the reply had begun. */
    readonly status?: number,
    options?: ErrorOptions,
  ) {
    super(`HTTP request failed: ${kind}`, options);
  }
}

export interface HttpClient {
  /**
   * Any status is a reply, a redirect too: the user agreed to this server, not to wherever it points. It fails with an
   * `HttpError`, or with the reason of `signal`. A request is sent again if its kept connection turns out to be
   * closed, so it must be safe to repeat.
   */
  request(request: HttpRequest): Promise<HttpReply>;
}

function toTransportRequest(request: HttpRequest, signal: AbortSignal): TransportRequest {
  const url = new URL(request.url);
  const headers: Record<string, string> = { ...HEADERS, ...request.headers };
  if (url.username || url.password) {
    const login = Buffer.from(unescape(`${url.username}:${url.password}`));
    headers.authorization ??= `Basic ${login.toString('base64')}`;
    url.username = url.password = '';
  }
  const body = request.body?.length ? Buffer.from(request.body) : undefined;
  return { url, method: request.method, headers, body, signal };
}

/** Node names the fault in the error's code, and Chromium in its message. */
function isCertificateError(error: unknown): boolean {
  return /CERT|SIGNATURE/.test(errorCode(error) ?? '') || String(error).includes('net::ERR_CERT');
}

/** `hostTransport` carries everything but requests to this computer, which must never reach a proxy. */
export function createHttpClient(hostTransport?: HttpTransport): HttpClient {
  async function transportFor({ hostname }: URL): Promise<HttpTransport> {
    if (hostTransport && !LOOPBACK.test(hostname)) return hostTransport;
    return (await import('./node-http-transport')).nodeTransport;
  }

  return {
    async request(request) {
      const { maxBytes, timeoutMs, stallMs, signal } = request;
      signal?.throwIfAborted();
      const attempt = new AbortController();
      const drop = (): void => attempt.abort();
      const deadline = setTimeout(drop, timeoutMs);
      const stall = stallMs === undefined ? undefined : setTimeout(drop, stallMs);
      signal?.addEventListener('abort', drop);
      let status: number | undefined;
      try {
        const outgoing = toTransportRequest(request, attempt.signal);
        const transport = await transportFor(outgoing.url);
        attempt.signal.throwIfAborted();
        const response = await transport(outgoing);
        status = response.status;
        stall?.refresh();
        // Dropping the request fails the body, perhaps when nothing reads it any more.
        const stream = addAbortSignal(attempt.signal, response.body).on('error', () => undefined);
        const isTooLarge = Number(response.headers['content-length']) > maxBytes;
        const body = isTooLarge ? undefined : await readBody(stream, maxBytes, () => stall?.refresh());
        if (!body) throw new HttpError('too-large', status);
        return { status, headers: response.headers, body };
      } catch (cause) {
        const timedOut = attempt.signal.aborted;
        drop();
        signal?.throwIfAborted();
        if (cause instanceof HttpError) throw cause;
        if (timedOut) throw new HttpError('timeout', status);
        if (status !== undefined) throw new HttpError('cut-short', status, { cause });
        throw new HttpError(isCertificateError(cause) ? 'certificate' : 'unreachable', status, { cause });
      } finally {
        clearTimeout(deadline);
        clearTimeout(stall);
        signal?.removeEventListener('abort', drop);
      }
    },
  };
}
