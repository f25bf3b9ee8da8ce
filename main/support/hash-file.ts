import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { fs } from './files';

/** Smaller files are simply read again, which no coarse clock can fool. */
const REMEMBER_FROM_BYTES = 16_000_000;
const MAX_REMEMBERED = 100;

// The window asks about a stamped file whenever the library changes, and it may be a film.
const remembered = new Map<string, Promise<string>>();

async function readHash(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(fs.createReadStream(path, { highWaterMark: 1 << 20 }), hash);
  return hash.digest('hex');
}

export async function hashFile(path: string): Promise<{ size: number; sha256: string }> {
  const found = await fs.promises.stat(path);
  if (!found.isFile()) throw new AppError('not-a-file', msg('support.error.notAFile'));
  const { size, ino, mtimeMs, ctimeMs } = found;
  if (size < REMEMBER_FROM_BYTES) return { size, sha256: await readHash(path) };

  const version = [path, size, ino, mtimeMs, ctimeMs].join();
  const hashing = remembered.get(version) ?? readHash(path);
  if (remembered.size >= MAX_REMEMBERED) remembered.clear();
  remembered.set(version, hashing);
  hashing.catch(() => remembered.delete(version));
  return { size, sha256: await hashing };
}
