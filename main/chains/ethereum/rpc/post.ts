import { Agent as HttpAgent, request as httpRequest, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent, request as httpsRequest } from 'node:https';
import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { errorCode } from '../../../../shared/errors';
import { readBody } from '../../../support/read-body';

const SILENCE_MS = 20_000;
const LONGEST_MS = 120_000;
const MAX_REPLY_BYTES = 16 * 1024 * 1024;

// `fetch` drops a connection after four seconds, and a new TLS handshake costs as much as a whole look at a wallet.
// TCP's own probes, by default one a second, would cost more still, so they never come due.
const KEPT = { keepAlive: true, timeout: 45_000, keepAliveMsecs: 60_000 };
const agents = { http: new HttpAgent(KEPT), https: new HttpsAgent(KEPT) };
const HEADERS = { 'content-type': 'application/json', 'accept-encoding': 'gzip', 'user-agent': 'node' };

export interface HttpReply {
  status: number;
  retryAfter?: string;
  /** Undefined if it is over the limit, packed or unpacked. */
  body: string | undefined;
}

async function readText(response: IncomingMessage): Promise<string | undefined> {
  const bytes = await readBody(response, MAX_REPLY_BYTES);
  if (!bytes) return void response.destroy();
  if (response.headers['content-encoding'] !== 'gzip') return bytes.toString();
  return promisify(gunzip)(bytes, { maxOutputLength: MAX_REPLY_BYTES }).then(String, (error: unknown) => {
    if (errorCode(error) === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw error;
  });
}

/** Follows no redirect: the user agreed to this server, not to wherever it points. */
export function post(url: string, body: string, signal?: AbortSignal): Promise<HttpReply> {
  const options = { method: 'POST', headers: HEADERS, signal };
  const request = /^https:/i.test(url)
    ? httpsRequest(url, { ...options, agent: agents.https, timeout: SILENCE_MS })
    : httpRequest(url, { ...options, agent: agents.http, timeout: SILENCE_MS });
  const giveUp = (): void => void request.destroy(new Error('The server took too long'));
  const deadline = setTimeout(giveUp, LONGEST_MS);
  return new Promise<HttpReply>((resolve, reject) => {
    let answered = false;
    request.on('timeout', giveUp).on('response', (response) => {
      answered = true;
      const head = { status: response.statusCode ?? 0, retryAfter: response.headers['retry-after'] };
      readText(response).then((text) => resolve({ ...head, body: text }), reject);
    });
    request.on('error', (error) => {
      const wasClosedMeanwhile = !answered && request.reusedSocket && errorCode(error) === 'ECONNRESET';
      if (wasClosedMeanwhile) resolve(post(url, body, signal));
      else reject(error);
    });
    request.end(body);
  }).finally(() => clearTimeout(deadline));
}
