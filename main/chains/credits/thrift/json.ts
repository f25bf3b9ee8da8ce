import { z } from 'zod';
import { msg } from '../../../../shared/messages/message';
import { parseExactJson } from '../exact-json';
import { badReply } from '../limits';
import {
  MESSAGE_KIND,
  type ThriftCall,
  type ThriftReply,
  type ThriftStruct,
  type ThriftValue,
} from './message';

const Envelope = z.tuple([z.literal(1), z.string(), z.number(), z.number(), z.unknown()]);
const Fields = z.record(z.string().regex(/^-?\d{1,5}$/), z.record(z.string(), z.unknown()));
const List = z.tuple([z.string(), z.number()], z.unknown());
const Integer = z.union([z.int(), z.string().regex(/^-?\d{1,19}$/)]);
const Base64 = z.string();

function expect<Value>(schema: z.ZodType<Value>, json: unknown): Value {
  const result = schema.safeParse(json);
  if (!result.success) throw badReply(msg('credits.badReply.notThriftJson'));
  return result.data;
}

export function encodeJsonCall({ method, sequenceId, args }: ThriftCall): string {
  const fields = args.map(
    (arg, index) =>
      `"${index + 1}":${typeof arg === 'bigint' ? `{"i64":${arg}}` : `{"str":"${arg.toString('base64')}"}`}`,
  );
  return `[1,${JSON.stringify(method)},${MESSAGE_KIND.call},${sequenceId},{${fields.join()}}]`;
}

function readStruct(json: unknown): ThriftStruct {
  const struct: ThriftStruct = {};
  for (const [id, field] of Object.entries(expect(Fields, json)))
    for (const [type, value] of Object.entries(field)) struct[Number(id)] = readValue(type, value);
  return struct;
}

function readValue(type: string, json: unknown): ThriftValue {
  switch (type) {
    case 'tf':
      return json === 1;
    case 'i8':
    case 'i16':
    case 'i32':
    case 'i64':
      return BigInt(expect(Integer, json));
    case 'str':
      // Text and binary share this tag, and every field that Satchel reads is binary.
      return Buffer.from(expect(Base64, json), 'base64');
    case 'rec':
      return readStruct(json);
    case 'lst':
    case 'set': {
      const [itemType, , ...items] = expect(List, json);
      return items.map((item) => readValue(itemType, item));
    }
    default:
      // Doubles and maps occur only in fields that Satchel skips.
      return [];
  }
}

export function decodeJsonReply(text: string): ThriftReply {
  const [, method, kind, , body] = expect(Envelope, parseExactJson(text));
  return { method, kind, body: readStruct(body) };
}
