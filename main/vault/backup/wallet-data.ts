import { basename, join } from 'node:path';
import type { Context } from '../../context';
import { fs, removeFile, renameSync } from '../../support/files';
import type { BackupPart } from '../vault';
import { runInThread } from './database-thread';
import { refillTables } from './refill';

const MAX_ATTEMPTS = 3;

type SavedSettings = Record<string, Record<string, unknown>>;

/** What a backup holds beside the keys. */
export interface SavedData {
  /** A database at today's version. */
  databasePath: string;
  settings: SavedSettings;
}

/** The last steps of replacing the wallet's records. They are synchronous, so that nothing comes between them. */
export interface Replacement {
  /** Puts the present database and a copy of `files` in a new folder that opens as a profile, and names it. */
  setAside(files: string[]): string;
  /** All or nothing. */
  replaceRows(): void;
}

/** The rows and settings that the features keep for the wallet. `scratch` is an empty folder in the profile. */
export interface WalletData {
  include: (part: BackupPart) => void;
  /** The whole database as of one instant, and the wallet's settings. */
  snapshot(scratch: string): Promise<SavedData>;
  /** Does the slow part of taking the wallet's rows from `savedPath`, or of emptying them. It changes nothing. */
  prepareReplacement(scratch: string, savedPath: string | undefined): Promise<Replacement>;
  /** Puts the settings back, and has each feature forget what it had read. */
  finishRestore(settings: SavedSettings): void;
}

export function createWalletData({
  db,
  log,
  profileDir,
}: Pick<Context, 'db' | 'log' | 'profileDir'>): WalletData {
  const parts: BackupPart[] = [];
  const sections = (): [string, NonNullable<BackupPart['settings']>[string]][] =>
    parts.flatMap((part) => Object.entries(part.settings ?? {}));

  /**
   * A thread refills a copy of the database, which then takes its place. That holds only if nothing was written
   * meanwhile. Otherwise, or without room for the copies, the rows are replaced in place, and the core waits.
   */
  async function prepareReplacement(scratch: string, savedPath: string | undefined): Promise<Replacement> {
    const tables = parts.flatMap((part) => part.tables ?? []);
    const [before, after] = [join(scratch, 'before.db'), join(scratch, 'after.db')];
    let copiedAt: number | undefined;
    const areCopiesCurrent = (): boolean => copiedAt === db.changeCount();

    try {
      for (let attempt = 0; attempt < MAX_ATTEMPTS && !areCopiesCurrent(); attempt++) {
        copiedAt = db.changeCount();
        await db.copyTo(before);
        await fs.promises.copyFile(before, after);
        await runInThread({ kind: 'refill', path: after, tables, savedPath });
      }
    } catch (error) {
      log.warn('The wallet’s records could not be prepared in a copy', error);
      copiedAt = undefined;
    }
    if (!areCopiesCurrent()) await Promise.all([before, after].map(removeFile));

    return {
      setAside(files) {
        const folder = join(profileDir, `replaced-wallet-${Date.now()}`);
        fs.mkdirSync(folder, { mode: 0o700 });
        if (areCopiesCurrent()) renameSync(before, join(folder, 'satchel.db'));
        else db.run('VACUUM INTO ?', [join(folder, 'satchel.db')]);
        for (const file of files) fs.copyFileSync(file, join(folder, basename(file)));
        return folder;
      },
      replaceRows: () => (areCopiesCurrent() ? db.replaceWith(after) : refillTables(db, tables, savedPath)),
    };
  }

  return {
    include: (part) => parts.push(part),
    prepareReplacement,
    async snapshot(scratch) {
      const [copy, databasePath] = [join(scratch, 'copy.db'), join(scratch, 'compact.db')];
      const settings = Object.fromEntries(sections().map(([name, section]) => [name, { ...section.get() }]));
      await db.copyTo(copy);
      // A plain copy still holds what was deleted.
      await runInThread({ kind: 'compact', path: copy, into: databasePath });
      await removeFile(copy);
      return { databasePath, settings };
    },
    finishRestore(settings) {
      for (const [name, section] of sections()) section.update(settings[name] ?? {});
      for (const part of parts) part.afterRestore?.();
    },
  };
}
