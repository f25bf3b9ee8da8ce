import { onTestFinished } from 'vitest';
import { createPlainHost } from '../../../app/host/plain-host';
import { openContext } from '../../../main/open-context';
import { createVault } from '../../../main/vault/feature';
import { tempDir } from '../../support/core';
import { PASSWORD, writeWallet } from '../../support/wallet';

export const WORDS = 'legal winner thank year wave sausage worth useful legal winner thank yellow';
export const OTHER_WORDS = 'letter advice cage absurd amount doctor acoustic avoid letter advice cage above';

/** The vault alone, as a feature sees it, on a real profile. */
export function openVault(profileDir = tempDir()) {
  const host = createPlainHost();
  const context = openContext({
    profileDir,
    practiceDir: profileDir,
    interfaces: ['lo'],
    protocols: [],
    host,
  });
  const vault = createVault(context);
  let closing: Promise<void> | undefined;
  const close = () => (closing ??= Promise.resolve(vault.close?.()).then(() => context.db.close()));
  onTestFinished(close);
  const call = async (method: string, input?: object) =>
    vault.handlers[`vault.${method}`]({ replace: false, ...input });
  const state = async () => (await call('status')).state;
  return { vault, call, state, close, profileDir, context };
}

export async function unlockedVault(words = WORDS) {
  const opened = openVault();
  await writeWallet(opened.profileDir, words);
  await opened.call('unlock', { password: PASSWORD });
  return opened;
}
