import type { Vault } from '../../vault/vault';
import { checkEnvelope, decryptEnvelope, readEnvelope, readTimestamp, sealEnvelope } from './envelope';
import type { Envelope, Header } from './envelope';
import { authKey, fingerprint, isPublicKey, pairingKey, publicKeyOf } from './keys';
import type { LinkMessage } from './messages';

const withoutKeys = { readEnvelope, checkEnvelope, readTimestamp, isPublicKey, fingerprint };

/** The door to the codec, which is loaded on first use. What takes a `keyId` needs the wallet unlocked. */
export type Keyring = typeof withoutKeys & {
  publicKey(keyId: string): string;
  seal(keyId: string, content: LinkMessage, header: Header): Uint8Array;
  decrypt(keyId: string, envelope: Envelope): LinkMessage;
};

export function createKeyring(vault: Vault): Keyring {
  const privateKey = (keyId: string): Uint8Array => pairingKey(authKey(vault.seed()), keyId);
  return {
    ...withoutKeys,
    publicKey: (keyId) => publicKeyOf(privateKey(keyId)),
    seal: (keyId, content, header) => sealEnvelope(content, header, privateKey(keyId)),
    decrypt: (keyId, envelope) => decryptEnvelope(envelope, privateKey(keyId)),
  };
}
