import { stop } from '../../transfers/stops';

export const TOKEN_BYTES = 32;
export const REQUEST_HEAD_BYTES = TOKEN_BYTES + 4;
export const WANT_BYTES = 12;
export const FRAME_HEAD_BYTES = 5;
export const HASH_BYTES = 32;
const MAX_DATA_BYTES = 1 << 20;

export const FrameType = { data: 1, end: 2, wait: 3 } as const;

const STORED = 2n ** 64n - 1n;

/** An entry of the offer, from an offset on. Without one it is stored already, and only counts as taken. */
export interface Want {
  index: number;
  offset: number | null;
}

export function encodeRequest(token: Uint8Array, wants: Want[]): Buffer {
  const request = Buffer.alloc(REQUEST_HEAD_BYTES + wants.length * WANT_BYTES);
  request.set(token);
  let at = request.writeUInt32BE(wants.length, TOKEN_BYTES);
  for (const { index, offset } of wants)
    at = request.writeBigUInt64BE(BigInt(offset ?? STORED), request.writeUInt32BE(index, at));
  return request;
}

/** What follows the request's head. `sizes` are those of the offer's entries. */
export function decodeWants(bytes: Buffer, sizes: number[]): Want[] {
  const wants: Want[] = [];
  for (let at = 0; at + WANT_BYTES <= bytes.length; at += WANT_BYTES) {
    const index = bytes.readUInt32BE(at);
    const given = bytes.readBigUInt64BE(at + 4);
    const offset = given === STORED ? null : Number(given);
    // Rising indexes keep one request from fetching a file over and over.
    if (index <= (wants.at(-1)?.index ?? -1) || (offset ?? 0) > (sizes[index] ?? -1)) throw stop('bad-data');
    wants.push({ index, offset });
  }
  return wants;
}

/** Returns where the frame's payload begins. */
export function writeFrameHead(buffer: Buffer, at: number, type: number, length: number): number {
  buffer[at] = type;
  return buffer.writeUInt32BE(length, at + 1);
}

export interface FrameSink {
  /** The bytes given to `data` and `end` are valid only during the call. */
  data(bytes: Buffer): void;
  end(sha256: Buffer): void;
}

/** Returns a function that takes the stream in pieces of any size. It copies no file data. */
export function createFrameReader(sink: FrameSink): (piece: Buffer) => void {
  const held = Buffer.alloc(FRAME_HEAD_BYTES + HASH_BYTES);
  let heldLength = 0;
  let dataLeft = 0;

  function takeHeld(): void {
    const type = held[0];
    const length = held.readUInt32BE(1);
    if (type === FrameType.end && length === HASH_BYTES) {
      if (heldLength < held.length) return;
      sink.end(held.subarray(FRAME_HEAD_BYTES));
    } else if (type === FrameType.data && length > 0 && length <= MAX_DATA_BYTES) dataLeft = length;
    else if (type !== FrameType.wait || length !== 0) throw stop('bad-data');
    heldLength = 0;
  }

  return (piece) => {
    for (let at = 0; at < piece.length;) {
      if (dataLeft > 0) {
        const length = Math.min(dataLeft, piece.length - at);
        sink.data(piece.subarray(at, at + length));
        dataLeft -= length;
        at += length;
        continue;
      }
      const needed = heldLength < FRAME_HEAD_BYTES ? FRAME_HEAD_BYTES : held.length;
      const copied = piece.copy(held, heldLength, at, Math.min(at + needed - heldLength, piece.length));
      heldLength += copied;
      at += copied;
      if (heldLength === needed) takeHeld();
    }
  };
}
