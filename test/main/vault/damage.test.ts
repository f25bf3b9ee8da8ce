import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundleScript } from '../../support/bundle-script';
import { startCore, tempDir } from '../../support/core';
import { PASSWORD, writeWallet } from '../../support/wallet';
import { openVault, OTHER_WORDS, unlockedVault, WORDS } from './support';
import { createKeychain } from '../../../main/vault/keychain';

const damages: [string, (content: string) => string][] = [
  ['empty', () => ''],
  ['cut short', (content) => content.slice(0, 200)],
  ['all NUL', (content) => '\0'.repeat(content.length)],
  ['changed in one letter', (content) => content.replace('"words":"A', '"words":"B')],
];

const keptDamaged = (profileDir: string) =>
  readdirSync(profileDir)
    .filter((name) => name.includes('.damaged-'))
    .map((name) => readFileSync(join(profileDir, name), 'utf8'));

test.each(damages)(
  'a vault file that is %s is kept, and the last good copy is offered',
  async (_name, damage) => {
    const profileDir = tempDir();
    await writeWallet(profileDir, WORDS);
    const path = join(profileDir, 'vault.json');
    const damaged = damage(readFileSync(path, 'utf8'));
    writeFileSync(path, damaged);

    const { call, waitForAlert } = await startCore({ profileDir });
    await waitForAlert('vault-damaged');
    expect(await call('vault.status')).toMatchObject({ state: 'damaged', lastGoodAt: expect.any(Number) });
    await expect(call('vault.unlock', { password: PASSWORD })).rejects.toMatchObject({
      code: 'vault-damaged',
    });

    await call('vault.useLastGoodCopy');
    expect(await call('vault.revealWords', { password: PASSWORD })).toEqual(WORDS.split(' '));
    expect(keptDamaged(profileDir)).toEqual([damaged]);
    expect(await call('alerts.list')).toEqual([]);
  },
);

test('a vault file that is gone is not taken for a new profile, and its copy has the newest key', async () => {
  const { vault, call, state, profileDir } = await unlockedVault();
  vault.setSecret('imported', 'a passphrase');
  await call('lock');
  rmSync(join(profileDir, 'vault.json'));
  expect(await state()).toBe('damaged');
  await call('useLastGoodCopy');
  await call('unlock', { password: PASSWORD });
  expect(vault.secret('imported')).toBe('a passphrase');
});

test('with both files damaged, the words bring the same wallet back and both files are kept', async () => {
  const { vault, call, profileDir } = await unlockedVault();
  const sealed = vault.seal('a message');
  await call('lock');
  for (const name of ['vault.json', 'vault.json.last-good'])
    writeFileSync(join(profileDir, name), `damaged ${name}`);
  await expect(call('useLastGoodCopy')).rejects.toMatchObject({ code: 'no-good-copy' });
  await expect(call('restoreWords', { words: OTHER_WORDS, password: PASSWORD })).rejects.toMatchObject({
    code: 'would-replace',
  });
  await call('restoreWords', { words: WORDS, password: PASSWORD });
  expect(vault.unseal(sealed).toString()).toBe('a message');
  expect(keptDamaged(profileDir)).toHaveLength(2);
});

test('damaged settings cost no key, and the password alone unlocks on another computer', async () => {
  const first = await unlockedVault();
  await first.close();
  writeFileSync(join(first.profileDir, 'settings.json'), '\0'.repeat(100));
  const elsewhere = tempDir();
  writeFileSync(join(elsewhere, 'vault.json'), readFileSync(join(first.profileDir, 'vault.json')));
  for (const profileDir of [first.profileDir, elsewhere])
    expect(await openVault(profileDir).call('revealWords', { password: PASSWORD })).toEqual(WORDS.split(' '));
});

test('a vault file that is swapped while the wallet is open never leaves the old keys in use', async () => {
  const { vault, call, profileDir } = await unlockedVault();
  const { seed } = await writeWallet(profileDir, OTHER_WORDS);
  await call('unlock', { password: PASSWORD });
  expect(vault.deriveKey('a')).toEqual(createKeychain(() => seed).deriveKey('a'));
});

test('a vault from a newer release is refused and left as it is', async () => {
  const { call, profileDir } = await unlockedVault();
  const newer = JSON.stringify({ format: 'satchel-vault', version: 2 });
  writeFileSync(join(profileDir, 'vault.json'), newer);
  for (const method of ['unlock', 'restoreWords'])
    await expect(call(method, { words: WORDS, password: PASSWORD, replace: true })).rejects.toMatchObject({
      code: 'profile-too-new',
    });
  expect(readFileSync(join(profileDir, 'vault.json'), 'utf8')).toBe(newer);
});

test('kill -9 in the middle of writing loses no key that was reported saved', async () => {
  const outfile = await bundleScript(new URL('./write-for-ever.ts', import.meta.url));
  const { vault, call, profileDir } = await unlockedVault();
  vault.setSecret('count', '0');
  vault.setSecret('padding', 'x'.repeat(100_000));

  for (let round = 0; round < Number(process.env.VAULT_KILLS ?? 10); round++) {
    const writer = spawn(process.execPath, [outfile, profileDir, PASSWORD], {
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    let printed = '';
    writer.stdout.on('data', (lines) => (printed += lines));
    writer.stdout.once('data', () => setTimeout(() => writer.kill('SIGKILL'), round % 20));
    expect((await once(writer, 'close'))[1]).toBe('SIGKILL');

    await call('lock');
    await call('unlock', { password: PASSWORD });
    const saved = Number(printed.trim().split('\n').at(-1));
    expect([saved, saved + 1]).toContain(Number(vault.secret('count')));
    expect(vault.secret('padding')).toHaveLength(100_000);
  }
});
