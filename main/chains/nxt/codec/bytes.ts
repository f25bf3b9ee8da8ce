import { createHash } from 'node:crypto';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';

export function hash(...parts: Uint8Array[]): Uint8Array {
  return new Uint8Array(parts.reduce((sha256, part) => sha256.update(part), createHash('sha256')).digest());
}

/** Accounts, transactions and blocks are named by the first eight bytes of a hash. */
export function idOf(digest: Uint8Array): bigint {
  return Buffer.from(digest).readBigUInt64LE();
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

/** A page of messages is megabytes of hex, which the decoder checks several times as fast as a pattern does. */
export function isHex(text: string): boolean {
  // The decoder stops at the first bad digit, but takes a character beyond ASCII for its low byte.
  return Buffer.byteLength(text) === text.length && 2 * Buffer.from(text, 'hex').length === text.length;
}

export function fromHex(text: string): Uint8Array {
  if (!isHex(text)) throw new AppError('bad-hex', msg('nxt.error.notHex'));
  return new Uint8Array(Buffer.from(text, 'hex'));
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

export function fromText(text: string): Uint8Array {
  // Java and JavaScript replace half a character differently, so the node would hash other bytes.
  if (/\p{Surrogate}/u.test(text)) throw new AppError('bad-text', msg('nxt.error.halfCharacter'));
  return new TextEncoder().encode(text);
}

export function toText(bytes: Uint8Array): string {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
}

/** The API writes text as itself and all else as hex. */
export function toApiString(bytes: Uint8Array, isText: boolean): string {
  return isText ? toText(bytes) : toHex(bytes);
}

export function fromApiString(value: string, isText: boolean): Uint8Array {
  return isText ? fromText(value) : fromHex(value);
}

export function flag(value: boolean): Uint8Array {
  return Uint8Array.of(value ? 1 : 0);
}

/** Little-endian; a negative value is written in two's complement. */
export function integer(value: number | bigint, size: 1 | 2 | 4 | 8): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setBigUint64(0, BigInt.asUintN(64, BigInt(value)), true);
  return bytes.subarray(0, size);
}
