import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../main/storage/database';
import { bundleScript } from '../../support/bundle-script';
import { tempDir } from '../../support/core';

const FIRST = "CREATE TABLE notes (text TEXT); INSERT INTO notes VALUES ('months of work')";
const REWRITE = "UPDATE notes SET text = 'rewritten'; CREATE TABLE filler (data BLOB)";
const ENDLESS = `INSERT INTO filler WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)
  SELECT zeroblob(100) FROM n`;

test('kill -9 in the middle of a migration leaves the old version whole, and it can be run again', async () => {
  const file = join(tempDir(), 'a.db');
  openDatabase(file, [FIRST]).close();
  const script = await bundleScript(new URL('./migrate.ts', import.meta.url));
  const migrating = spawn(process.execPath, [script, file, FIRST, REWRITE, ENDLESS]);
  onTestFinished(() => void migrating.kill('SIGKILL'));
  // By then the half-done migration has spilled from memory to the disk.
  await expect
    .poll(() => statSync(`${file}-wal`, { throwIfNoEntry: false })?.size)
    .toBeGreaterThan(1_000_000);
  migrating.kill('SIGKILL');
  await once(migrating, 'exit');

  const old = openDatabase(file, [FIRST]);
  expect(old.all('SELECT text FROM notes')).toEqual([{ text: 'months of work' }]);
  old.close();
  const migrated = openDatabase(file, [FIRST, REWRITE]);
  expect(migrated.all('SELECT text FROM notes')).toEqual([{ text: 'rewritten' }]);
  migrated.close();
});
