import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { openDatabase } from '../../../main/storage/database';
import { migrations } from '../../../main/storage/migrations';
import { tempDir } from '../../support/core';

test('an upgrade keeps what had arrived, and no Nxt message stays delivered', () => {
  const file = join(tempDir(), 'satchel.db');
  const before = openDatabase(file, migrations.slice(0, 8));
  before.run("INSERT INTO library_arrivals VALUES ('jude', 'a', 'Ana', 5), ('jude', 'b', NULL, 6)");
  before.run(
    "INSERT INTO conversations VALUES (1, 'nxt', 'k', '', '', 0, 0), (2, 'link', 'k', '', '', 0, 0)",
  );
  before.run(
    `INSERT INTO messages VALUES (1, 1, 'a', 'out', 0, 'delivered', x'', ''), (2, 1, 'b', 'out', 0, 'failed', x'', ''),
       (3, 2, 'a', 'out', 0, 'delivered', x'', '')`,
  );
  before.close();

  const db = openDatabase(file, migrations);
  onTestFinished(() => db.close());
  expect(db.all('SELECT * FROM library_arrivals ORDER BY id')).toMatchObject([
    { project_id: 'jude', sha256: 'a', sender: 'Ana', at: 5, device_id: '' },
    { sha256: 'b', sender: null },
  ]);
  expect(db.all('SELECT delivery FROM messages ORDER BY id')).toMatchObject(
    ['sent', 'failed', 'delivered'].map((delivery) => ({ delivery })),
  );
});
