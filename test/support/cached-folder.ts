import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './files';

const cacheDir = join(projectRoot, '.cache');

export const cachePath = (name: string) => join(cacheDir, name);

/**
 * A folder in `.cache/` that `fill` makes once. It gets its name only when it is whole, so a run that is killed
 * leaves no half of it, and of two runs at once the first to finish wins.
 */
export function cachedFolder(name: string, fill: (dir: string) => void) {
  const folder = cachePath(name);
  if (existsSync(folder)) return folder;
  mkdirSync(cacheDir, { recursive: true });
  const unfinished = mkdtempSync(`${folder}.unfinished-`);
  try {
    fill(unfinished);
    renameSync(unfinished, folder);
  } catch (error) {
    rmSync(unfinished, { recursive: true, force: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}
