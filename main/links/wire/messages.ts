import { fromBinary, fromJson, ScalarType, toBinary, toJson } from '@bufbuild/protobuf';
import type { DescMessage, JsonObject } from '@bufbuild/protobuf';
import { z } from 'zod';
import { MAX_MESSAGE_CHARACTERS } from '../../../shared/inbox-limits';
import { Refusal } from '../../../shared/contract/requests';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { MAX_CLAIMS } from './message-kinds';
import * as pb from './messages_pb';

const short = z.string().max(512);
const long = z.string();
const verdict = {
  status: z.enum(['UNKNOWN', 'ACCEPTED', 'REJECTED']).catch('UNKNOWN'),
  error: Refusal.catch('UNKNOWN_ERROR').optional(),
};
const order = {
  scope: short,
  network: short.optional(),
  address: short,
  amount: short,
  memo: long.optional(),
  transaction_size: short.optional(),
  transaction_fee: short.optional(),
  asked_at: short.optional(),
  asked_at_height: z.number().optional(),
};
const TransactionResponse = z.object({
  scope: short.optional(),
  transaction_id: short.optional(),
  satchel_claims: z
    .array(z.object({ id: short, state: short }))
    .max(MAX_CLAIMS)
    .optional(),
  ...verdict,
});
const Work = z.object({ kind: short, key: short, title: short, sha256: short });
const Routes = z.array(z.object({ carrier: short, address: short })).max(8);

/** Each type's codec, and the limits of its fields. Fields are named as on the wire, and bytes are hex. */
const TYPES = {
  LINK: [
    pb.LinkSchema,
    z.object({
      public_key: short.optional(),
      id: short.optional(),
      satchel_name: short.optional(),
      satchel_routes: Routes.optional(),
      ...verdict,
    }),
  ],
  PING: [pb.PingSchema, z.object({ ping: long, satchel_compare: z.boolean().optional() })],
  PONG: [pb.PongSchema, z.object({ pong: long })],
  ACCOUNT_REQUEST: [
    pb.AccountRequestSchema,
    z.object({ scope: short, network: short.optional(), asked_at: short.optional() }),
  ],
  ACCOUNT_RESPONSE: [
    pb.AccountResponseSchema,
    z.object({ scope: short.optional(), address: short.optional(), ...verdict }),
  ],
  PAYMENT_REQUEST: [pb.PaymentRequestSchema, z.object({ ...order, work: Work.optional() })],
  PAYMENT_RESPONSE: [pb.TransactionResponseSchema, TransactionResponse],
  CALL_REQUEST: [pb.CallRequestSchema, z.object({ ...order, abi: long })],
  CALL_RESPONSE: [pb.TransactionResponseSchema, TransactionResponse],
  SATCHEL_TEXT: [pb.SatchelTextSchema, z.object({ text: long.max(MAX_MESSAGE_CHARACTERS) })],
  SATCHEL_WITHDRAW: [pb.SatchelWithdrawSchema, z.object({ satchel_compare: z.boolean().optional() })],
  SATCHEL_COMPARISON: [pb.SatchelComparisonSchema, z.object({ json: long, round: z.number() })],
  SATCHEL_UPDATE: [
    pb.SatchelUpdateSchema,
    z.object({ request: short, revision: z.number(), response: TransactionResponse }),
  ],
  SATCHEL_ROUTES: [pb.SatchelRoutesSchema, z.object({ revision: z.number(), routes: Routes.default([]) })],
  SATCHEL_UNLINK: [pb.SatchelUnlinkSchema, z.object({})],
} as const;

export type MessageType = keyof typeof TYPES;
export type Body<Type extends MessageType> = z.output<(typeof TYPES)[Type][1]>;
export type LinkMessage = { [Type in MessageType]: { type: Type; message: Body<Type> } }[MessageType];

const JsonFields = z.record(z.string(), z.json());

const isKnown = (type: string): type is MessageType => Object.hasOwn(TYPES, type);

/** Protobuf's JSON form spells bytes in base64. */
function respellBytes(
  codec: DescMessage,
  json: JsonObject,
  from: BufferEncoding,
  to: BufferEncoding,
): JsonObject {
  const respelled = { ...json };
  for (const { name, scalar } of codec.fields) {
    const value = json[name];
    if (scalar === ScalarType.BYTES && typeof value === 'string')
      respelled[name] = Buffer.from(value, from).toString(to);
  }
  return respelled;
}

export function encodeMessage({ type, message }: LinkMessage): Uint8Array {
  const codec: DescMessage = TYPES[type][0];
  // Going through JSON drops the fields that are undefined.
  const setFields = JsonFields.parse(JSON.parse(JSON.stringify(message)));
  return toBinary(codec, fromJson(codec, respellBytes(codec, setFields, 'hex', 'base64')));
}

export function decodeMessage(type: string, plaintext: Uint8Array): LinkMessage {
  if (!isKnown(type)) throw new AppError('unknown-message-type', msg('links.error.unknownMessage'));
  const codec: DescMessage = TYPES[type][0];
  try {
    // Decoding lets a missing required field pass; writing it out as JSON does not.
    const json = toJson(codec, fromBinary(codec, plaintext), { useProtoFieldName: true }) as JsonObject;
    return { type, message: TYPES[type][1].parse(respellBytes(codec, json, 'base64', 'hex')) } as LinkMessage;
  } catch (cause) {
    throw new AppError('malformed-message', msg('links.error.malformedMessage', { type }), { cause });
  }
}
