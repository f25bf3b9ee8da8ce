import { createPrivateKey, createPublicKey } from 'node:crypto';
import { readVectors } from '../../../support/files';

export const vectors = readVectors('translationstudio/vectors.json');
export const transcript = readVectors('translationstudio/transcript.json');

export function recordedKeys(side: 'server' | 'client') {
  const privateKey = createPrivateKey({ format: 'jwk', key: vectors.keys[side].privateJwk });
  return {
    privateKey,
    publicKey: createPublicKey(privateKey),
    text: vectors.keys[side].publicKeyString as string,
  };
}
