import { randomBytes } from 'node:crypto';
import fs, { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { z } from 'zod';
import { openDatabase } from '../../../main/storage/database';
import { migrations } from '../../../main/storage/migrations';
import { writeBackup } from '../../../main/vault/backup/backup-file';
import { secretsFromWords } from '../../../main/vault/wallet-secrets';
import { openVaultFile } from '../../../main/vault/vault-file';
import { tempDir } from '../../support/core';
import { PASSWORD } from '../../support/wallet';
import { openVault, OTHER_WORDS, unlockedVault, WORDS } from './support';

/** A feature with a parent table, a child table, a setting, and a table that is not the wallet's. */
function withNotes<Opened extends ReturnType<typeof openVault>>(opened: Opened) {
  const { db, settings } = opened.context;
  db.run('CREATE TABLE folders (id INTEGER PRIMARY KEY, name TEXT)');
  db.run('CREATE TABLE notes (folder INTEGER REFERENCES folders, content BLOB)');
  db.run('CREATE TABLE unrelated (name TEXT)');
  const section = settings.section('notes', z.object({ colour: z.string().catch('none') }));
  const heard: boolean[] = [];
  opened.vault.includeInBackup({
    tables: ['notes', 'folders'],
    settings: { notes: section },
    afterRestore: () => heard.push(opened.vault.isOpen()),
  });
  const notes = () =>
    db.all<{ name: string; content: Uint8Array }>(
      'SELECT name, content FROM notes JOIN folders ON id = folder',
    );
  const addNote = (name: string, content: Uint8Array) =>
    db.run('INSERT INTO notes VALUES (?, ?)', [
      db.run('INSERT INTO folders (name) VALUES (?)', [name]).rowId,
      content,
    ]);
  return { ...opened, db, section, heard, notes, addNote };
}

async function backedUp() {
  const source = withNotes(await unlockedVault());
  source.addNote('Plain to see', source.vault.seal('a message'));
  source.addNote('Large', randomBytes(1_500_000));
  source.db.run("INSERT INTO unrelated VALUES ('theirs')");
  source.section.update({ colour: 'green' });
  source.vault.setSecret('imported', 'a passphrase');
  const path = join(tempDir(), 'wallet.satchel-backup');
  await source.call('backUp', { path, password: PASSWORD });
  return { source, path };
}

test('one file brings keys, rows and settings to a new profile, and shows none of them', async () => {
  const { source, path } = await backedUp();
  expect((await source.call('status')).backedUpAt).not.toBeNull();
  expect(readFileSync(path, 'latin1')).not.toMatch(/Plain to see|green|passphrase|SQLite/);

  const target = withNotes(openVault());
  target.db.run("INSERT INTO unrelated VALUES ('mine')");
  const before = Date.now();
  await target.call('restoreBackup', { path, password: PASSWORD });

  expect(target.vault.deriveKey('a')).toEqual(source.vault.deriveKey('a'));
  expect(target.vault.secret('imported')).toBe('a passphrase');
  expect(target.notes().map(({ name }) => name)).toEqual(['Plain to see', 'Large']);
  expect(target.vault.unseal(target.notes()[0].content).toString()).toBe('a message');
  expect(Buffer.compare(target.notes()[1].content, source.notes()[1].content)).toBe(0);
  expect(target.section.get()).toEqual({ colour: 'green' });
  expect(target.db.all('SELECT name FROM unrelated')).toEqual([{ name: 'mine' }]);
  expect(target.heard).toEqual([false]);
  expect(target.vault.restoredAt()).toBeGreaterThanOrEqual(before);
  for (const { profileDir } of [source, target])
    expect(readdirSync(profileDir)).not.toContain('backup-scratch');
});

test('restoring over the same wallet needs consent, and keeps a key that was imported since', async () => {
  const { source, path } = await backedUp();
  source.vault.setSecret('later', 'another passphrase');
  source.addNote('Later', Uint8Array.of(1));
  await expect(source.call('restoreBackup', { path, password: PASSWORD })).rejects.toMatchObject({
    code: 'would-replace',
  });
  expect(source.notes()).toHaveLength(3);
  await source.call('restoreBackup', { path, password: PASSWORD, replace: true });
  expect(source.notes()).toHaveLength(2);
  expect(source.vault.secret('later')).toBe('another passphrase');
});

test('another wallet does not inherit the records, which stay with the one that was set aside', async () => {
  const { source } = await backedUp();
  await source.call('restoreWords', { words: OTHER_WORDS, password: PASSWORD, replace: true });
  expect(source.notes()).toEqual([]);
  const folder = readdirSync(source.profileDir).find((name) => name.startsWith('replaced-wallet-'))!;
  expect(openVault(join(source.profileDir, folder)).context.db.all('SELECT 1 FROM notes')).toHaveLength(2);
});

test('a restore that fails in the database leaves the present wallet in place', async () => {
  const { source, path } = await backedUp();
  source.db.run("CREATE TRIGGER full BEFORE INSERT ON notes BEGIN SELECT RAISE(ABORT, 'disk full'); END");
  await expect(source.call('restoreBackup', { path, password: PASSWORD, replace: true })).rejects.toThrow();
  await source.call('unlock', { password: PASSWORD });
  expect(source.notes()).toHaveLength(2);
});

test('a database that cannot be opened after it was swapped leaves no keys on the other wallet’s records', async () => {
  const { path } = await backedUp();
  const target = withNotes(await unlockedVault(OTHER_WORDS));
  const { profileDir } = target.context;
  const { openSync } = fs;
  const failing = vi.spyOn(fs, 'openSync').mockImplementation((file, ...rest) => {
    if (file === join(profileDir, 'satchel.db')) throw Object.assign(new Error('I/O error'), { code: 'EIO' });
    return openSync(file, ...rest);
  });
  const restoring = target.call('restoreBackup', { path, password: PASSWORD, replace: true });
  await expect(restoring.finally(() => failing.mockRestore())).rejects.toMatchObject({
    code: 'database-unreadable',
  });
  expect(openVaultFile(profileDir).condition()).toBe('absent');
  const aside = readdirSync(profileDir).find((name) => name.startsWith('replaced-wallet-'))!;
  expect(openVaultFile(join(profileDir, aside)).condition()).toBe('present');
});

test.each([
  ['once', 1, true],
  ['all the time', Infinity, false],
])('what other features write %s during a restore is kept', async (_, writes, isSwapped) => {
  const { path } = await backedUp();
  const target = withNotes(await unlockedVault(OTHER_WORDS));
  const { db, context } = target;
  const { copyTo } = db;
  let written = 0;
  db.copyTo = async (to) => {
    await copyTo(to);
    if (written >= writes) return;
    db.run('INSERT INTO unrelated VALUES (?)', [`row ${written++}`]);
    target.addNote('Late', Uint8Array.of(1));
  };
  const fileId = () => statSync(join(context.profileDir, 'satchel.db')).ino;
  const before = fileId();
  await target.call('restoreBackup', { path, password: PASSWORD, replace: true });

  expect(written).toBeGreaterThan(0);
  expect(db.all('SELECT * FROM unrelated')).toHaveLength(written);
  expect(target.notes().map(({ name }) => name)).toEqual(['Plain to see', 'Large']);
  expect(fileId() !== before).toBe(isSwapped);
  const aside = readdirSync(context.profileDir).find((name) => name.startsWith('replaced-wallet-'))!;
  const old = openDatabase(join(context.profileDir, aside, 'satchel.db'), migrations);
  expect(old.all('SELECT * FROM notes')).toHaveLength(written);
  old.close();
});

test('a bad backup or password is refused by name and changes nothing', async () => {
  const { path } = await backedUp();
  const good = readFileSync(path);
  const changedAt = (at: number, byte = good[at] ^ 1) =>
    Buffer.concat([good.subarray(0, at), Buffer.of(byte), good.subarray(at + 1)]);
  const frameEnds = [];
  for (let end = 16; end < good.length; end += 4 + good.readUInt32BE(end)) frameEnds.push(end);
  const [, , first, second] = frameEnds;

  const target = withNotes(await unlockedVault(OTHER_WORDS));
  target.addNote('Mine', Uint8Array.of(1));
  const restore = (password = PASSWORD, from = path) =>
    target.call('restoreBackup', { path: from, password, replace: true });
  await expect(restore('guess')).rejects.toMatchObject({ code: 'wrong-password' });
  await expect(restore(PASSWORD, tempDir())).rejects.toMatchObject({ code: 'not-a-backup' });

  const cases: [Buffer, string][] = [
    [Buffer.alloc(0), 'not-a-backup'],
    [Buffer.alloc(good.length), 'not-a-backup'],
    [changedAt(15, 2), 'backup-too-new'],
    [changedAt(16, 0x7f), 'backup-damaged'],
    [changedAt(250), 'backup-damaged'],
    [changedAt(good.length - 1), 'backup-damaged'],
    [good.subarray(0, -1), 'backup-damaged'],
    [
      Buffer.concat([good.subarray(0, first), good.subarray(second), good.subarray(first, second)]),
      'backup-damaged',
    ],
    ...frameEnds.map((end): [Buffer, string] => [good.subarray(0, end), 'backup-damaged']),
  ];
  for (const [content, code] of cases) {
    writeFileSync(path, content);
    await expect(restore()).rejects.toMatchObject({ code });
  }
  expect(await target.call('revealWords', { password: PASSWORD })).toEqual(OTHER_WORDS.split(' '));
  expect(target.notes()).toHaveLength(1);
});

test('a backup is never written over the profile’s own files', async () => {
  const { call, profileDir } = await unlockedVault();
  const path = join(profileDir, 'vault.json');
  await expect(call('backUp', { path, password: PASSWORD })).rejects.toMatchObject({
    code: 'bad-backup-path',
  });
});

test('a backup of an earlier database is upgraded, and one of a later database is refused', async () => {
  const record = openVaultFile((await unlockedVault()).profileDir).read();
  async function backupWith(steps: string[]) {
    const dir = tempDir();
    const databasePath = join(dir, 'satchel.db');
    openDatabase(databasePath, steps).close();
    await writeBackup(join(dir, 'backup'), {
      record,
      keys: await secretsFromWords(WORDS),
      databasePath,
      settings: {},
    });
    return { path: join(dir, 'backup'), password: PASSWORD };
  }
  const { call, vault, state } = openVault();
  vault.includeInBackup({ tables: ['payments'] });
  await expect(
    call('restoreBackup', await backupWith([...migrations, 'CREATE TABLE later (id)'])),
  ).rejects.toMatchObject({ code: 'backup-too-new' });
  await call('restoreBackup', await backupWith(migrations.slice(0, 1)));
  expect(await state()).toBe('unlocked');
});
