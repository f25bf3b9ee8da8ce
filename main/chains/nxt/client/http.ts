import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import {
  HttpError,
  type HttpClient,
  type HttpReply,
  type HttpRequest,
} from '../../../support/network/http-client';
import { toHex } from '../codec/bytes';
import type { Json } from '../codec/fields';

const MAX_REPLY_MIB = 32;
const MAX_NESTING = 32;
/** A long answer over a slow line gets this many times the timeout, for as long as it keeps coming. */
const SLOW_LINE_FACTOR = 8;
const MAX_QUERY_CHARACTERS = 2000;
const SECRET_NAME = /secretPhrase|passphrase|privateKey|sharedKey/i;

export const isSecretName = (name: string): boolean => SECRET_NAME.test(name);

const badReply = (reason: Text, cause?: unknown): AppError => new AppError('bad-reply', reason, { cause });
const badStatus = (status: number): AppError => badReply(msg('nxt.badReply.httpStatus', { status }));

function isShallow(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return levels > 0 && Object.values(value).every((inner) => isShallow(inner, levels - 1));
}

function parseReply(body: Buffer): Json {
  let json: unknown;
  try {
    json = JSON.parse(body.toString());
  } catch (cause) {
    throw badReply(msg('nxt.badReply.notJson'), cause);
  }
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw badReply(msg('nxt.badReply.notAnObject'));
  if (!isShallow(json, MAX_NESTING)) throw badReply(msg('nxt.badReply.tooDeep', { maxDepth: MAX_NESTING }));
  return json as Json;
}

function requestFor(
  endpoint: string,
  params: URLSearchParams,
): Pick<HttpRequest, 'url' | 'method' | 'headers' | 'body'> {
  const url = new URL(endpoint);
  const form = params.toString();
  const isRead = /^(get|read|search|download)/.test(params.get('requestType') ?? '');
  if (isRead && form.length <= MAX_QUERY_CHARACTERS && !params.has('adminPassword')) {
    url.search = [url.search.slice(1), form].filter(Boolean).join('&');
    return { url, method: 'GET' };
  }
  const headers = { 'content-type': 'application/x-www-form-urlencoded; charset=utf-8' };
  return { url, method: 'POST', headers, body: form };
}

function readReply({ status, headers, body }: HttpReply, params: URLSearchParams): Json {
  if (status !== 200) throw badStatus(status);
  const isFile = params.get('requestType')?.startsWith('download') && headers['content-disposition'];
  return isFile ? { data: toHex(body) } : parseReply(body);
}

function failureOf(cause: HttpError, host: string): AppError {
  if (cause.status !== undefined && cause.status !== 200) return badStatus(cause.status);
  switch (cause.kind) {
    case 'too-large':
      return badReply(msg('nxt.badReply.tooLong', { mebibytes: MAX_REPLY_MIB }));
    case 'timeout':
      return new AppError('node-slow', msg('nxt.error.timedOut', { host }));
    case 'certificate':
      return new AppError('node-unreachable', msg('nxt.error.badCertificate', { host }), { cause });
    case 'unreachable':
    case 'cut-short':
      return new AppError('node-unreachable', msg('nxt.error.unreachable', { host }), { cause });
  }
}

/** One request to one node. Every call of the API may be repeated. A download's bytes come back as `{ data: hex }`. */
export async function askNode(
  http: HttpClient,
  endpoint: string,
  params: URLSearchParams,
  { signal, timeoutMs }: { signal: AbortSignal; timeoutMs: number },
): Promise<Json> {
  if ([...params.keys()].some(isSecretName))
    throw new AppError('secret-refused', msg('nxt.error.secretNotSent'));
  try {
    const reply = await http.request({
      ...requestFor(endpoint, params),
      maxBytes: MAX_REPLY_MIB * 2 ** 20,
      stallMs: timeoutMs,
      timeoutMs: SLOW_LINE_FACTOR * timeoutMs,
      signal,
    });
    return readReply(reply, params);
  } catch (error) {
    throw error instanceof HttpError ? failureOf(error, new URL(endpoint).host) : error;
  }
}
