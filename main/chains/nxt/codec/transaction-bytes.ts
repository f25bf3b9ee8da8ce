import { concatBytes } from '@noble/hashes/utils.js';
import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import type { NxtNetwork } from '../networks';
import { hash, idOf, integer } from './bytes';
import { sign, verify, type KeyPair } from './keys';
import {
  kindOf,
  TYPES,
  type Appendices,
  type Body,
  type EncryptedMessage,
  type Transaction,
} from './transaction';

type Chain = Pick<NxtNetwork, 'genesisAccount'>;

const VERSION = 1;
const TEXT_BIT = 2 ** 31;
const FLAGS = {
  message: 1,
  encrypted: 2,
  announcedKey: 4,
  toSelf: 8,
  prunablePlain: 32,
  prunableEncrypted: 64,
};
const KNOWN_FLAGS = Object.values(FLAGS).reduce((all, bit) => all | bit);

const versioned = (...parts: Uint8Array[]): Uint8Array => concatBytes(integer(VERSION, 1), ...parts);
const length = (bytes: Uint8Array, isText: boolean): Uint8Array =>
  integer(bytes.length + (isText ? TEXT_BIT : 0), 4);

function encodeEncrypted({ data, nonce, isText, isCompressed }: EncryptedMessage): Uint8Array {
  return concatBytes(integer(isCompressed ? 1 : 2, 1), length(data, isText), data, nonce);
}

function encodeBody(body: Body): Uint8Array {
  if (body.kind === 'upload') return versioned(body.hash);
  return body.kind === 'extend' ? versioned(integer(body.uploadId, 8)) : new Uint8Array();
}

function encodeAppendices(parts: Appendices): Uint8Array[] {
  const { message, encrypted, announcedKey, toSelf, prunablePlain, prunableEncrypted } = parts;
  return [
    message && versioned(length(message.bytes, message.isText), message.bytes),
    encrypted && encodeEncrypted(encrypted),
    announcedKey && versioned(announcedKey),
    toSelf && encodeEncrypted(toSelf),
    prunablePlain && versioned(prunablePlain.hash),
    prunableEncrypted && versioned(prunableEncrypted.hash),
  ].filter((part) => part !== undefined);
}

export function encodeTransaction(transaction: Transaction, chain: Chain): Uint8Array {
  const { type, subtype } = TYPES[transaction.body.kind];
  const present = (Object.keys(FLAGS) as (keyof Appendices)[]).filter((name) => transaction[name]);
  const flags = present.reduce((all, name) => all | FLAGS[name], 0);
  return concatBytes(
    integer(type, 1),
    integer((VERSION << 4) | subtype, 1),
    integer(transaction.timestamp, 4),
    integer(transaction.deadline, 2),
    transaction.senderPublicKey,
    integer(type === TYPES.upload.type ? chain.genesisAccount : transaction.recipient, 8),
    integer(transaction.amount, 8),
    integer(transaction.fee, 8),
    transaction.referencedFullHash ?? new Uint8Array(32),
    transaction.signature ?? new Uint8Array(64),
    integer(flags, 4),
    integer(transaction.ecBlockHeight, 4),
    integer(transaction.ecBlockId, 8),
    encodeBody(transaction.body),
    ...encodeAppendices(transaction),
  );
}

export function encodeUnsigned(transaction: Transaction, chain: Chain): Uint8Array {
  return encodeTransaction({ ...transaction, signature: undefined }, chain);
}

function malformed(reason: Text): never {
  throw new AppError('bad-transaction', reason);
}

class Reader {
  private offset = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get left(): number {
    return this.bytes.length - this.offset;
  }

  take(size: number): Uint8Array {
    if (size > this.left) malformed(msg('nxt.badBytes.cutShort'));
    this.offset += size;
    return Uint8Array.from(this.bytes.subarray(this.offset - size, this.offset));
  }

  unlessZero(size: number): Uint8Array | undefined {
    const bytes = this.take(size);
    return bytes.some(Boolean) ? bytes : undefined;
  }

  number(size: 1 | 2 | 4): number {
    return Buffer.from(this.take(size)).readUIntLE(0, size);
  }

  long(): bigint {
    return idOf(this.take(8));
  }

  version(highest = VERSION): number {
    const version = this.number(1);
    return version >= 1 && version <= highest ? version : malformed(msg('nxt.badBytes.unknownPartVersion'));
  }

  versioned(size: number): Uint8Array {
    this.version();
    return this.take(size);
  }

  sized(): { bytes: Uint8Array; isText: boolean } {
    const size = this.number(4);
    return { bytes: this.take(size % TEXT_BIT), isText: size >= TEXT_BIT };
  }

  encrypted(): EncryptedMessage {
    const isCompressed = this.version(2) === 1;
    const { bytes: data, isText } = this.sized();
    return { data, nonce: this.take(data.length > 0 ? 32 : 0), isText, isCompressed };
  }
}

function decodeBody(reader: Reader, kind: Body['kind']): Body {
  if (kind === 'upload') return { kind, hash: reader.versioned(32) };
  return kind === 'extend' ? { kind, uploadId: idOf(reader.versioned(8)) } : { kind };
}

function decodeAppendices(reader: Reader, flags: number): Appendices {
  if (flags & ~KNOWN_FLAGS) malformed(msg('nxt.badBytes.unknownAppendix'));
  const parts: Appendices = {};
  if (flags & FLAGS.message) {
    reader.version();
    parts.message = reader.sized();
  }
  if (flags & FLAGS.encrypted) parts.encrypted = reader.encrypted();
  if (flags & FLAGS.announcedKey) parts.announcedKey = reader.versioned(32);
  if (flags & FLAGS.toSelf) parts.toSelf = reader.encrypted();
  if (flags & FLAGS.prunablePlain) parts.prunablePlain = { hash: reader.versioned(32) };
  if (flags & FLAGS.prunableEncrypted) parts.prunableEncrypted = { hash: reader.versioned(32) };
  return parts;
}

export function decodeTransaction(bytes: Uint8Array, chain: Chain): Transaction {
  const reader = new Reader(bytes);
  const type = reader.number(1);
  const versionAndSubtype = reader.number(1);
  const kind = kindOf(type, versionAndSubtype & 15);
  if (!kind || versionAndSubtype >> 4 !== VERSION) malformed(msg('nxt.badBytes.unknownTypeOrVersion'));
  const header = {
    timestamp: reader.number(4),
    deadline: reader.number(2),
    senderPublicKey: reader.take(32),
    recipient: reader.long(),
    amount: reader.long(),
    fee: reader.long(),
    referencedFullHash: reader.unlessZero(32),
    signature: reader.unlessZero(64),
  };
  if (type === TYPES.upload.type) {
    if (header.recipient !== chain.genesisAccount) malformed(msg('nxt.badBytes.madeForOtherNetwork'));
    header.recipient = 0n;
  }
  const flags = reader.number(4);
  const anchor = { ecBlockHeight: reader.number(4), ecBlockId: reader.long() };
  const transaction = {
    ...header,
    ...anchor,
    body: decodeBody(reader, kind),
    ...decodeAppendices(reader, flags),
  };
  if (reader.left > 0) malformed(msg('nxt.badBytes.trailingBytes'));
  return transaction;
}

export function signTransaction(transaction: Transaction, keys: KeyPair, chain: Chain): Transaction {
  return { ...transaction, signature: sign(encodeUnsigned(transaction, chain), keys) };
}

export function isSignedBySender(transaction: Transaction, chain: Chain): boolean {
  const { signature, senderPublicKey } = transaction;
  return signature !== undefined && verify(signature, encodeUnsigned(transaction, chain), senderPublicKey);
}

export function fullHashOf(transaction: Transaction, chain: Chain): Uint8Array {
  if (!transaction.signature) throw new AppError('unsigned-transaction', msg('nxt.error.unsigned'));
  return hash(encodeUnsigned(transaction, chain), hash(transaction.signature));
}

export function transactionIdOf(transaction: Transaction, chain: Chain): string {
  return String(idOf(fullHashOf(transaction, chain)));
}
