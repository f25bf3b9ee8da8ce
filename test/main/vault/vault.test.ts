import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { mnemonicToSeedSync } from '@scure/bip39';
import { afterEach, expect, test, vi } from 'vitest';
import { startCore } from '../../support/core';
import { giveWallet, PASSWORD } from '../../support/wallet';
import { openVault, OTHER_WORDS, unlockedVault, WORDS } from './support';
import { createKeychain } from '../../../main/vault/keychain';

afterEach(() => void vi.useRealTimers());

test('a wallet exists only once its words were given back, and nothing on disk shows them', async () => {
  const { call, profileDir } = await startCore({ start: false });
  const { draftId, words, asked } = await call('vault.newWords');
  const answers = asked.map((position) => ` ${words[position - 1].toUpperCase()} `);
  const create = (change: object) =>
    call('vault.create', { draftId, answers, password: PASSWORD, ...change });

  await expect(create({ answers: [answers[0], 'satchel', answers[2]] })).rejects.toThrow(
    `That is not word ${asked[1]}.`,
  );
  await expect(create({ answers: [] })).rejects.toMatchObject({ code: 'wrong-word' });
  await expect(create({ password: 'short' })).rejects.toMatchObject({ code: 'weak-password' });
  await expect(create({ draftId: 'another' })).rejects.toMatchObject({ code: 'words-expired' });
  expect((await call('vault.status')).state).toBe('absent');

  await create({});
  expect((await call('vault.status')).state).toBe('unlocked');
  await expect(create({})).rejects.toMatchObject({ code: 'words-expired' });
  expect(await call('vault.revealWords', { password: PASSWORD })).toEqual(words);

  const vaultPath = join(profileDir, 'vault.json');
  expect(JSON.parse(readFileSync(vaultPath, 'utf8')).kdf).toMatchObject({
    name: 'scrypt',
    logN: 17,
    r: 8,
    p: 1,
  });
  expect(statSync(vaultPath).mode & 0o077).toBe(0);
  for (const entry of readdirSync(profileDir, { withFileTypes: true }).filter((each) => each.isFile())) {
    const content = readFileSync(join(profileDir, entry.name), 'latin1');
    expect(content).not.toContain(words.slice(0, 2).join(' '));
    expect(content).not.toContain(PASSWORD);
  }
});

test('new words are drawn again until a ledger accepts their seed', async () => {
  const { vault, call } = openVault();
  const offered: Uint8Array[] = [];
  vault.requireOfNewSeeds(async ({ deriveKey }) => offered.push(deriveKey('a')) === 3);
  const { words } = await call('newWords');
  expect(offered).toHaveLength(3);
  expect(createKeychain(() => mnemonicToSeedSync(words.join(' '))).deriveKey('a')).toEqual(offered[2]);
});

test('keys are BIP-39’s and BIP-32’s, and locking takes every secret away but not a key that was handed out', async () => {
  const { vault, call } = await unlockedVault(`${'abandon '.repeat(11)}about`);
  const changes: boolean[] = [];
  vault.onChange((isOpen) => changes.push(isOpen));
  const path = "m/44'/60'/0'/0/0";
  const key = vault.keyAt(path);
  for (const tooHigh of ['m', 'm/0', "m/0/1'"])
    expect(() => vault.keysUnder(tooHigh)).toThrow('No key is handed out');
  const sealed = vault.seal('ñ🙂');
  expect(vault.deriveKey('a')).not.toEqual(vault.deriveKey('b'));

  await call('lock');
  expect(Buffer.from(key).toString('hex')).toBe(
    '1ab42cc412b618bdea3a599e3c9bae199ebf030895b039e9db1e30dafb12b727',
  );
  for (const use of [
    () => vault.keyAt(path),
    () => vault.keysUnder(path),
    () => vault.deriveKey('a'),
    () => vault.secret('a'),
    () => vault.seal('a'),
    () => vault.unseal(sealed),
  ])
    expect(use).toThrow('The wallet is locked.');

  await call('unlock', { password: PASSWORD });
  expect(vault.unseal(sealed).toString()).toBe('ñ🙂');
  expect(changes).toEqual([false, true]);
  expect((await unlockedVault()).vault.unseal.bind(null, sealed)).toThrow(/another wallet/);
  expect(openVault().vault.assertOpen).toThrow('There is no wallet yet.');
});

test('a new password replaces the old one in the file and its copy, however its accents are typed', async () => {
  const { vault, call, profileDir } = await unlockedVault();
  vault.setSecret('imported', ' exactly  as typed ');
  await expect(call('changePassword', { password: 'wrong', newPassword: 'no matter' })).rejects.toMatchObject(
    { code: 'wrong-password' },
  );
  await call('changePassword', { password: PASSWORD, newPassword: 'contrase\u00f1a' });
  await call('lock');
  expect(readFileSync(join(profileDir, 'vault.json.last-good'))).toEqual(
    readFileSync(join(profileDir, 'vault.json')),
  );
  await expect(call('unlock', { password: PASSWORD })).rejects.toMatchObject({ code: 'wrong-password' });
  await call('unlock', { password: 'contrasen\u0303a' });
  expect(vault.secret('imported')).toBe(' exactly  as typed ');
  vault.setSecret('imported', undefined);
  expect(vault.secret('imported')).toBeUndefined();
});

test('its own words reset a forgotten password and lose nothing; other words need consent', async () => {
  const { vault, call, profileDir } = await unlockedVault();
  vault.setSecret('imported', 'a passphrase');
  const sealed = vault.seal('a message');
  await call('lock');

  await call('restoreWords', { words: WORDS.toUpperCase(), password: 'a new password' });
  expect(vault.secret('imported')).toBe('a passphrase');
  expect(vault.unseal(sealed).toString()).toBe('a message');
  expect(vault.restoredAt()).toBeUndefined();

  const other = { words: OTHER_WORDS, password: PASSWORD };
  await expect(call('restoreWords', other)).rejects.toMatchObject({ code: 'would-replace' });
  expect(vault.secret('imported')).toBe('a passphrase');
  await call('restoreWords', { ...other, replace: true });
  expect(vault.secret('imported')).toBeUndefined();
  expect(vault.restoredAt()).toBeDefined();

  const aside = openVault(
    join(
      profileDir,
      readdirSync(profileDir).find((name) => name.startsWith('replaced-wallet-'))!,
    ),
  );
  await aside.call('unlock', { password: 'a new password' });
  expect(aside.vault.secret('imported')).toBe('a passphrase');
});

test('wrong passwords are slowed down, all at once or across a restart', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const first = await unlockedVault();
  const guesses = Array.from({ length: 8 }, () =>
    first.call('unlock', { password: 'guess' }).catch((error) => error.code),
  );
  expect(await Promise.all(guesses)).toEqual([
    ...Array(5).fill('wrong-password'),
    ...Array(3).fill('too-many-attempts'),
  ]);
  await first.close();

  const { call, vault } = openVault(first.profileDir);
  await expect(vault.withPassword(PASSWORD, async () => 1)).rejects.toThrow('Try again in 5 seconds.');
  vi.setSystemTime(Date.now() + 5000);
  await expect(call('revealWords', { password: 'guess' })).rejects.toMatchObject({ code: 'wrong-password' });
  expect((await call('status')).retryAt).toBe(Date.now() + 10_000);

  vi.setSystemTime(Date.now() - 86_400_000);
  await call('unlock', { password: PASSWORD });
  await expect(call('unlock', { password: 'guess' })).rejects.toMatchObject({ code: 'wrong-password' });
  expect((await call('status')).retryAt).toBeNull();
});

test('it locks when left alone, and after a sleep in which no timer ran', async () => {
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] });
  const { vault, call } = await unlockedVault();
  await call('setAutoLock', { minutes: 5 });
  vi.advanceTimersByTime(4 * 60_000);
  await call('touch');
  vi.advanceTimersByTime(4 * 60_000);
  expect(vault.isOpen()).toBe(true);
  vi.advanceTimersByTime(60_000);
  expect(vault.isOpen()).toBe(false);
  await expect(call('setAutoLock', { minutes: 0 })).rejects.toMatchObject({ code: 'locked' });

  await call('unlock', { password: PASSWORD });
  vi.setSystemTime(Date.now() + 8 * 3_600_000);
  await call('touch');
  expect(vault.isOpen()).toBe(false);

  await call('unlock', { password: PASSWORD });
  await call('setAutoLock', { minutes: 0 });
  vi.advanceTimersByTime(48 * 3_600_000);
  expect(vault.isOpen()).toBe(true);
});

test('a command’s password opens the vault for that command only', async () => {
  const { vault, call, state } = await unlockedVault();
  await call('lock');
  expect(
    await vault.withPassword(PASSWORD, async () => [vault.deriveKey('a').length, await state()]),
  ).toEqual([32, 'locked']);
  await expect(vault.withPassword(PASSWORD, () => Promise.reject(new Error('failed')))).rejects.toThrow(
    'failed',
  );
  expect(vault.isOpen()).toBe(false);
});

test('a command needs the password even while the window is unlocked', async () => {
  const running = await startCore({ start: false });
  await giveWallet(running);
  const never = (password?: string) =>
    running.core.dispatch('vault.setAutoLock', { minutes: 0 }, { kind: 'command', password });
  expect(await never()).toMatchObject({ error: { code: 'password-needed' } });
  expect(await never('guess')).toMatchObject({ error: { code: 'wrong-password' } });
  expect(await never(PASSWORD)).toEqual({ result: undefined });
  expect(await running.call('vault.status')).toMatchObject({ state: 'unlocked', autoLockMinutes: 0 });
});
