import type { Vault } from '../../vault/vault';
import { checkEnvelope, decryptEnvelope, readEnvelope, readTimestamp, sealEnvelope } from './envelope';
import type { Envelope, Header } from './envelope';
import { authKey, fingerprint, isPublicKey, isSignedBy, pairingKey, publicKeyOf, sign } from './keys';
import type { LinkMessage } from './messages';

/** The signature and the key are hex. */
const isTextSignedBy = (text: string, signature: string, key: string): boolean =>
  isSignedBy(Buffer.from(text), Buffer.from(signature, 'hex'), Buffer.from(key, 'hex'));

const withoutKeys = { readEnvelope, checkEnvelope, readTimestamp, isPublicKey, isTextSignedBy, fingerprint };

/** The door to the codec, which is loaded on first use. What takes a `keyId` needs the wallet unlocked. */
export type Keyring = typeof withoutKeys & {
  publicKey(keyId: string): string;
  /** No text can pass for an envelope, whose first byte is a control character. */
  signText(keyId: string, text: string): string;
  seal(keyId: string, content: LinkMessage, header: Header): Uint8Array;
  decrypt(keyId: string, envelope: Envelope): LinkMessage;
};

export function createKeyring(vault: Vault): Keyring {
  const privateKey = (keyId: string): Uint8Array => pairingKey(authKey(vault), keyId);
  return {
    ...withoutKeys,
    publicKey: (keyId) => publicKeyOf(privateKey(keyId)),
    signText: (keyId, text) => Buffer.from(sign(Buffer.from(text), privateKey(keyId))).toString('hex'),
    seal: (keyId, content, header) => sealEnvelope(content, header, privateKey(keyId)),
    decrypt: (keyId, envelope) => decryptEnvelope(envelope, privateKey(keyId)),
  };
}
