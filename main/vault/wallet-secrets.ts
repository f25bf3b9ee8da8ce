import { deriveKey } from './sealing';

/** An open wallet. */
export interface WalletSecrets {
  words: string;
  seed: Uint8Array;
  /** Tells one wallet from another, and gives away nothing about either. */
  walletId: string;
}

/** `words` is a clean phrase, as `readRecoveryWords` gives it. */
export async function secretsFromWords(words: string): Promise<WalletSecrets> {
  const { mnemonicToSeedWebcrypto } = await import('@scure/bip39');
  const seed = await mnemonicToSeedWebcrypto(words);
  return { words, seed, walletId: Buffer.from(deriveKey(seed, 'wallet-id')).toString('hex') };
}
