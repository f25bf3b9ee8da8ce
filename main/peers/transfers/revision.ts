import type { Stats } from 'node:fs';
import type { SourceEntry } from '../sharing-protocol';

/** The change time moves on every write, even when a program puts the modification time back. */
export function revisionOf(stats: Stats): string {
  return Math.round(stats.ctimeMs * 1000).toString(36);
}

export function isUnchanged(entry: SourceEntry, stats: Stats): boolean {
  return (
    stats.isFile() &&
    stats.size === entry.size &&
    Math.round(stats.mtimeMs) === entry.modified &&
    revisionOf(stats) === entry.revision
  );
}
