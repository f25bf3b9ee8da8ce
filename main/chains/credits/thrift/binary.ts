// Apache's own reader starts over with each piece that arrives, and waits for whatever length a reply
// claims. This one goes on where it stopped, and refuses a length as soon as it is named.
import { msg } from '../../../../shared/messages/message';
import {
  badReply,
  MAX_REPLY_BYTES,
  MAX_REPLY_DEPTH,
  MAX_REPLY_VALUES,
  nestedTooDeep,
  replyTooLarge,
} from '../limits';
import {
  MESSAGE_KIND,
  type ThriftCall,
  type ThriftReply,
  type ThriftStruct,
  type ThriftValue,
} from './message';

const VERSION_1 = 0x8001;
const TYPE = {
  stop: 0,
  bool: 2,
  i8: 3,
  double: 4,
  i16: 6,
  i32: 8,
  i64: 10,
  binary: 11,
  struct: 12,
  map: 13,
  set: 14,
  list: 15,
};

function bigEndian(value: number | bigint, bytes: number): Buffer {
  const buffer = Buffer.alloc(8);
  buffer.writeBigInt64BE(BigInt(value));
  return buffer.subarray(8 - bytes);
}

const withLength = (bytes: Buffer): Buffer[] => [bigEndian(bytes.length, 4), bytes];

export function encodeBinaryCall({ method, sequenceId, args }: ThriftCall): Buffer {
  const fields = args.flatMap((arg, index) =>
    typeof arg === 'bigint'
      ? [bigEndian(TYPE.i64, 1), bigEndian(index + 1, 2), bigEndian(arg, 8)]
      : [bigEndian(TYPE.binary, 1), bigEndian(index + 1, 2), ...withLength(arg)],
  );
  return Buffer.concat([
    bigEndian(VERSION_1, 2),
    bigEndian(MESSAGE_KIND.call, 2),
    ...withLength(Buffer.from(method)),
    bigEndian(sequenceId, 4),
    ...fields,
    bigEndian(TYPE.stop, 1),
  ]);
}

/** Yields how many bytes it needs next, and is resumed with exactly those. */
type Reader<Result> = Generator<number, Result, Buffer>;

interface Budget {
  values: number;
}

function* readInteger(bytes: number): Reader<number> {
  return (yield bytes).readIntBE(0, bytes);
}

function* readLength(): Reader<number> {
  const length = yield* readInteger(4);
  if (length < 0) throw badReply(msg('credits.badReply.negativeLength'));
  return length;
}

function* readStruct(depth: number, budget: Budget): Reader<ThriftStruct> {
  const struct: ThriftStruct = {};
  for (let type = yield* readInteger(1); type !== TYPE.stop; type = yield* readInteger(1)) {
    const id = yield* readInteger(2);
    struct[id] = yield* readValue(type, depth, budget);
  }
  return struct;
}

/** A list or set has one type for each entry, and a map two. */
function* readEntries(typesPerEntry: number, depth: number, budget: Budget): Reader<ThriftValue[]> {
  const types = [...(yield typesPerEntry)];
  const count = yield* readLength();
  if (count > budget.values) throw replyTooLarge();
  const values: ThriftValue[] = [];
  for (let entry = 0; entry < count; entry++)
    for (const type of types) values.push(yield* readValue(type, depth, budget));
  return values;
}

function* readValue(type: number, depth: number, budget: Budget): Reader<ThriftValue> {
  if (depth > MAX_REPLY_DEPTH) throw nestedTooDeep();
  if (--budget.values < 0) throw replyTooLarge();
  switch (type) {
    case TYPE.bool:
      return (yield* readInteger(1)) !== 0;
    case TYPE.i8:
      return BigInt(yield* readInteger(1));
    case TYPE.i16:
      return BigInt(yield* readInteger(2));
    case TYPE.i32:
      return BigInt(yield* readInteger(4));
    case TYPE.i64:
      return (yield 8).readBigInt64BE();
    case TYPE.double:
      return (yield 8).readDoubleBE();
    case TYPE.binary:
      return yield yield* readLength();
    case TYPE.struct:
      return yield* readStruct(depth + 1, budget);
    case TYPE.map:
      return yield* readEntries(2, depth + 1, budget);
    case TYPE.set:
    case TYPE.list:
      return yield* readEntries(1, depth + 1, budget);
    default:
      throw badReply(msg('credits.badReply.unknownThriftType'));
  }
}

function* readMessage(): Reader<ThriftReply> {
  const head = yield 4;
  if (head.readUInt16BE() !== VERSION_1) throw badReply(msg('credits.badReply.notThrift'));
  const method = (yield yield* readLength()).toString();
  // Each call has a connection of its own, so the sequence id has nothing to tell apart.
  yield 4;
  return { method, kind: head.readUInt8(3), body: yield* readStruct(1, { values: MAX_REPLY_VALUES }) };
}

/** Feed it a reply piece by piece; it gives the reply once that is whole. */
export function createBinaryReplyReader(): (piece: Buffer) => ThriftReply | undefined {
  const reader = readMessage();
  let step = reader.next();
  let waiting: Buffer[] = [];
  let waitingBytes = 0;
  let usedBytes = 0;

  return (piece) => {
    waiting.push(piece);
    waitingBytes += piece.length;
    if (!step.done && waitingBytes < step.value) return undefined;
    const bytes = Buffer.concat(waiting);
    let offset = 0;
    while (!step.done) {
      if (usedBytes + step.value > MAX_REPLY_BYTES) throw replyTooLarge();
      if (offset + step.value > bytes.length) break;
      usedBytes += step.value;
      step = reader.next(bytes.subarray(offset, (offset += step.value)));
    }
    waiting = [bytes.subarray(offset)];
    waitingBytes = bytes.length - offset;
    return step.done ? step.value : undefined;
  };
}
