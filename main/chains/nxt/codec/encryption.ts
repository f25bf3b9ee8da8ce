import { gunzipSync, gzipSync } from 'node:zlib';
import { cbc } from '@noble/ciphers/aes.js';
import { x25519 } from '@noble/curves/ed25519.js';
import { concatBytes, randomBytes } from '@noble/hashes/utils.js';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { hash } from './bytes';
import type { EncryptedMessage, PlainMessage } from './transaction';

const BLOCK = 16;
const NONCE_BYTES = 32;
const MAX_UNPACKED_BYTES = 1024 * 1024;

/** Opens the one message that has this nonce, and no other. */
export function sharedKeyOf(
  privateKey: Uint8Array,
  theirPublicKey: Uint8Array,
  nonce: Uint8Array,
): Uint8Array {
  try {
    return hash(
      x25519.getSharedSecret(privateKey, theirPublicKey).map((byte, at) => byte ^ (nonce[at] ?? 0)),
    );
  } catch (cause) {
    throw new AppError('bad-public-key', msg('nxt.error.badPublicKey'), { cause });
  }
}

export function encryptBytes(input: Uint8Array, sharedKey: Uint8Array, iv: Uint8Array): Uint8Array {
  return concatBytes(iv, cbc(sharedKey, iv).encrypt(input));
}

/** Unless told, it compresses only where that makes the message smaller. */
export function encryptMessage(
  { bytes, isText }: PlainMessage,
  { privateKey, to, compress }: { privateKey: Uint8Array; to: Uint8Array; compress?: boolean },
): EncryptedMessage {
  if (bytes.length > MAX_UNPACKED_BYTES)
    throw new AppError('message-too-long', msg('nxt.error.messageTooLong'));
  const packed = gzipSync(bytes);
  const isCompressed = compress ?? packed.length < bytes.length;
  if (bytes.length === 0) return { data: bytes, nonce: bytes, isText, isCompressed };
  const nonce = randomBytes(NONCE_BYTES);
  const key = sharedKeyOf(privateKey, to, nonce);
  return {
    data: encryptBytes(isCompressed ? packed : bytes, key, randomBytes(BLOCK)),
    nonce,
    isText,
    isCompressed,
  };
}

export function decryptMessage(
  { data, isText, isCompressed }: EncryptedMessage,
  sharedKey: Uint8Array,
): PlainMessage {
  if (data.length === 0) return { bytes: data, isText };
  try {
    const opened = cbc(sharedKey, data.slice(0, BLOCK)).decrypt(data.slice(BLOCK));
    const packed = isCompressed && opened.length > 0;
    return { bytes: packed ? gunzipSync(opened, { maxOutputLength: MAX_UNPACKED_BYTES }) : opened, isText };
  } catch (cause) {
    if (errorCode(cause) === 'ERR_BUFFER_TOO_LARGE')
      throw new AppError('message-too-large', msg('nxt.error.unpacksTooLarge'));
    throw new AppError('decryption-failed', msg('nxt.error.cannotDecrypt'), { cause });
  }
}
