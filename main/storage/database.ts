import { dirname } from 'node:path';
import sqlite from 'node-sqlite3-wasm';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { fs, removeTreeSync, renameSync, syncFolder } from '../support/files';
import { retryWhileHeldSync } from '../support/held-files';

type Value = string | number | bigint | boolean | Uint8Array | null;
/** Positional, or named as in `{ ':id': 1 }`. The driver ends a string at a NUL: store such text as JSON or bytes. */
type Parameters = Value[] | Record<string, Value>;

export interface Database {
  /** Returns how many rows changed, and the row id of an insert. */
  run(sql: string, parameters?: Parameters): { changes: number; rowId: number };
  get<Row>(sql: string, parameters?: Parameters): Row | undefined;
  all<Row>(sql: string, parameters?: Parameters): Row[];
  /** All or nothing, and on disk when it returns. `work` is synchronous; transactions may nest. */
  transaction<Result>(work: () => Result): Result;
  /** Grows with every row that is written. */
  changeCount(): number;
  /** Moves all that is committed from the write-ahead log into the file itself. */
  checkpoint(): void;
  /** Copies the database as it is at this call, while work goes on. One copy at a time. */
  copyTo(path: string): Promise<void>;
  /** Moves a closed database of the same version, on the same disk, into this one's place. All or nothing. */
  replaceWith(path: string): void;
  close(): void;
}

const MAX_PREPARED = 400;
/** SQLite's own default. */
const CHECKPOINT_PAGES = 1000;

function migrate(connection: sqlite.Database, migrations: readonly string[]): void {
  const version = Number(connection.get('PRAGMA user_version')?.user_version);
  if (version > migrations.length) {
    throw new AppError('profile-too-new', msg('storage.error.newerProfile'));
  }
  connection.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON');
  if (version === migrations.length) return;
  // One transaction for all steps and the number, so that a crash leaves the old version whole.
  connection.exec(
    `BEGIN; ${migrations.slice(version).join(';\n')}; PRAGMA user_version = ${migrations.length}; COMMIT`,
  );
}

function connect(file: string, migrations: readonly string[]): sqlite.Database {
  let connection: sqlite.Database | undefined;
  try {
    // The driver's own lock is a folder, which a crash leaves behind.
    removeTreeSync(`${file}.lock`);
    // The driver's errors have no code, so a virus scanner that holds the file is waited for here.
    if (fs.existsSync(file)) retryWhileHeldSync(() => fs.closeSync(fs.openSync(file, 'r+')));
    connection = new sqlite.Database(file);
    // Without shared memory, WAL works only in exclusive mode.
    connection.exec('PRAGMA locking_mode = EXCLUSIVE');
    migrate(connection, migrations);
    return connection;
  } catch (cause) {
    connection?.close();
    if (cause instanceof AppError) throw cause;
    throw new AppError('database-unreadable', msg('storage.error.cannotOpen', { file }), { cause });
  }
}

/** The caller must hold the lock of the folder that `file` lies in. */
export function openDatabase(file: string, migrations: readonly string[]): Database {
  let connection = connect(file, migrations);
  const prepared = new Map<string, sqlite.Statement>();

  function discard(sql: string): void {
    const statement = prepared.get(sql);
    prepared.delete(sql);
    try {
      statement?.finalize();
    } catch {
      // Finalizing repeats the statement's last failure, which its caller has had already.
    }
  }

  function using<Result>(sql: string, use: (statement: sqlite.Statement) => Result): Result {
    let statement = prepared.get(sql);
    if (!statement) {
      const [oldest] = prepared.keys();
      if (oldest && prepared.size >= MAX_PREPARED) discard(oldest);
      statement = connection.prepare(sql);
      prepared.set(sql, statement);
    }
    try {
      return use(statement);
    } catch (error) {
      // A statement that failed would fail its next use as well.
      discard(sql);
      throw error;
    }
  }

  // Always read to the end: a statement left half stepped holds back the commit.
  const all = <Row>(sql: string, parameters?: Parameters): Row[] =>
    using(sql, (statement) => statement.all(parameters) as Row[]);

  function checkpoint(): void {
    if (connection.get('PRAGMA wal_checkpoint(TRUNCATE)')?.busy !== 0)
      throw new Error('The database is busy');
  }

  function close(): void {
    for (const sql of [...prepared.keys()]) discard(sql);
    if (connection.isOpen) connection.close();
  }

  return {
    run(sql, parameters) {
      const { changes, lastInsertRowid } = using(sql, (statement) => statement.run(parameters));
      return { changes, rowId: Number(lastInsertRowid) };
    },
    get: <Row>(sql: string, parameters?: Parameters) => all<Row>(sql, parameters)[0],
    all,
    transaction(work) {
      connection.exec('SAVEPOINT work');
      try {
        const result = work();
        connection.exec('RELEASE work');
        return result;
      } catch (error) {
        if (connection.inTransaction) connection.exec('ROLLBACK TO work; RELEASE work');
        throw error;
      }
    },
    changeCount: () => Number(connection.get('SELECT total_changes() AS count')?.count),
    checkpoint,
    async copyTo(path) {
      checkpoint();
      // Until the next checkpoint, writes go to the log alone, so the file holds still.
      connection.exec('PRAGMA wal_autocheckpoint = 0');
      try {
        await fs.promises.copyFile(file, path);
      } finally {
        if (connection.isOpen) connection.exec(`PRAGMA wal_autocheckpoint = ${CHECKPOINT_PAGES}`);
      }
      const copy = await fs.promises.open(path, 'r+');
      await copy.sync().finally(() => copy.close());
    },
    replaceWith(path) {
      // A log that was left over would be applied to the other file.
      checkpoint();
      close();
      try {
        renameSync(path, file);
        syncFolder(dirname(file));
      } finally {
        connection = connect(file, migrations);
      }
    },
    close,
  };
}
