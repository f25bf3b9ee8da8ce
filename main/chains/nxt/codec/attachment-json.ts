import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { parseOrFail } from '../../../../shared/parse';
import { msg } from '../../../../shared/messages/message';
import { fromApiString, fromHex, toApiString, toHex } from './bytes';
import { HashField, HexField, IdField, type Json } from './fields';
import {
  prunableEncrypted,
  prunablePlain,
  TYPES,
  uploadOf,
  type Appendices,
  type Body,
  type EncryptedMessage,
  type PlainMessage,
  type TaggedData,
  type Transaction,
} from './transaction';

const Plain = z.object({ message: z.string(), messageIsText: z.boolean().default(false) });
const Encrypted = z
  .object({ data: HexField, nonce: HexField, isText: z.boolean(), isCompressed: z.boolean().default(true) })
  .refine(({ data, nonce }) => nonce.length === (data ? 64 : 0), 'the nonce has the wrong length');
export const TaggedDataLabels = z.object({
  name: z.string(),
  description: z.string(),
  tags: z.string(),
  type: z.string(),
  channel: z.string(),
  isText: z.boolean(),
  filename: z.string(),
});
const Tagged = TaggedDataLabels.extend({ data: z.string() });

function read<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  return parseOrFail(schema, value, {
    code: 'bad-transaction',
    problem: msg('nxt.error.malformedAttachment'),
  });
}

function readPlain(json: Json): PlainMessage {
  const { message, messageIsText } = read(Plain, json);
  return { bytes: fromApiString(message, messageIsText), isText: messageIsText };
}

function readEncrypted(value: unknown): EncryptedMessage {
  const { data, nonce, ...flags } = read(Encrypted, value);
  return { data: fromHex(data), nonce: fromHex(nonce), ...flags };
}

export function readTaggedData(json: unknown): TaggedData {
  const { data, ...labels } = read(Tagged, json);
  return { ...labels, data: fromApiString(data, labels.isText) };
}

const readHash = (value: unknown): Uint8Array => fromHex(read(HashField, value));

export function readBody(kind: Body['kind'], json: Json): Body {
  if (kind === 'payment' || kind === 'message') return { kind };
  const content = json.data === undefined ? undefined : readTaggedData(json);
  if (kind === 'extend') return { kind, uploadId: BigInt(read(IdField, json.taggedData)), content };
  return content ? uploadOf(content) : { kind, hash: readHash(json.hash) };
}

/** A stated hash counts only where the content is absent: else a node could show any content beside it. */
export function readAppendices(json: Json): Appendices {
  const has = (name: string): boolean => json[`version.${name}`] !== undefined;
  if (has('Phasing')) throw new AppError('bad-transaction', msg('nxt.error.phasedUnsupported'));
  const parts: Appendices = {};
  if (has('Message')) parts.message = readPlain(json);
  if (has('EncryptedMessage')) parts.encrypted = readEncrypted(json.encryptedMessage);
  if (has('PublicKeyAnnouncement')) parts.announcedKey = readHash(json.recipientPublicKey);
  if (has('EncryptToSelfMessage')) parts.toSelf = readEncrypted(json.encryptToSelfMessage);
  if (has('PrunablePlainMessage'))
    parts.prunablePlain =
      json.message === undefined ? { hash: readHash(json.messageHash) } : prunablePlain(readPlain(json));
  if (has('PrunableEncryptedMessage'))
    parts.prunableEncrypted =
      json.encryptedMessage === undefined
        ? { hash: readHash(json.encryptedMessageHash) }
        : prunableEncrypted(readEncrypted(json.encryptedMessage));
  return parts;
}

/** Puts the content that travels beside a transaction's bytes back into it. */
export function withPrunableJson(transaction: Transaction, json: Json): Transaction {
  const { body } = transaction;
  const given = readAppendices(json);
  const hasData = json[`version.${TYPES[body.kind].name}`] !== undefined;
  return {
    ...transaction,
    body: hasData ? readBody(body.kind, json) : body,
    prunablePlain: given.prunablePlain ?? transaction.prunablePlain,
    prunableEncrypted: given.prunableEncrypted ?? transaction.prunableEncrypted,
  };
}

function writePlain({ bytes, isText }: PlainMessage): Json {
  return { message: toApiString(bytes, isText), messageIsText: isText };
}

function writeEncrypted({ data, nonce, isText, isCompressed }: EncryptedMessage): Json {
  return { data: toHex(data), nonce: toHex(nonce), isText, isCompressed };
}

export function writeTaggedData(file: TaggedData): Json {
  return { ...file, data: toApiString(file.data, file.isText) };
}

/** Nothing where the transaction has no prunable part. */
export function writePrunableJson({
  body,
  prunablePlain: plain,
  prunableEncrypted: encrypted,
}: Transaction): Json | undefined {
  const json = {
    ...(body.kind === 'upload' && { 'version.TaggedDataUpload': 1, hash: toHex(body.hash) }),
    ...(body.kind === 'extend' && { 'version.TaggedDataExtend': 1, taggedData: String(body.uploadId) }),
    ...('content' in body && body.content && writeTaggedData(body.content)),
    ...(plain && { 'version.PrunablePlainMessage': 1, messageHash: toHex(plain.hash) }),
    ...(plain?.content && writePlain(plain.content)),
    ...(encrypted && { 'version.PrunableEncryptedMessage': 1, encryptedMessageHash: toHex(encrypted.hash) }),
    ...(encrypted?.content && { encryptedMessage: writeEncrypted(encrypted.content) }),
  };
  return Object.keys(json).length > 0 ? json : undefined;
}

export function writeAttachment(transaction: Transaction): Json {
  const { body, message, encrypted, announcedKey, toSelf } = transaction;
  const version = ({ isCompressed }: EncryptedMessage): number => (isCompressed ? 1 : 2);
  return {
    [`version.${TYPES[body.kind].name}`]: 0,
    ...(message && { 'version.Message': 1, ...writePlain(message) }),
    ...(encrypted && {
      'version.EncryptedMessage': version(encrypted),
      encryptedMessage: writeEncrypted(encrypted),
    }),
    ...(announcedKey && { 'version.PublicKeyAnnouncement': 1, recipientPublicKey: toHex(announcedKey) }),
    ...(toSelf && {
      'version.EncryptToSelfMessage': version(toSelf),
      encryptToSelfMessage: writeEncrypted(toSelf),
    }),
    ...writePrunableJson(transaction),
  };
}
