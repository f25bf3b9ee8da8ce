import { randomBytes } from 'node:crypto';
import { fs, removeFile, removeFileSync, rename, renameSync } from './files';

// `write-file-atomic` does not wait for a virus scanner, and `atomically` ends the process on a signal.
// Both use Electron's `fs`.

interface Replacement {
  target: string;
  part: string;
  mode: number | undefined;
}

/** A link keeps leading to the file, and a private file stays private. */
function planReplacement(path: string, mode: number | undefined): Replacement {
  const present = fs.statSync(path, { throwIfNoEntry: false });
  const target = present ? fs.realpathSync(path) : path;
  const part = `${target}.${randomBytes(4).toString('hex')}.part`;
  return { target, part, mode: mode ?? present?.mode };
}

/** A crash at any moment leaves the old content or the new one. */
export async function writeFileAtomic(path: string, content: string | Uint8Array): Promise<void> {
  const { target, part, mode } = planReplacement(path, undefined);
  try {
    const file = await fs.promises.open(part, 'wx', mode);
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(part, target);
  } catch (error) {
    await removeFile(part);
    throw error;
  }
}

export function writeFileAtomicSync(
  path: string,
  content: string | Uint8Array,
  options: { mode?: number } = {},
): void {
  const { target, part, mode } = planReplacement(path, options.mode);
  try {
    const file = fs.openSync(part, 'wx', mode);
    try {
      fs.writeFileSync(file, content);
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    renameSync(part, target);
  } catch (error) {
    removeFileSync(part);
    throw error;
  }
}
