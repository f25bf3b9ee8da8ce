import type { EdwardsPoint } from '@noble/curves/abstract/edwards.js';
import { ed25519 } from '@noble/curves/ed25519.js';
import { bytesToNumberLE, concatBytes, numberToBytesLE } from '@noble/curves/utils.js';
import { fromText, hash, idOf, sameBytes, toHex } from './bytes';

// EC-KCDSA is defined on Curve25519; the arithmetic here runs on the equivalent Edwards curve.
const { Point } = ed25519;
const { Fp, Fn, BASE } = Point;
/** The square root of -486664 with which the base point's v is even. The other root signs wrongly. */
const V_FACTOR = 6853475219497561581579357271197624642482790079785650197046958215289687604742n;
const MAX_REMEMBERED_SIGNERS = 32;
const USES_BEFORE_TABLE = 16;
const TABLE_WINDOW_BITS = 6;

export interface KeyPair {
  privateKey: Uint8Array;
  signingKey: Uint8Array;
  publicKey: Uint8Array;
  accountId: bigint;
}

const encode = (value: bigint): Uint8Array => numberToBytesLE(value, 32);
const scalar = (bytes: Uint8Array): bigint => Fn.create(bytesToNumberLE(bytes));

function clamp(bytes: Uint8Array): Uint8Array {
  return encode((bytesToNumberLE(bytes) & (2n ** 254n - 8n)) | (2n ** 254n));
}

function montgomeryU({ Y, Z }: EdwardsPoint): bigint {
  return Fp.div(Fp.add(Z, Y), Fp.sub(Z, Y));
}

function hasOddV(point: EdwardsPoint): boolean {
  return Fp.div(Fp.mul(V_FACTOR, montgomeryU(point)), point.x) % 2n === 1n;
}

export function accountIdOf(publicKey: Uint8Array): bigint {
  return idOf(hash(publicKey));
}

/** The passphrase is taken exactly as given: a space more is another account. */
export function keysOf(passphrase: string): KeyPair {
  const privateKey = clamp(hash(fromText(passphrase)));
  const secret = scalar(privateKey);
  const point = BASE.multiply(secret);
  const publicKey = encode(montgomeryU(point));
  const signingKey = encode(Fn.inv(hasOddV(point) ? Fn.neg(secret) : secret));
  return { privateKey, signingKey, publicKey, accountId: accountIdOf(publicKey) };
}

export function sign(message: Uint8Array, { signingKey }: KeyPair): Uint8Array {
  const digest = hash(message);
  const nonce = scalar(clamp(hash(digest, signingKey)));
  const challenge = hash(digest, encode(montgomeryU(BASE.multiply(nonce))));
  return concatBytes(encode(Fn.mul(Fn.sub(nonce, scalar(challenge)), scalar(signingKey))), challenge);
}

function decodePoint(publicKey: Uint8Array): EdwardsPoint | undefined {
  const u = bytesToNumberLE(publicKey);
  if (publicKey.length !== 32 || u >= Fp.ORDER) return undefined;
  try {
    const point = Point.fromBytes(encode(Fp.div(Fp.sub(u, 1n), Fp.add(u, 1n))));
    if (point.isSmallOrder()) return undefined;
    return hasOddV(point) ? point.negate() : point;
  } catch {
    return undefined;
  }
}

const recentSigners = new Map<string, { point: EdwardsPoint | undefined; uses: number }>();

/** A history has few signers and many signatures, so a frequent signer gets a table of multiples. */
function signerPoint(publicKey: Uint8Array): EdwardsPoint | undefined {
  const name = toHex(publicKey);
  const signer = recentSigners.get(name) ?? { point: decodePoint(publicKey), uses: 0 };
  recentSigners.delete(name);
  recentSigners.set(name, signer);
  const [oldest] = recentSigners.keys();
  if (oldest && recentSigners.size > MAX_REMEMBERED_SIGNERS) recentSigners.delete(oldest);
  if (++signer.uses === USES_BEFORE_TABLE) signer.point?.precompute(TABLE_WINDOW_BITS);
  return signer.point;
}

export function verify(signature: Uint8Array, message: Uint8Array, publicKey: Uint8Array): boolean {
  const point = signerPoint(publicKey);
  const response = bytesToNumberLE(signature.subarray(0, 32));
  if (!point || signature.length !== 64 || response >= Fn.ORDER) return false;
  const challenge = signature.subarray(32);
  const commitment = point.multiplyUnsafe(response).add(BASE.multiplyUnsafe(scalar(challenge)));
  return !commitment.is0() && sameBytes(hash(hash(message), encode(montgomeryU(commitment))), challenge);
}
