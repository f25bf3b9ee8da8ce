import { Readable } from 'node:stream';
import { net, session } from 'electron';
import type { HttpTransport } from '../../main/support/network/http-transport';

/** In memory, and apart from the window's session, which is denied the network. */
const PARTITION = 'satchel-servers';

/** Chromium's network stack, which follows the system's proxy settings and trusts the system's certificates. */
export const netTransport: HttpTransport = ({ url, method, headers, body, signal }) =>
  new Promise((resolve, reject) => {
    const request = net.request({
      url: url.href,
      method,
      // Made by the first request, since a session may search the network for a proxy.
      session: session.fromPartition(PARTITION, { cache: false }),
      credentials: 'omit',
      redirect: 'manual',
      referrerPolicy: 'no-referrer',
    });
    // Chromium would tell the server the user's language.
    for (const [name, value] of Object.entries({ 'accept-language': '*', ...headers }))
      request.setHeader(name, value);
    signal.addEventListener('abort', () => {
      request.abort();
      reject(new Error('The request was dropped'));
    });
    request.on('error', reject);
    request.on('redirect', (status) => resolve({ status, headers: {}, body: Readable.from([]) }));
    request.on('response', (response) => {
      // Electron documents a response as a `Readable`, but does not declare it as one.
      if (response instanceof Readable)
        resolve({ status: response.statusCode, headers: response.headers, body: response });
    });
    request.end(body);
  });
