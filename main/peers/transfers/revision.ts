import type { Stats } from 'node:fs';
import type { Entry, SourceEntry } from '../sharing-protocol';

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

/** Equal for two entries only when they stand for the same content under the same path. */
export function identityOf({ path, size, modified, revision, sha256 }: Entry): unknown[] {
  return [path, size, sha256 ?? [modified, revision]];
}
