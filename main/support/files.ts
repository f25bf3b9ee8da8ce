import nodeFs from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import { errorCode } from '../../shared/errors';
import { retryWhileHeld, retryWhileHeldSync } from './held-files';

// Electron's `fs` shows an `.asar` file as a folder; its `original-fs` shows what is on the disk.
// There, make a stream from a path: a `FileHandle` cannot make one.
// `process.versions` would not do as the test: in a thread, it does not name Electron.
const disk = isBuiltin('original-fs')
  ? (createRequire(import.meta.url)('original-fs') as typeof nodeFs)
  : nodeFs;

type Unreliable = 'cp' | 'mkdir' | 'rename' | 'rm' | 'rmdir' | 'unlink';
type Reliable<Api> = Omit<Api, Unreliable | `${Unreliable}Sync` | 'promises'>;

/** Node's `fs` without the calls that fail on some platform. The functions below take their place. */
export const fs: Reliable<typeof nodeFs> & {
  promises: Reliable<typeof nodeFs.promises>;
  mkdirSync(path: string, options?: { mode: number }): void;
} = disk;

/** Makes the folder and those above it, unless it is there. */
export function ensureFolder(path: string, { mode }: { mode?: number } = {}): void {
  try {
    disk.mkdirSync(path, { recursive: true, mode });
  } catch (error) {
    // Windows refuses to make a drive's root, such as `E:\`, in place of saying that it exists.
    if (!disk.existsSync(path) || !disk.statSync(path).isDirectory()) throw error;
  }
}

export function rename(from: string, to: string): Promise<void> {
  return retryWhileHeld(() => disk.promises.rename(from, to));
}

/** Waiting for a held file holds the thread, so a caller that will try again anyway should not `wait`. */
export function renameSync(from: string, to: string, { wait = true } = {}): void {
  if (wait) retryWhileHeldSync(() => disk.renameSync(from, to));
  else disk.renameSync(from, to);
}

/** Makes a rename in this folder outlast a loss of power, where the system can. Windows cannot open a folder. */
export function syncFolder(path: string): void {
  try {
    const folder = disk.openSync(path, 'r');
    try {
      disk.fsyncSync(folder);
    } finally {
      disk.closeSync(folder);
    }
  } catch {
    // The rename itself has happened, and must not be reported as failed.
  }
}

/** Removes a file, if it is there. */
export function removeFile(path: string): Promise<void> {
  return retryWhileHeld(() => disk.promises.rm(path, { force: true }));
}

/** Removes a file or a folder with all that it holds, if it is there. Links are not followed. */
export function removeTree(path: string): Promise<void> {
  return retryWhileHeld(() => disk.promises.rm(path, { recursive: true, force: true, maxRetries: 1 }));
}

export function removeFileSync(path: string): void {
  try {
    retryWhileHeldSync(() => disk.unlinkSync(path));
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw error;
  }
}

/** Not `rmSync`, which on Node 23 to 24.13.0 does nothing to a path that is not ASCII (nodejs/node#61067). */
export function removeTreeSync(path: string): void {
  if (!disk.lstatSync(path, { throwIfNoEntry: false })?.isDirectory()) return removeFileSync(path);
  for (const name of disk.readdirSync(path)) removeTreeSync(join(path, name));
  retryWhileHeldSync(() => disk.rmdirSync(path));
}
