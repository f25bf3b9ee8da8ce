import type { Readable } from 'node:stream';

export type HttpHeaders = Record<string, string | string[] | undefined>;

export interface TransportRequest {
  /** Holds no user name or password. */
  url: URL;
  method: 'GET' | 'POST';
  headers: Record<string, string>;
  body?: Buffer;
  /** Drops the request and its connection, also while the reply's body is coming. */
  signal: AbortSignal;
}

interface TransportResponse {
  status: number;
  /** Names are in lower case. */
  headers: HttpHeaders;
  /** Decompressed. It fails if the connection ends too early. */
  body: Readable;
}

/** Carries one request, with no limits of its own. It follows no redirect, and keeps no cookie and no cache. */
export type HttpTransport = (request: TransportRequest) => Promise<TransportResponse>;
