import { basename, join } from 'node:path';
import type { Context } from '../../context';
import { fs } from '../../support/files';
import type { BackupPart } from '../vault';

type SavedSettings = Record<string, Record<string, unknown>>;

/** What a backup holds beside the keys. */
export interface SavedData {
  /** A database at today's version. */
  databasePath: string;
  settings: SavedSettings;
}

/** The rows and settings that the features keep for the wallet. */
export interface WalletData {
  include: (part: BackupPart) => void;
  /** The whole database as of one instant, and the wallet's settings. */
  snapshot(databasePath: string): SavedSettings;
  /** Copies the database and `files` to a new folder that opens as a profile, and names it. */
  setAside(files: string[]): string;
  /** Replaces the wallet's rows in one transaction; with nothing, empties them. */
  replaceRows(databasePath: string | undefined): void;
  /** Puts the settings back, and has each feature forget what it had read. */
  finishRestore(settings: SavedSettings): void;
}

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

export function createWalletData({ db, profileDir }: Context): WalletData {
  const parts: BackupPart[] = [];
  const sections = (): [string, NonNullable<BackupPart['settings']>[string]][] =>
    parts.flatMap((part) => Object.entries(part.settings ?? {}));

  function copyRows(table: string): void {
    const columns = db
      .all<{ name: string }>("SELECT name FROM pragma_table_info(?, 'main')", [table])
      .map(({ name }) => quoted(name))
      .join();
    db.run(`INSERT INTO main.${quoted(table)} (${columns}) SELECT ${columns} FROM saved.${quoted(table)}`);
  }

  function refill(fill: (table: string) => void): void {
    const tables = parts.flatMap((part) => part.tables ?? []);
    db.transaction(() => {
      db.run('PRAGMA defer_foreign_keys = ON');
      for (const table of [...tables].reverse()) db.run(`DELETE FROM main.${quoted(table)}`);
      tables.forEach(fill);
    });
  }

  return {
    include: (part) => parts.push(part),
    snapshot(databasePath) {
      db.run('VACUUM INTO ?', [databasePath]);
      return Object.fromEntries(sections().map(([name, section]) => [name, { ...section.get() }]));
    },
    setAside(files) {
      const folder = join(profileDir, `replaced-wallet-${Date.now()}`);
      fs.mkdirSync(folder, { mode: 0o700 });
      db.run('VACUUM INTO ?', [join(folder, 'satchel.db')]);
      for (const file of files) fs.copyFileSync(file, join(folder, basename(file)));
      return folder;
    },
    replaceRows(databasePath) {
      if (databasePath === undefined) return refill(() => undefined);
      db.run('ATTACH ? AS saved', [databasePath]);
      try {
        refill(copyRows);
      } finally {
        db.run('DETACH saved');
      }
    },
    finishRestore(settings) {
      for (const [name, section] of sections()) section.update(settings[name] ?? {});
      for (const part of parts) part.afterRestore?.();
    },
  };
}
