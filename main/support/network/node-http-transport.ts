import { Agent as HttpAgent, request as httpRequest, type IncomingMessage } from 'node:http';
import { Agent as HttpsAgent, request as httpsRequest } from 'node:https';
import { pipeline, type Readable } from 'node:stream';
import { constants, createGunzip } from 'node:zlib';
import { errorCode } from '../../../shared/errors';
import type { HttpTransport } from './http-transport';

// `fetch` drops a connection after four seconds, and a new TLS handshake costs as much as a wallet's whole refresh.
// TCP's own probes, by default one a second, would cost more still, so they never come due.
const KEEP_ALIVE = { keepAlive: true, timeout: 45_000, keepAliveMsecs: 60_000 };
const agents = { http: new HttpAgent(KEEP_ALIVE), https: new HttpsAgent(KEEP_ALIVE) };

function decompress(response: IncomingMessage): Readable {
  if (response.headers['content-encoding'] !== 'gzip') return response;
  // Some servers call an empty body gzip. HTTP's own framing tells when a body is cut short.
  const gunzip = createGunzip({ finishFlush: constants.Z_SYNC_FLUSH });
  // A failure destroys `gunzip` too, so its reader hears of it.
  return pipeline(response, gunzip, () => undefined);
}

/** Goes direct, and trusts Node's own list of authorities. */
export const nodeTransport: HttpTransport = (given) =>
  new Promise((resolve, reject) => {
    const { url, body, ...options } = given;
    const request =
      url.protocol === 'https:'
        ? httpsRequest(url, { ...options, agent: agents.https })
        : httpRequest(url, { ...options, agent: agents.http });
    let isAnswered = false;
    request.on('response', (response) => {
      isAnswered = true;
      resolve({ status: response.statusCode ?? 0, headers: response.headers, body: decompress(response) });
    });
    request.on('error', (error) => {
      // The server closed a kept connection just as it was used again.
      const wasStale = !isAnswered && request.reusedSocket && errorCode(error) === 'ECONNRESET';
      if (wasStale) resolve(nodeTransport(given));
      else reject(error);
    });
    request.end(body);
  });
