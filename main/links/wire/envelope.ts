import { randomBytes } from 'node:crypto';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { chacha20poly1305 } from '@noble/ciphers/chacha.js';
import { bytesToHex, hexToBytes } from '@noble/hashes/utils.js';
import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { isPublicKey, isSignedBy, publicKeyOf, sharedKey, sign } from './keys';
import { decodeMessage, encodeMessage, type LinkMessage } from './messages';
import { EnvelopeSchema, type Envelope as WireEnvelope } from './messages_pb';

const MAX_ENVELOPE_BYTES = 65_536;
const VERSION = 1;
const NONCE_BYTES = 12;
const MAX_LABEL_CHARACTERS = 128;
const Timestamp = z.iso.datetime({ offset: true });

export interface PushText {
  message: string;
  action?: string;
  title?: string;
}

export interface Header {
  /** The public key to seal it for, in hex. */
  receiver: string;
  identifier: string;
  service?: string;
  expiration?: string;
  push?: PushText;
}

/** What anyone can read. None of it is proven until `checkEnvelope` has passed. */
export interface Envelope extends Header {
  sender: string;
  type: string;
  nonce: string;
  fields: WireEnvelope;
}

/** The signature covers the envelope with its own field present and empty. */
function signedBytes(fields: WireEnvelope): Uint8Array {
  const { signature } = fields;
  fields.signature = new Uint8Array();
  try {
    return toBinary(EnvelopeSchema, fields);
  } finally {
    fields.signature = signature;
  }
}

export function sealEnvelope(
  content: LinkMessage,
  { receiver, push, ...header }: Header,
  privateKey: Uint8Array,
  nonce: Uint8Array = randomBytes(NONCE_BYTES),
): Uint8Array {
  const receiverPublicKey = hexToBytes(receiver);
  const cipher = chacha20poly1305(sharedKey(privateKey, receiverPublicKey), nonce);
  const fields = create(EnvelopeSchema, {
    ...header,
    version: VERSION,
    messageType: content.type,
    encryptedMessage: cipher.encrypt(encodeMessage(content)),
    senderPublicKey: hexToBytes(publicKeyOf(privateKey)),
    receiverPublicKey,
    nonce,
    pushNotification: push,
  });
  fields.signature = sign(signedBytes(fields), privateKey);
  const wire = toBinary(EnvelopeSchema, fields);
  if (wire.length > MAX_ENVELOPE_BYTES)
    throw new AppError('envelope-too-large', msg('links.error.tooLongToSend'));
  return wire;
}

function decodeFields(wire: Uint8Array): WireEnvelope {
  try {
    const fields = fromBinary(EnvelopeSchema, wire);
    // Only encoding notices a missing required field.
    toBinary(EnvelopeSchema, fields);
    return fields;
  } catch (cause) {
    throw new AppError('malformed-envelope', msg('links.error.notAnEnvelope'), { cause });
  }
}

/** Checks the size, the form and the version. */
export function readEnvelope(wire: Uint8Array): Envelope {
  if (wire.length > MAX_ENVELOPE_BYTES)
    throw new AppError(
      'envelope-too-large',
      msg('links.error.envelopeTooLarge', { maxBytes: MAX_ENVELOPE_BYTES }),
    );
  const fields = decodeFields(wire);
  if (fields.version !== VERSION)
    throw new AppError('envelope-version', msg('links.error.unknownVersion', { version: fields.version }));
  const { identifier, messageType: type, pushNotification: push } = fields;
  if (fields.nonce.length !== NONCE_BYTES || Math.max(identifier.length, type.length) > MAX_LABEL_CHARACTERS)
    throw new AppError('malformed-envelope', msg('links.error.badFieldLength'));
  return {
    type,
    identifier,
    sender: bytesToHex(fields.senderPublicKey),
    receiver: bytesToHex(fields.receiverPublicKey),
    nonce: bytesToHex(fields.nonce),
    // An unset field is inherited, as an empty string.
    service: Object.hasOwn(fields, 'service') ? fields.service : undefined,
    expiration: Object.hasOwn(fields, 'expiration') ? fields.expiration : undefined,
    push: push && { message: push.message, title: push.title },
    fields,
  };
}

/** Unix ms, or nothing for a text that is not ISO 8601 with a time zone. */
export function readTimestamp(text: string | undefined): number | undefined {
  return Timestamp.safeParse(text).success ? Date.parse(text ?? '') : undefined;
}

/** Checks the signature and the expiry. It needs no private key, so it works while the wallet is locked. */
export function checkEnvelope({ fields, sender, expiration }: Envelope, now: number): void {
  if (!isPublicKey(sender) || !isSignedBy(signedBytes(fields), fields.signature, fields.senderPublicKey))
    throw new AppError('bad-signature', msg('links.error.badSignature'));
  if (expiration === undefined) return;
  const expiresAt = readTimestamp(expiration);
  if (expiresAt === undefined) throw new AppError('envelope-expired', msg('links.error.badExpiry'));
  if (expiresAt <= now) throw new AppError('envelope-expired', msg('links.error.expired'));
}

export function decryptEnvelope({ fields, type, sender }: Envelope, privateKey: Uint8Array): LinkMessage {
  // Both ends have the same shared key, so a wallet can read what it sealed itself.
  const otherKey = sender === publicKeyOf(privateKey) ? fields.receiverPublicKey : fields.senderPublicKey;
  const cipher = chacha20poly1305(sharedKey(privateKey, otherKey), fields.nonce);
  let plaintext: Uint8Array;
  try {
    plaintext = cipher.decrypt(fields.encryptedMessage);
  } catch (cause) {
    throw new AppError('cannot-decrypt', msg('links.error.cannotDecrypt'), {
      cause,
    });
  }
  return decodeMessage(type, plaintext);
}
