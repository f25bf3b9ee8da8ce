import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openDatabase } from '../../../main/storage/database';
import { startCore, tempDir } from '../../support/core';

const NOTES = 'CREATE TABLE notes (id INTEGER PRIMARY KEY, text TEXT NOT NULL UNIQUE)';

test('a failed transaction leaves nothing, and its statement works again', () => {
  const db = openDatabase(join(tempDir(), 'a.db'), [NOTES]);
  const insert = (text: string) => db.run('INSERT INTO notes (text) VALUES (?)', [text]);
  insert('kept');
  expect(() => db.transaction(() => [insert('lost'), insert('kept')])).toThrow(/UNIQUE/);
  insert('later');
  expect(db.all('SELECT text FROM notes ORDER BY id')).toEqual([{ text: 'kept' }, { text: 'later' }]);
  db.close();
});

test('a migration that fails leaves the old version whole', () => {
  const file = join(tempDir(), 'a.db');
  const first = openDatabase(file, [NOTES]);
  first.run("INSERT INTO notes (text) VALUES ('kept')");
  first.close();
  expect(() => openDatabase(file, [NOTES, 'DELETE FROM notes', 'NOT SQL'])).toThrow(/cannot be opened/);
  const again = openDatabase(file, [NOTES]);
  expect(again.all('SELECT text FROM notes')).toEqual([{ text: 'kept' }]);
  again.close();
});

test('a profile from a newer release is refused untouched', async () => {
  const profileDir = tempDir();
  const file = join(profileDir, 'satchel.db');
  openDatabase(file, Array(999).fill('SELECT 1')).close();
  const before = readFileSync(file);
  await expect(startCore({ profileDir })).rejects.toMatchObject({ code: 'profile-too-new' });
  expect(readFileSync(file).equals(before)).toBe(true);
});

test('a copy holds the database as it was at the call, however much is written meanwhile', async () => {
  const steps = ['CREATE TABLE blobs (data BLOB)'];
  const db = openDatabase(join(tempDir(), 'a.db'), steps);
  db.run('INSERT INTO blobs VALUES (zeroblob(30000000))');
  db.run('INSERT INTO blobs VALUES (zeroblob(10))');
  const path = join(tempDir(), 'copy.db');
  const copying = db.copyTo(path);
  db.run('DELETE FROM blobs');
  db.run('INSERT INTO blobs VALUES (randomblob(8000000))');
  await copying;
  db.close();
  const copy = openDatabase(path, steps);
  expect(copy.all('SELECT length(data) AS size FROM blobs')).toEqual([{ size: 30_000_000 }, { size: 10 }]);
  expect(copy.get('PRAGMA integrity_check')).toEqual({ integrity_check: 'ok' });
  copy.close();
});
