import { ripemd160 } from '@noble/hashes/legacy.js';
import { base32 } from '@scure/base';
import { sha256, sourceString } from './canonical';

const ADDRESS_BITS = 160;
const CHECKSUM_BYTES = [5, 13, 21, 29];
const CHECKSUM_POSITIONS = new Set([
  1, 5, 6, 11, 20, 22, 28, 33, 36, 41, 49, 58, 65, 74, 77, 79, 82, 90, 94, 100, 102, 108, 112, 115, 118, 126,
  129, 131, 138, 147, 152, 154,
]);

function toBits(bytes: Iterable<number>): string[] {
  return [...bytes].flatMap((byte) => [...byte.toString(2).padStart(8, '0')]);
}

function fromBits(bits: (string | undefined)[]): Uint8Array {
  return Uint8Array.from(bits.join('').match(/.{8}/g) ?? [], (byte) => parseInt(byte, 2));
}

function withChecksum(digest: Uint8Array): string {
  const data = toBits(digest);
  const checksum = toBits(sha256(digest).filter((_byte, index) => CHECKSUM_BYTES.includes(index)));
  const mixed = Array.from({ length: ADDRESS_BITS }, (_bit, position) =>
    (CHECKSUM_POSITIONS.has(position) ? checksum : data).shift(),
  );
  return base32.encode(fromBits(mixed));
}

/** The checksummed hash that makes an address of a definition. */
export function chash160(value: unknown): string {
  return withChecksum(ripemd160(Buffer.from(sourceString(value))).subarray(4));
}

export function isAddress(text: string): boolean {
  if (!/^[A-Z2-7]{32}$/.test(text)) return false;
  const data = toBits(base32.decode(text)).filter((_bit, position) => !CHECKSUM_POSITIONS.has(position));
  return withChecksum(fromBits(data)) === text;
}

export function deviceAddressOf(pubkey: string): string {
  return `0${chash160(pubkey)}`;
}

export function singleKeyDefinition(pubkey: string): ['sig', { pubkey: string }] {
  return ['sig', { pubkey }];
}
