import { createHmac } from 'node:crypto';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { HARDENED_OFFSET, HDKey } from '@scure/bip32';
import { secretsFromWords } from './wallet-secrets';
import { deriveKey } from './sealing';

/** `unpadded` is older bitcore's departure from BIP-32: a hardened step drops the parent key's leading zeros. */
type Derivation = 'bip32' | 'unpadded';

/** The keys that follow from a seed. None of them gives the seed back, or a key on another branch. */
export interface Keychain {
  /** 32 bytes that depend on the seed and `purpose` alone (HKDF-SHA-256, no salt, `satchel/<purpose>`). */
  deriveKey: (purpose: string) => Uint8Array;
  /** The secp256k1 private key at a path such as `m/44'/60'/0'/0/0`. Its first step must be hardened. */
  keyAt: (path: string, derivation?: Derivation) => Uint8Array;
  /** The keys one step below a path, by their index. Quicker than `keyAt` for many. */
  keysUnder: (path: string, derivation?: Derivation) => (index: number) => Uint8Array;
}

const PATH = /^m\/\d{1,9}'(\/\d{1,9}'?)*$/;
const { Fn } = secp256k1.Point;

function privateKeyOf({ privateKey }: HDKey): Uint8Array {
  if (!privateKey) throw new Error('A key derived from a seed has a private half');
  return privateKey;
}

function unpaddedChild(parent: HDKey, index: number): HDKey {
  const key = privateKeyOf(parent);
  if (index < HARDENED_OFFSET || key[0] !== 0 || !parent.chainCode) return parent.deriveChild(index);
  const position = Buffer.alloc(4);
  position.writeUInt32BE(index);
  const data = Buffer.concat([Buffer.of(0), key.subarray(key.findIndex((byte) => byte !== 0)), position]);
  const digest = createHmac('sha512', parent.chainCode).update(data).digest();
  const privateKey = Fn.toBytes(Fn.add(Fn.fromBytes(digest.subarray(0, 32)), Fn.fromBytes(key)));
  return new HDKey({ privateKey, chainCode: digest.subarray(32) });
}

function descend(seed: Uint8Array, path: string, derivation: Derivation = 'bip32'): HDKey {
  // An unhardened key together with its parent's public key gives the parent away.
  if (!PATH.test(path)) throw new Error(`No key is handed out for the path ${path}`);
  const root = HDKey.fromMasterSeed(seed);
  if (derivation === 'bip32') return root.derive(path);
  const steps = path.split('/').slice(1);
  return steps
    .map((step) => parseInt(step) + (step.endsWith("'") ? HARDENED_OFFSET : 0))
    .reduce(unpaddedChild, root);
}

/** `seed` is asked at each use, so that the keychain of a wallet that has been locked gives nothing. */
export function createKeychain(seed: () => Uint8Array): Keychain {
  return {
    deriveKey: (purpose) => deriveKey(seed(), purpose),
    keyAt: (path, derivation) => privateKeyOf(descend(seed(), path, derivation)),
    keysUnder(path, derivation) {
      const parent = descend(seed(), path, derivation);
      return (index) => privateKeyOf(parent.deriveChild(index));
    },
  };
}

/** For recovery words that were typed, and belong to no wallet here. Throws if they are not valid. */
export async function keychainOfWords(typed: string): Promise<Keychain> {
  const { readRecoveryWords } = await import('./recovery-words');
  const { seed } = await secretsFromWords(readRecoveryWords(typed));
  return createKeychain(() => seed);
}
