import { secp256k1 } from '@noble/curves/secp256k1.js';
import type { Keychain } from '../../../vault/keychain';

export interface KeyPair {
  secret: Uint8Array;
  /** Compressed, in base64. */
  pubkey: string;
}

export function keyPairOf(secret: Uint8Array): KeyPair {
  return { secret, pubkey: Buffer.from(secp256k1.getPublicKey(secret)).toString('base64') };
}

export function randomKeyPair(): KeyPair {
  return keyPairOf(secp256k1.utils.randomSecretKey());
}

/** The keys under a path such as `m/44'/0'/0'/0`, by their index, as the official wallets derive them. */
export function keysUnder(keychain: Keychain, path: string): (index: number) => KeyPair {
  const secretAt = keychain.keysUnder(path, 'unpadded');
  return (index) => keyPairOf(secretAt(index));
}

/** `chain` is 0 for receiving and 1 for change. */
export function chainPath(account: number, chain: number): string {
  return `m/44'/0'/${account}'/${chain}`;
}

/** False for the few seeds whose addresses differ between the official wallets and standard BIP32. */
export function derivesAlike({ keyAt }: Keychain): boolean {
  const path = chainPath(0, 0);
  return Buffer.from(keyAt(path, 'unpadded')).equals(keyAt(path, 'bip32'));
}

export function sign(hash: Uint8Array, secret: Uint8Array): string {
  return Buffer.from(secp256k1.sign(hash, secret, { prehash: false })).toString('base64');
}

export function verify(hash: Uint8Array, signature: string, pubkey: string): boolean {
  try {
    return secp256k1.verify(Buffer.from(signature, 'base64'), hash, Buffer.from(pubkey, 'base64'), {
      prehash: false,
    });
  } catch {
    // A signature or key of the wrong length.
    return false;
  }
}

/** The x coordinate of the ECDH point. */
export function sharedSecret(secret: Uint8Array, pubkey: string): Uint8Array {
  return secp256k1.getSharedSecret(secret, Buffer.from(pubkey, 'base64')).subarray(1);
}

export function isPubkey(text: string): boolean {
  return /^[A-Za-z0-9+/]{44}$/.test(text) && secp256k1.utils.isValidPublicKey(Buffer.from(text, 'base64'));
}
