import type { ZlibOptions } from 'node:zlib';

const SMALL_BYTES = 3000;

/** Setting up zlib's full 256 kB would cost more than deflating a chunk does. */
export function deflateOptions({ length }: Buffer): ZlibOptions {
  return length < SMALL_BYTES ? { windowBits: 12, memLevel: 5, chunkSize: length + 64 } : {};
}
