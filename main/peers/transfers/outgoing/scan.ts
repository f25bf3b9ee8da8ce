import type { Stats } from 'node:fs';
import { basename, sep } from 'node:path';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { numberedName } from '../../../support/file-names';
import { fs } from '../../../support/files';
import { pace } from '../../../support/pace';
import type { SourceEntry } from '../../sharing-protocol';
import { isSoundEntry, MAX_ENTRIES } from '../entries';
import { STAGING_PREFIX } from '../incoming/destination';
import { revisionOf } from '../revision';

export interface Scan {
  entries: SourceEntry[];
  /** Links, devices, pipes, and names that are not text. */
  leftOut: number;
}

export function entryFor(source: string, path: string, stats: Stats): SourceEntry {
  const modified = Math.round(stats.mtimeMs);
  return stats.isDirectory()
    ? { source, path, modified, size: 0, isFolder: true }
    : { source, path, modified, size: stats.size, revision: revisionOf(stats) };
}

function unreadable(source: string, cause: unknown): AppError {
  return errorCode(cause) === 'ENOENT'
    ? new AppError('not-found', msg('sharing.error.sourceMissing', { path: source }), { cause })
    : new AppError('not-permitted', msg('sharing.error.sourceUnreadable', { path: source }), { cause });
}

/** Lists what sending these paths would send. A link is followed only where the user named it. */
export async function scan(paths: string[], signal: AbortSignal): Promise<Scan> {
  const result: Scan = { entries: [], leftOut: 0 };

  async function visit(source: string, path: string, stats: Stats | undefined): Promise<void> {
    // Short runs of synchronous calls are many times faster than the thread pool.
    await pace();
    signal.throwIfAborted();
    if (!stats || !(stats.isFile() || stats.isDirectory())) return void result.leftOut++;
    const entry = entryFor(source, path, stats);
    if (!isSoundEntry(entry)) throw new AppError('bad-path', msg('sharing.error.badPath', { path: source }));
    if (result.entries.push(entry) > MAX_ENTRIES)
      throw new AppError('too-many-files', msg('sharing.error.tooManyFiles', { limit: MAX_ENTRIES }));
    if (!entry.isFolder) return;
    const names = await fs.promises
      .readdir(source)
      .catch((error: unknown) => Promise.reject(unreadable(source, error)));
    for (const name of names) {
      if (name.startsWith(STAGING_PREFIX)) continue;
      const inner = `${source}${sep}${name}`;
      await visit(inner, `${path}/${name}`, fs.lstatSync(inner, { throwIfNoEntry: false }));
    }
  }

  const lastNumbers = new Map<string, number>();
  function freeName(wanted: string): string {
    for (let number = (lastNumbers.get(wanted) ?? 0) + 1; ; number++) {
      const name = numberedName(wanted, number);
      if (lastNumbers.has(name)) continue;
      lastNumbers.set(name, 1).set(wanted, number);
      return name;
    }
  }

  for (const source of new Set(paths)) {
    let stats: Stats;
    try {
      stats = fs.statSync(source);
    } catch (error) {
      throw unreadable(source, error);
    }
    await visit(source, freeName(basename(source) || 'disk'), stats);
  }
  if (result.entries.length === 0) throw new AppError('nothing-to-send', msg('sharing.error.nothingToSend'));
  return result;
}
