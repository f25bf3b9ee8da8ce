import { hkdfSync, randomBytes, scrypt } from 'node:crypto';
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { z } from 'zod';

const KEY_BYTES = 32;
const NONCE_BYTES = 24;
const BOX_VERSION = 1;

/** The bounds keep a crafted file from asking for more than 1 GiB or for minutes of work. */
export const Stretching = z.object({
  name: z.literal('scrypt'),
  logN: z.number().int().min(1).max(20),
  r: z.literal(8),
  p: z.number().int().min(1).max(4),
  salt: z.base64().max(88),
});
export type Stretching = z.infer<typeof Stretching>;

/** 2^17 takes 128 MiB, which an old laptop can still spare. */
export function newStretching(logN = 17): Stretching {
  return { name: 'scrypt', logN, r: 8, p: 1, salt: randomBytes(32).toString('base64') };
}

/** Runs in Node's thread pool, so the window stays alive meanwhile. */
export function stretchPassword(password: string, { logN, r, p, salt }: Stretching): Promise<Uint8Array> {
  const N = 2 ** logN;
  // Keyboards differ in how they compose an accented letter.
  const typed = password.normalize('NFKC');
  return new Promise((resolve, reject) =>
    scrypt(
      typed,
      Buffer.from(salt, 'base64'),
      KEY_BYTES,
      { N, r, p, maxmem: 256 * r * (N + p) },
      (error, key) => (error ? reject(error) : resolve(key)),
    ),
  );
}

export function deriveKey(seed: Uint8Array, purpose: string): Uint8Array {
  return new Uint8Array(hkdfSync('sha256', seed, '', `satchel/${purpose}`, KEY_BYTES));
}

/** Version, nonce, then ciphertext and tag. `place` is authenticated but not stored. */
export function sealBox(key: Uint8Array, content: string | Uint8Array, place = ''): Buffer {
  const nonce = randomBytes(NONCE_BYTES);
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const sealed = xchacha20poly1305(key, nonce, Buffer.from(place)).encrypt(bytes);
  return Buffer.concat([Uint8Array.of(BOX_VERSION), nonce, sealed]);
}

/** Gives nothing for a wrong key, a wrong place or changed bytes: the cipher cannot tell them apart. */
export function openBox(key: Uint8Array, box: Uint8Array, place = ''): Buffer | undefined {
  if (box[0] !== BOX_VERSION) return undefined;
  try {
    const cipher = xchacha20poly1305(key, box.subarray(1, 1 + NONCE_BYTES), Buffer.from(place));
    const { buffer, byteOffset, byteLength } = cipher.decrypt(box.subarray(1 + NONCE_BYTES));
    return Buffer.from(buffer, byteOffset, byteLength);
  } catch {
    return undefined;
  }
}
