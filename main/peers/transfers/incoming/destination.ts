import { createHash } from 'node:crypto';
import { dirname, join, sep } from 'node:path';
import { errorCode } from '../../../../shared/errors';
import { moveIfFree, numberedName, safeFileName } from '../../../support/file-names';
import { ensureFolder, fs } from '../../../support/files';
import type { Entry } from '../../sharing-protocol';
import { identityOf } from '../revision';
import { encodeJournalLine, readJournal } from './journal';

export const STAGING_PREFIX = '.satchel-part-';

export interface DownloadPaths {
  into: string;
  /** A folder in `into`, so on the same disk, that holds files until they are checked. */
  staging: string;
  /** Names the files that earlier attempts stored, one JSON array a line. */
  journal: string;
}

export interface StoredFile {
  offeredPath: string;
  path: string;
  size: number;
  sha256: string;
}

/** Where one transfer's files go. All protocols store through it. */
export interface Destination {
  /** Names the part file of an entry. An entry whose source changed gets another key. */
  keyOf(entry: Entry): string;
  partPath(key: string): string;
  /** The file, if an earlier attempt stored it and it is still there. */
  stored(entry: Entry, key: string): StoredFile | undefined;
  /** Gives a checked part file its final name. */
  publish(entry: Entry, key: string, content: { size: number; sha256: string }): StoredFile;
  /** Makes the folders that are empty, and dates all of them. */
  finishFolder(entry: Entry): string;
  /** The folders that were written to. */
  folders(): string[];
  close(): void;
}

/** False when a file or a link has the name: following a link could lead out of the chosen folder. */
function claimFolder(path: string): boolean {
  try {
    fs.mkdirSync(path);
    return true;
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    return fs.lstatSync(path).isDirectory();
  }
}

function safePart(name: string): string {
  const safe = safeFileName(name);
  return safe.toLowerCase().startsWith(STAGING_PREFIX) ? safeFileName(`_${safe}`) : safe;
}

export function openDestination({ into, staging, journal }: DownloadPaths): Destination {
  ensureFolder(staging);
  ensureFolder(dirname(journal));
  const earlier = readJournal(journal);
  const journalFile = fs.openSync(journal, 'a', 0o600);
  const folders = new Map([['', into]]);
  /** So that thousands of files of one name do not each count up from 2. */
  const lastNumbers = new Map<string, number>();
  const partPath = (key: string): string => `${staging}${sep}${key}`;

  function split(offeredPath: string): [folder: string, name: string] {
    const slash = offeredPath.lastIndexOf('/');
    return [folderFor(offeredPath.slice(0, Math.max(slash, 0))), safePart(offeredPath.slice(slash + 1))];
  }

  function folderFor(offeredPath: string): string {
    const known = folders.get(offeredPath);
    if (known) return known;
    const [parent, name] = split(offeredPath);
    for (let number = 1; ; number++) {
      const path = join(parent, numberedName(name, number));
      if (!claimFolder(path)) continue;
      folders.set(offeredPath, path);
      return path;
    }
  }

  return {
    partPath,
    keyOf: (entry) =>
      createHash('sha256')
        .update(JSON.stringify([into, identityOf(entry)]))
        .digest('hex')
        .slice(0, 32),
    stored(entry, key) {
      const line = earlier.get(key);
      if (!line) return undefined;
      const [, path, sha256] = line;
      const file = fs.lstatSync(path, { throwIfNoEntry: false });
      // The line is written before the move, so a part that is still there, and is another file, was not moved.
      const part = fs.lstatSync(partPath(key), { throwIfNoEntry: false });
      if (!file?.isFile() || file.size !== entry.size || (part && part.nlink === 1)) return undefined;
      return { offeredPath: entry.path, path, size: file.size, sha256 };
    },
    publish(entry, key, { size, sha256 }) {
      const [folder, name] = split(entry.path);
      const wanted = join(folder, name);
      for (let number = (lastNumbers.get(wanted) ?? 0) + 1; ; number++) {
        const path = number === 1 ? wanted : join(folder, numberedName(name, number));
        fs.writeSync(journalFile, encodeJournalLine([key, path, sha256]));
        if (!moveIfFree(partPath(key), path)) {
          lastNumbers.set(wanted, number);
          continue;
        }
        return { offeredPath: entry.path, path, size, sha256 };
      }
    },
    finishFolder({ path, modified }) {
      const folder = folderFor(path);
      try {
        if (modified !== undefined) fs.utimesSync(folder, new Date(), new Date(modified));
      } catch {
        // A folder that was there before may belong to someone else; its files have arrived all the same.
      }
      return folder;
    },
    folders: () => [...folders.values()],
    close: () => fs.closeSync(journalFile),
  };
}

/** How much more free space `bytes` would need in a folder, which need not exist yet. */
export function missingBytes(folder: string, bytes: number): number {
  if (!fs.existsSync(folder)) return dirname(folder) === folder ? 0 : missingBytes(dirname(folder), bytes);
  const { bavail, bsize, blocks } = fs.statfsSync(folder);
  // Some network disks report no size at all.
  return blocks === 0 ? 0 : Math.max(bytes - bavail * bsize, 0);
}

/** Some network disks cannot sync at all, which says nothing against the file. */
export function isSyncUnsupported(error: unknown): boolean {
  return ['EINVAL', 'ENOTSUP'].includes(errorCode(error) ?? '');
}
