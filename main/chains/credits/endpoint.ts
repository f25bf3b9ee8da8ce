import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { parseUrl } from '../../support/network/parse-url';

/** Marks a stored URL as a node's Thrift-over-HTTP port, which looks just like a gateway's. */
export const THRIFT_PREFIX = 'thrift+';

export type Endpoint = { kind: 'socket'; host: string; port: number } | { kind: 'http'; url: URL };

export function parseEndpoint(text: string): Endpoint {
  const address = text.trim().replace(/^thrift\+(?=http)/, '');
  const [, host, port] = /^([\w.-]+|\[[\da-f:.]+\]):(\d{1,5})$/i.exec(address) ?? [];
  if (host && Number(port) >= 1 && Number(port) <= 65_535)
    return { kind: 'socket', host: host.replace(/^\[|\]$/g, ''), port: Number(port) };
  const url = parseUrl(address);
  if (url && ['http:', 'https:'].includes(url.protocol)) return { kind: 'http', url };
  throw new AppError('bad-endpoint', msg('credits.error.badEndpoint'));
}

/** Where a gateway takes GetBlocks, however much of that path the user gave. */
export function getBlocksUrl(endpoint: Endpoint): URL {
  const url =
    endpoint.kind === 'http'
      ? new URL(endpoint.url)
      : new URL(
          `http://${endpoint.host.includes(':') ? `[${endpoint.host}]` : endpoint.host}:${endpoint.port}`,
        );
  url.pathname = `${url.pathname.replace(/(\/api(\/monitor(\/getblocks)?)?)?\/*$/i, '')}/api/Monitor/GetBlocks`;
  return url;
}
