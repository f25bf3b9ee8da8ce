import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import { readBody } from '../../../support/read-body';
import { toHex } from '../codec/bytes';
import type { Json } from '../codec/fields';

const MAX_REPLY_MIB = 32;
const MAX_NESTING = 32;
const MAX_WAITS = 8;
const MAX_QUERY_CHARACTERS = 2000;
const SECRET_NAME = /secretPhrase|passphrase|privateKey|sharedKey/i;

export const isSecretName = (name: string): boolean => SECRET_NAME.test(name);

const badReply = (why: string, cause?: unknown): AppError =>
  new AppError('bad-reply', msg('nxt.error.badReply', { reason: why }), { cause });

function isShallow(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return true;
  return levels > 0 && Object.values(value).every((inner) => isShallow(inner, levels - 1));
}

function parseReply(body: Buffer): Json {
  let json: unknown;
  try {
    json = JSON.parse(body.toString());
  } catch (cause) {
    throw badReply(t('nxt.error.notJson'), cause);
  }
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw badReply(t('nxt.error.notAnObject'));
  if (!isShallow(json, MAX_NESTING))
    throw badReply(t('common.error.nestedTooDeep', { maxDepth: MAX_NESTING }));
  return json as Json;
}

function open(endpoint: string, params: URLSearchParams, signal: AbortSignal): Promise<IncomingMessage> {
  const url = new URL(endpoint);
  const form = params.toString();
  const isRead = /^(get|read|search|download)/.test(params.get('requestType') ?? '');
  const method =
    isRead && form.length <= MAX_QUERY_CHARACTERS && !params.has('adminPassword') ? 'GET' : 'POST';
  if (method === 'GET') url.search = [url.search.slice(1), form].filter(Boolean).join('&');
  const headers =
    method === 'POST' ? { 'content-type': 'application/x-www-form-urlencoded; charset=utf-8' } : {};
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(
      url,
      { method, headers, signal },
      resolve,
    );
    request.on('error', (error) => {
      // The node closed a kept connection just as it was taken up again. Every call may be repeated.
      if (request.reusedSocket && errorCode(error) === 'ECONNRESET') resolve(open(endpoint, params, signal));
      else reject(error);
    });
    request.end(method === 'POST' ? form : undefined);
  });
}

async function readReply(response: IncomingMessage, params: URLSearchParams): Promise<Json> {
  if (response.statusCode !== 200)
    throw badReply(t('nxt.error.httpStatus', { status: response.statusCode ?? 0 }));
  const maxBytes = MAX_REPLY_MIB * 2 ** 20;
  const isTooLong = Number(response.headers['content-length']) > maxBytes;
  const body = isTooLong ? undefined : await readBody(response, maxBytes);
  if (!body) throw badReply(t('nxt.error.replyTooLong', { mebibytes: MAX_REPLY_MIB }));
  const isFile = params.get('requestType')?.startsWith('download') && response.headers['content-disposition'];
  return isFile ? { data: toHex(body) } : parseReply(body);
}

/** One request to one node, following no redirect. A download's bytes come back as `{ data: hex }`. */
export async function askNode(
  endpoint: string,
  params: URLSearchParams,
  { signal, timeoutMs }: { signal: AbortSignal; timeoutMs: number },
): Promise<Json> {
  if ([...params.keys()].some(isSecretName))
    throw new AppError('secret-refused', msg('nxt.error.secretNotSent'));
  signal.throwIfAborted();
  const attempt = new AbortController();
  const stop = (): void => attempt.abort();
  let response: IncomingMessage | undefined;
  let [waits, bytesBefore] = [0, 0];
  // A long answer over a slow line gets more time, for as long as it keeps coming.
  const timer = setInterval(() => {
    const bytes = response?.socket?.bytesRead ?? 0;
    if (bytes === bytesBefore || ++waits === MAX_WAITS) stop();
    bytesBefore = bytes;
  }, timeoutMs);
  signal.addEventListener('abort', stop);
  try {
    response = await open(endpoint, params, attempt.signal);
    return await readReply(response, params);
  } catch (cause) {
    const timedOut = attempt.signal.aborted;
    stop();
    signal.throwIfAborted();
    if (cause instanceof AppError) throw cause;
    const { host } = new URL(endpoint);
    if (timedOut) throw new AppError('node-slow', msg('nxt.error.timedOut', { host }));
    if (/CERT|SIGNATURE/.test(errorCode(cause) ?? ''))
      throw new AppError('node-unreachable', msg('nxt.error.badCertificate', { host }), {
        cause,
      });
    throw new AppError('node-unreachable', msg('nxt.error.unreachable', { host }), { cause });
  } finally {
    clearInterval(timer);
    signal.removeEventListener('abort', stop);
  }
}
