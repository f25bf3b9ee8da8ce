import { mkdirSync } from 'node:fs';
import { secretsFromWords } from '../../main/vault/wallet-secrets';
import { generateRecoveryWords } from '../../main/vault/recovery-words';
import { newStretching } from '../../main/vault/sealing';
import { openVaultFile } from '../../main/vault/vault-file';
import { sealRecord } from '../../main/vault/vault-record';
import type { Client } from '../../shared/contract/client';

export const PASSWORD = 'a test password';

/** Puts a locked wallet in a profile: a real vault file, with scrypt at a cost that takes no time. */
export async function writeWallet(profileDir: string, words = generateRecoveryWords()) {
  mkdirSync(profileDir, { recursive: true, mode: 0o700 });
  const keys = await secretsFromWords(words);
  openVaultFile(profileDir).write(await sealRecord(keys, PASSWORD, newStretching(4)));
  return { words, seed: keys.seed, password: PASSWORD };
}

/** Gives a running core an unlocked wallet. After a restart, `vault.unlock` it with `PASSWORD`. */
export async function giveWallet(core: { profileDir: string; call: Client['call'] }, words?: string) {
  const wallet = await writeWallet(core.profileDir, words);
  await core.call('vault.unlock', { password: PASSWORD });
  return wallet;
}
