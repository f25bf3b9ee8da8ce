import { secp256k1 } from '@noble/curves/secp256k1.js';
import { hmac } from '@noble/hashes/hmac.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, concatBytes, hexToBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { base32 } from '@scure/base';
import type { Keychain } from '../../vault/keychain';

const AUTH_PATH = "m/1'/0";
/** Bitcoin's compact signatures begin with 27, plus 4 for a compressed key, plus the recovery id. */
const COMPRESSED_HEADER = 31;
const SIGNATURE_BYTES = 65;

export const authKey = (keychain: Pick<Keychain, 'keyAt'>): Uint8Array => keychain.keyAt(AUTH_PATH);

/** The first output of HMAC-DRBG. One key per link, and all of them follow from the recovery words. */
export function pairingKey(auth: Uint8Array, id: string | Uint8Array): Uint8Array {
  const nonce = sha256(typeof id === 'string' ? utf8ToBytes(id) : id);
  let key: Uint8Array = new Uint8Array(32);
  let value: Uint8Array = new Uint8Array(32).fill(1);
  for (const round of [0, 1]) {
    key = hmac(sha256, key, concatBytes(value, Uint8Array.of(round), auth, nonce));
    value = hmac(sha256, key, value);
  }
  return hmac(sha256, key, value);
}

export function publicKeyOf(privateKey: Uint8Array): string {
  return bytesToHex(secp256k1.getPublicKey(privateKey, true));
}

/** A compressed point on the curve, in lower-case hex. */
export function isPublicKey(hex: string): boolean {
  return /^0[23][0-9a-f]{64}$/.test(hex) && secp256k1.utils.isValidPublicKey(hexToBytes(hex), true);
}

export function isPrivateKey(key: Uint8Array): boolean {
  return secp256k1.utils.isValidSecretKey(key);
}

/** The hash of the X coordinate alone, unlike libsecp256k1's own ECDH. */
export function sharedKey(privateKey: Uint8Array, publicKey: Uint8Array): Uint8Array {
  return sha256(secp256k1.getSharedSecret(privateKey, publicKey, true).subarray(1));
}

export function sign(bytes: Uint8Array, privateKey: Uint8Array): Uint8Array {
  // The library hashes once more, which makes it SHA-256 twice.
  const signature = secp256k1.sign(sha256(bytes), privateKey, { format: 'recovered' });
  return signature.map((byte, index) => (index === 0 ? byte + COMPRESSED_HEADER : byte));
}

/** Refuses the high-S twin of a good signature too. */
export function isSignedBy(bytes: Uint8Array, signature: Uint8Array, publicKey: Uint8Array): boolean {
  const recovery = (signature[0] ?? 0) - COMPRESSED_HEADER;
  if (signature.length !== SIGNATURE_BYTES || recovery < 0 || recovery > 3) return false;
  const recovered = concatBytes(Uint8Array.of(recovery), signature.subarray(1));
  return secp256k1.verify(recovered, sha256(bytes), publicKey, { format: 'recovered', lowS: true });
}

/** Eighty bits in four groups, the form of the original wallets' ids. */
export function fingerprint(text: string): string {
  const letters = base32.encode(sha256(utf8ToBytes(text)).subarray(0, 10)).toLowerCase();
  return letters.replace(/(.{4})(?=.)/g, '$1 ');
}
