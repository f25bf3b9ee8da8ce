import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';
import { fault } from '../../../../shared/parse';
import { deviceAddressOf } from './address';
import { jsonHash, omit, sha256, sourceHash, sourceString } from './canonical';
import { randomKeyPair, sharedSecret, sign, verify, type KeyPair } from './keys';
import { HubName, readSenderInfo, type SenderInfo } from './sender-info';

const CIPHER = 'aes-128-gcm';
const MAX_LAYERS = 3;
const MAX_CIPHERTEXT_CHARACTERS = 400_000;

const Pubkey = z.string().regex(/^[A-Za-z0-9+/]{44}$/, fault('obyte.fieldFault.expectedPublicKey'));
const Signature = z.string().length(88);

export const EncryptedPackage = z.looseObject({
  encrypted_message: z.string().max(MAX_CIPHERTEXT_CHARACTERS),
  iv: z.string().max(64),
  authtag: z.string().max(64),
  dh: z.looseObject({ sender_ephemeral_pubkey: Pubkey, recipient_ephemeral_pubkey: Pubkey }),
});
export type EncryptedPackage = z.infer<typeof EncryptedPackage>;

export const DeviceMessage = z.looseObject({
  encrypted_package: EncryptedPackage,
  to: z.string().length(33),
  pubkey: Pubkey,
  signature: Signature,
});
export type DeviceMessage = z.infer<typeof DeviceMessage>;

export const TempKeyPackage = z.looseObject({ temp_pubkey: Pubkey, pubkey: Pubkey, signature: Signature });

const PlainMessage = z.looseObject({
  from: z.string(),
  device_hub: z.string().max(256),
  subject: z.string().max(256),
  body: z.unknown().optional(),
});
/** A device message once it is decrypted. */
type PlainMessage = z.infer<typeof PlainMessage>;

export function signed<Fields extends object>(
  fields: Fields,
  { secret, pubkey }: KeyPair,
): Fields & { pubkey: string; signature: string } {
  const message = { ...fields, pubkey };
  return { ...message, signature: sign(sha256(sourceString(message)), secret) };
}

export function isSigned(message: { pubkey: string; signature: string }): boolean {
  return verify(sha256(sourceString(omit(message, ['signature']))), message.signature, message.pubkey);
}

function aesKey(secret: Uint8Array, pubkey: string): Uint8Array {
  return sha256(sharedSecret(secret, pubkey)).subarray(0, 16);
}

export function encrypt(
  plaintext: string,
  recipientKey: string,
  { ephemeral = randomKeyPair(), iv = randomBytes(12) } = {},
): EncryptedPackage {
  const cipher = createCipheriv(CIPHER, aesKey(ephemeral.secret, recipientKey), iv);
  return {
    encrypted_message: Buffer.concat([cipher.update(plaintext, 'utf8'), cipher.final()]).toString('base64'),
    iv: iv.toString('base64'),
    authtag: cipher.getAuthTag().toString('base64'),
    dh: { sender_ephemeral_pubkey: ephemeral.pubkey, recipient_ephemeral_pubkey: recipientKey },
  };
}

function unreadable(reason: Message, cause?: unknown): AppError {
  return new AppError('bad-mail', msg('obyte.error.messageDropped', { reason }), { cause });
}

export function decrypt(sealed: EncryptedPackage, keys: readonly KeyPair[]): string {
  const key = keys.find(({ pubkey }) => pubkey === sealed.dh.recipient_ephemeral_pubkey);
  if (!key) throw new AppError('unknown-key', msg('obyte.error.sealedForOtherKey'));
  const decipher = createDecipheriv(
    CIPHER,
    aesKey(key.secret, sealed.dh.sender_ephemeral_pubkey),
    Buffer.from(sealed.iv, 'base64'),
    { authTagLength: 16 },
  ).setAuthTag(Buffer.from(sealed.authtag, 'base64'));
  return Buffer.concat([decipher.update(sealed.encrypted_message, 'base64'), decipher.final()]).toString();
}

const Wrapper = z.object({ encrypted_package: EncryptedPackage });

export interface OpenedMail {
  message: PlainMessage;
  senderInfo: SenderInfo;
  senderPubkey: string;
  /** The same for every copy of a message, even one that its sender wrapped anew for a retry. */
  id: string;
}

/** Where its sender collects mail. The sender info is the newer, since the message may have waited in an outbox. */
export function hubsOf({ senderInfo, message }: OpenedMail): string[] | undefined {
  return (
    senderInfo.hubs ?? (HubName.safeParse(message.device_hub).success ? [message.device_hub] : undefined)
  );
}

function unwrap(message: DeviceMessage, keys: readonly KeyPair[]): OpenedMail {
  let sealed = message.encrypted_package;
  let senderInfo: SenderInfo | undefined;
  for (let layer = 0; layer < MAX_LAYERS; layer++) {
    const content: unknown = JSON.parse(decrypt(sealed, keys));
    senderInfo ??= readSenderInfo(content);
    const inner = Wrapper.safeParse(content).data?.encrypted_package;
    if (!inner) {
      const id = sourceHash([message.pubkey, sealed.dh.sender_ephemeral_pubkey, sealed.iv]);
      return { message: PlainMessage.parse(content), senderInfo, senderPubkey: message.pubkey, id };
    }
    sealed = inner;
  }
  throw unreadable(msg('obyte.mailFault.wrappedTooOften'));
}

/** Checks and decrypts the body of a `hub/message`. */
export function openMail(
  { message_hash, message: given }: { message_hash: string; message?: unknown },
  { device, tempKeys }: { device: KeyPair; tempKeys: readonly KeyPair[] },
): OpenedMail {
  try {
    const message = DeviceMessage.parse(given);
    if (message.to !== deviceAddressOf(device.pubkey)) throw unreadable(msg('obyte.mailFault.otherDevice'));
    if (message_hash !== sourceHash(message) && message_hash !== jsonHash(message))
      throw unreadable(msg('obyte.mailFault.wrongHash'));
    if (!isSigned(message)) throw unreadable(msg('obyte.mailFault.wrongSignature'));
    const mail = unwrap(message, [...tempKeys, device]);
    if (mail.message.from !== deviceAddressOf(message.pubkey))
      throw unreadable(msg('obyte.mailFault.falseSender'));
    return mail;
  } catch (cause) {
    throw cause instanceof AppError ? cause : unreadable(msg('obyte.mailFault.malformed'), cause);
  }
}
