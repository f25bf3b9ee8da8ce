import {
  constants,
  createCipheriv,
  createDecipheriv,
  createHmac,
  createPublicKey,
  privateDecrypt,
  publicEncrypt,
  randomBytes,
  timingSafeEqual,
  type KeyObject,
} from 'node:crypto';

const KEY_SEPARATOR = '<split>';
const WRAP_SEPARATOR = '-key-';
/** base64 of a 16-byte key, a colon, and base64 of a 32-byte key. */
const KEY_TEXT_BYTES = 69;
const MIN_MODULUS_BITS = 1024;
const MAX_MODULUS_BITS = 4096;
const MAX_EXPONENT_BYTES = 4;

/** Android's "RSA" has no padding and a desktop JVM's has PKCS#1. Each refuses the other's. */
export type Padding = 'none' | 'pkcs1';

interface LineSecrets {
  aesKey: Buffer;
  macKey: Buffer;
  iv: Buffer;
}

const fromBase64 = (text = ''): Buffer => Buffer.from(text, 'base64');
const modulusBits = (key: KeyObject): number => key.asymmetricKeyDetails?.modulusLength ?? 0;

function padToModulus(bytes: Buffer, key: KeyObject): Buffer {
  return Buffer.concat([Buffer.alloc(Math.ceil(modulusBits(key) / 8) - bytes.length), bytes]);
}

function macOf(macKey: Buffer, iv: Buffer, ciphertext: Buffer): Buffer {
  return createHmac('sha256', macKey).update(iv).update(ciphertext).digest();
}

/** Java reads two's complement: without a leading zero it would take the number as negative. */
function toJavaInteger(base64url = ''): string {
  const bytes = Buffer.from(base64url, 'base64url');
  return ((bytes[0] ?? 0) < 0x80 ? bytes : Buffer.concat([Buffer.of(0), bytes])).toString('base64');
}

function fromJavaInteger(base64 = ''): Buffer {
  const bytes = fromBase64(base64);
  return bytes[0] === 0 ? bytes.subarray(1) : bytes;
}

export function encodePublicKey(key: KeyObject): string {
  const { n, e } = key.export({ format: 'jwk' });
  return [n, e].map((part) => toJavaInteger(part)).join(KEY_SEPARATOR);
}

/** Nothing, unless the text is an RSA key that a line can be encrypted to. */
export function decodePublicKey(text: string): KeyObject | undefined {
  const [n, e] = text.split(KEY_SEPARATOR).map((part) => fromJavaInteger(part));
  if (!n || !e || e.length > MAX_EXPONENT_BYTES) return undefined;
  try {
    const jwk = { kty: 'RSA', n: n.toString('base64url'), e: e.toString('base64url') };
    const key = createPublicKey({ format: 'jwk', key: jwk });
    if (modulusBits(key) < MIN_MODULUS_BITS || modulusBits(key) > MAX_MODULUS_BITS) return undefined;
    // Some numbers, such as an even modulus, load as a key and fail only when used.
    encryptLine('', key, 'none');
    return key;
  } catch {
    return undefined;
  }
}

export function encryptLine(
  plaintext: string,
  key: KeyObject,
  padding: Padding,
  { aesKey, macKey, iv }: LineSecrets = {
    aesKey: randomBytes(16),
    macKey: randomBytes(32),
    iv: randomBytes(16),
  },
): string {
  const cipher = createCipheriv('aes-128-cbc', aesKey, iv);
  const ciphertext = Buffer.concat([cipher.update(plaintext, 'utf8'), cipher.final()]);
  const keyText = Buffer.from(`${aesKey.toString('base64')}:${macKey.toString('base64')}`);
  const wrapped =
    padding === 'none'
      ? publicEncrypt({ key, padding: constants.RSA_NO_PADDING }, padToModulus(keyText, key))
      : publicEncrypt({ key, padding: constants.RSA_PKCS1_PADDING }, keyText);
  const body = [iv, macOf(macKey, iv, ciphertext), ciphertext].map((part) => part.toString('base64'));
  return `${wrapped.toString('base64')}${WRAP_SEPARATOR}${body.join(':')}`;
}

/** Every failure looks the same, since telling them apart would help to attack unpadded RSA. */
export function decryptLine(
  line: string,
  key: KeyObject,
): { plaintext: string; padding: Padding } | undefined {
  try {
    const [wrapped, body = ''] = line.split(WRAP_SEPARATOR);
    const [iv, mac, ciphertext] = body.split(':').map((part) => fromBase64(part));
    if (!iv || !mac || !ciphertext) return undefined;
    const block = privateDecrypt(
      { key, padding: constants.RSA_NO_PADDING },
      padToModulus(fromBase64(wrapped), key),
    );
    const [aesKey, macKey] = block.subarray(-KEY_TEXT_BYTES).toString('latin1').split(':');
    if (fromBase64(macKey).length !== 32) return undefined;
    if (!timingSafeEqual(mac, macOf(fromBase64(macKey), iv, ciphertext))) return undefined;
    const decipher = createDecipheriv('aes-128-cbc', fromBase64(aesKey), iv);
    const plaintext = Buffer.concat([decipher.update(ciphertext), decipher.final()]).toString('utf8');
    return { plaintext, padding: block[1] === 2 ? 'pkcs1' : 'none' };
  } catch {
    return undefined;
  }
}
