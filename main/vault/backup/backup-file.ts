import { randomBytes } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { promisify } from 'node:util';
import { deflateRaw, inflateRaw } from 'node:zlib';
import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { fs, removeFile, rename } from '../../support/files';
import type { WalletSecrets } from '../wallet-secrets';
import { deriveKey, openBox, sealBox } from '../sealing';
import { formatRecord, openRecord, parseRecord, type VaultRecord } from '../vault-record';
import type { SavedData } from './wallet-data';

const MAGIC = Buffer.from('satchel-backup\n');
const VERSION = 1;
const PIECE_BYTES = 1024 * 1024;
const MAX_FRAME_BYTES = 2 * PIECE_BYTES;
const MAX_DATABASE_BYTES = 8 * 1024 ** 3;

const Manifest = z.object({
  /** Ties each piece to this one backup. */
  id: z.string(),
  databaseBytes: z.number().int().min(1).max(MAX_DATABASE_BYTES),
  settings: z.record(z.string(), z.record(z.string(), z.unknown())),
});

export interface Backup extends SavedData {
  record: VaultRecord;
  keys: WalletSecrets;
}

const damaged = (): AppError => new AppError('backup-damaged', msg('vault.error.backupDamaged'));
const tooNew = (): AppError => new AppError('backup-too-new', msg('vault.error.newerBackup'));

async function using<Result>(
  path: string,
  flags: string,
  use: (file: FileHandle) => Promise<Result>,
): Promise<Result> {
  const file = await fs.promises.open(path, flags, 0o600);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

async function readUpTo(file: FileHandle, length: number): Promise<Buffer> {
  const buffer = Buffer.alloc(length);
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await file.read(buffer, filled, length - filled, null);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.subarray(0, filled);
}

async function readFrame(file: FileHandle): Promise<Buffer> {
  const head = await readUpTo(file, 4);
  if (head.length < 4 || head.readUInt32BE() > MAX_FRAME_BYTES) throw damaged();
  const frame = await readUpTo(file, head.readUInt32BE());
  if (frame.length < head.readUInt32BE()) throw damaged();
  return frame;
}

function writeFrame(file: FileHandle, frame: Buffer): Promise<void> {
  const head = Buffer.alloc(4);
  head.writeUInt32BE(frame.length);
  return file.writeFile(Buffer.concat([head, frame]));
}

async function writeContent(
  file: FileHandle,
  { record, keys, databasePath, settings }: Backup,
): Promise<void> {
  const key = deriveKey(keys.seed, 'backup');
  const id = randomBytes(16).toString('hex');
  const { size: databaseBytes } = await fs.promises.stat(databasePath);
  await file.writeFile(Buffer.concat([MAGIC, Uint8Array.of(VERSION)]));
  await writeFrame(file, Buffer.from(formatRecord(record)));
  await writeFrame(file, sealBox(key, JSON.stringify({ id, databaseBytes, settings }), 'manifest'));
  await using(databasePath, 'r', async (database) => {
    for (let offset = 0; offset < databaseBytes; offset += PIECE_BYTES) {
      const piece = await promisify(deflateRaw)(await readUpTo(database, PIECE_BYTES), { level: 1 });
      await writeFrame(file, sealBox(key, piece, `${id} ${offset}`));
    }
  });
  await file.sync();
}

/** An earlier backup at `path` stays whole until the new one is. */
export async function writeBackup(path: string, backup: Backup): Promise<void> {
  const partPath = `${path}.${randomBytes(4).toString('hex')}.part`;
  try {
    await using(partPath, 'wx', (file) => writeContent(file, backup));
    await rename(partPath, path);
  } finally {
    await removeFile(partPath);
  }
}

async function readRecord(file: FileHandle): Promise<VaultRecord> {
  const head = await readUpTo(file, MAGIC.length + 1);
  if (!head.subarray(0, MAGIC.length).equals(MAGIC))
    throw new AppError('not-a-backup', msg('vault.error.notABackup'));
  const version = head[MAGIC.length] ?? 0;
  if (version !== VERSION) throw version > VERSION ? tooNew() : damaged();
  const record = parseRecord((await readFrame(file)).toString());
  if (typeof record === 'string') throw record === 'too-new' ? tooNew() : damaged();
  return record;
}

/** Checks all of the backup, and unpacks its database to `databasePath`. */
export async function readBackup(path: string, password: string, databasePath: string): Promise<Backup> {
  // Opening a pipe or a device could wait for ever.
  if (!(await fs.promises.stat(path)).isFile())
    throw new AppError('not-a-backup', msg('vault.error.backupNotAFile'));
  return using(path, 'r', async (file) => {
    const record = await readRecord(file);
    const keys = await openRecord(record, password);
    if (!keys) throw new AppError('wrong-password', msg('vault.error.wrongBackupPassword'));
    const key = deriveKey(keys.seed, 'backup');

    async function readSealed(place: string): Promise<Buffer> {
      const content = openBox(key, await readFrame(file), place);
      if (!content) throw damaged();
      return content;
    }

    const manifest = Manifest.safeParse(JSON.parse((await readSealed('manifest')).toString())).data;
    if (!manifest) throw damaged();
    await using(databasePath, 'w', async (database) => {
      for (let offset = 0; offset < manifest.databaseBytes; offset += PIECE_BYTES) {
        const piece = await readSealed(`${manifest.id} ${offset}`);
        await database.writeFile(await promisify(inflateRaw)(piece, { maxOutputLength: PIECE_BYTES }));
      }
    });
    return { record, keys, databasePath, settings: manifest.settings };
  });
}
