import type { SecureContext } from 'node:tls';
import type { ProtocolHost } from '../../sharing-protocol';
import { openClient, type Client, type Endpoint, type Reply } from '../client';
import type { OwnDevice } from '../wire';

const SHORT_CALL_MS = 4000;

/** This computer as a LocalSend device. */
export interface LocalPeer {
  host: ProtocolHost;
  /** Our certificate, for both ends of a connection. */
  secureContext: SecureContext;
  /** The port that LocalSend uses on this network, which we may not have got. */
  usualPort: number;
  self(): OwnDevice;
}

type Call = Parameters<Client['call']>;

/** One short call on a connection of its own. */
export async function callOnce(
  secureContext: SecureContext,
  endpoint: Endpoint,
  route: Call[0],
  options: Pick<Call[1], 'query' | 'body'> = {},
): Promise<Reply> {
  const client = openClient(endpoint, secureContext);
  try {
    return await client.call(route, { ...options, signal: AbortSignal.timeout(SHORT_CALL_MS) });
  } finally {
    client.close();
  }
}

/** A phone stays busy for good unless it is told that a session is over. */
export async function tellCancelled(
  secureContext: SecureContext,
  endpoint: Endpoint,
  sessionId?: string,
): Promise<void> {
  // A device that cannot be told is out of reach or has no server, and there is no more to do.
  await callOnce(secureContext, endpoint, 'cancel', { query: { sessionId } }).catch(() => undefined);
}
