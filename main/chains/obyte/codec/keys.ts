import { createHmac } from 'node:crypto';
import { secp256k1 } from '@noble/curves/secp256k1.js';

const HARDENED = 0x80000000;
const { Fn } = secp256k1.Point;

interface KeyNode {
  key: Uint8Array;
  chainCode: Uint8Array;
}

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

function split(hmacKey: string | Uint8Array, data: Uint8Array): KeyNode {
  const digest = createHmac('sha512', hmacKey).update(data).digest();
  return { key: digest.subarray(0, 32), chainCode: digest.subarray(32) };
}

function child({ key, chainCode }: KeyNode, index: number): KeyNode {
  // Not BIP32: the official wallets drop a parent key's leading zero bytes in a hardened step.
  const parent =
    index >= HARDENED
      ? Buffer.concat([Buffer.of(0), key.subarray(key.findIndex((byte) => byte !== 0))])
      : secp256k1.getPublicKey(key);
  const position = Buffer.alloc(4);
  position.writeUInt32BE(index);
  const tweak = split(chainCode, Buffer.concat([parent, position]));
  return { key: Fn.toBytes(Fn.add(Fn.fromBytes(tweak.key), Fn.fromBytes(key))), chainCode: tweak.chainCode };
}

function descend(seed: Uint8Array, path: string): KeyNode {
  const steps = path.split('/').slice(1);
  return steps
    .map((step) => parseInt(step) + (step.endsWith("'") ? HARDENED : 0))
    .reduce(child, split('Bitcoin seed', seed));
}

/** The keys under a path such as `m/44'/0'/0'/0`, by their index. */
export function keysUnder(seed: Uint8Array, path: string): (index: number) => KeyPair {
  const node = descend(seed, path);
  return (index) => keyPairOf(child(node, index).key);
}

/** `chain` is 0 for receiving and 1 for change. */
export function chainPath(account: number, chain: number): string {
  return `m/44'/0'/${account}'/${chain}`;
}

/** False for the few seeds whose addresses differ between the official wallets and standard BIP32. */
export function derivesAlike(seed: Uint8Array): boolean {
  return ['m', "m/44'", "m/44'/0'"].every((path) => descend(seed, path).key[0] !== 0);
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
