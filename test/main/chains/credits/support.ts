import type { Writable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { readVectors } from '../../../support/files';
import { createHttpClient } from '../../../../main/support/network/http-client';

export const vectors = readVectors('credits/vectors.json');
export const requestOptions = () => ({ http: createHttpClient(), signal: new AbortController().signal });

export async function closedAfterTest<Server extends { close: () => void }>(starting: Promise<Server>) {
  const server = await starting;
  onTestFinished(server.close);
  return server;
}

/** A whole turn of the event loop, which the client shares, lets it read each piece before the next. */
export async function writeInPieces(stream: Writable, pieces: Buffer[]) {
  for (const piece of pieces) {
    await new Promise((resolve) => stream.write(piece, resolve));
    await setImmediate();
    await setImmediate();
  }
}

export const singleBytes = (bytes: Buffer) => Array.from(bytes, (byte) => Buffer.of(byte));

/** Writes for as long as the other side reads. */
export function flood(stream: Writable, filling: Buffer) {
  const more = () => {
    while (!stream.destroyed && stream.write(filling));
  };
  stream.on('drain', more);
  more();
}
