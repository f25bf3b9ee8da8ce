import type { Database } from '../../storage/database';

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function copyRows(db: Database, table: string): void {
  const columns = db
    .all<{ name: string }>("SELECT name FROM pragma_table_info(?, 'main')", [table])
    .map(({ name }) => quoted(name))
    .join();
  db.run(`INSERT INTO main.${quoted(table)} (${columns}) SELECT ${columns} FROM saved.${quoted(table)}`);
}

/** Replaces the rows of `tables` by those in the database at `savedPath`, or by none, in one transaction. */
export function refillTables(db: Database, tables: string[], savedPath: string | undefined): void {
  if (savedPath !== undefined) db.run('ATTACH ? AS saved', [savedPath]);
  try {
    db.transaction(() => {
      db.run('PRAGMA defer_foreign_keys = ON');
      for (const table of [...tables].reverse()) db.run(`DELETE FROM main.${quoted(table)}`);
      if (savedPath !== undefined) for (const table of tables) copyRows(db, table);
    });
  } finally {
    if (savedPath !== undefined) db.run('DETACH saved');
  }
}
