import { inflateSync, type Inflate } from 'node:zlib';
import { pace } from '../../support/pace';

const OFFSET_DELTA = 6;
const REF_DELTA = 7;

/** Git's number of seven bits a byte, lowest first. Returns it with the offset after it. */
function readSize(bytes: Buffer, start: number, firstBits = 7): [size: number, end: number] {
  let at = start;
  let byte = bytes.readUInt8(at++);
  let size = byte % 2 ** firstBits;
  for (let shift = firstBits; byte & 0x80; shift += 7) {
    if (shift > 49) throw new Error('A size in a pack is too long');
    byte = bytes.readUInt8(at++);
    size += (byte & 0x7f) * 2 ** shift;
  }
  return [size, at];
}

/** Tells `spend` the size of each object before it is built: isomorphic-git would build any. */
export async function measurePack(pack: Buffer, spend: (bytes: number) => void): Promise<void> {
  let at = 12;
  for (let left = pack.readUInt32BE(8); left > 0; left--) {
    await pace();
    const type = (pack.readUInt8(at) >> 4) & 7;
    const [size, afterSize] = readSize(pack, at, 4);
    at = type === OFFSET_DELTA ? readSize(pack, afterSize)[1] : afterSize + (type === REF_DELTA ? 20 : 0);
    spend(size);
    const options = { info: true, maxOutputLength: size + 1, chunkSize: Math.max(size + 1, 64) };
    // With `info`, zlib also says where the stream ended. Node's types do not know that.
    const inflated = inflateSync(pack.subarray(at), options) as unknown as {
      buffer: Buffer;
      engine: Inflate;
    };
    at += inflated.engine.bytesWritten;
    if (type >= OFFSET_DELTA) spend(readSize(inflated.buffer, readSize(inflated.buffer, 0)[1])[0]);
  }
}
