import { join } from 'node:path';
import { AppError, errorCode } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { keepLastGoodCopy, setAsideDamaged, writePrivateFile } from '../storage/guarded-file';
import { fs, removeFileSync } from '../support/files';
import { formatRecord, parseRecord, type VaultRecord } from './vault-record';

type ReadResult = VaultRecord | 'absent' | 'damaged' | 'too-new';

export interface VaultFile {
  /** A file that is gone while its copy remains counts as damaged. */
  condition(): 'absent' | 'damaged' | 'present';
  /** Throws unless the file is sound. */
  read(): VaultRecord;
  lastGood(): { record: VaultRecord; savedAt: number } | undefined;
  /** The file if it is sound, else its last good copy. */
  best(): VaultRecord | undefined;
  /** A crash at any moment leaves the old record or the new one. A damaged file is kept beside it. */
  write(record: VaultRecord): void;
  /** Brings the copy up to date, should a crash have come between the two writes. */
  refreshCopy(): void;
  /** The file and its copy, as far as they exist. */
  paths(): string[];
  /** Only once `paths()` have been copied elsewhere. */
  remove(): void;
}

function readAt(path: string): ReadResult {
  try {
    return parseRecord(fs.readFileSync(path, 'utf8'));
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return 'absent';
    throw error;
  }
}

const soundOrNothing = (reading: ReadResult): VaultRecord | undefined =>
  typeof reading === 'string' ? undefined : reading;

const tooNew = (): AppError => new AppError('profile-too-new', msg('vault.error.newerWallet'));

export const noWallet = (): AppError => new AppError('no-wallet', msg('vault.error.noWallet'));

export function openVaultFile(profileDir: string): VaultFile {
  const path = join(profileDir, 'vault.json');
  const copyPath = `${path}.last-good`;
  const paths = (): string[] => [copyPath, path].filter((each) => fs.existsSync(each));

  function current(): ReadResult {
    const reading = readAt(path);
    return reading === 'absent' && fs.existsSync(copyPath) ? 'damaged' : reading;
  }

  function lastGood(): ReturnType<VaultFile['lastGood']> {
    const record = soundOrNothing(readAt(copyPath));
    return record && { record, savedAt: Math.round(fs.statSync(copyPath).mtimeMs) };
  }

  return {
    paths,
    lastGood,
    condition() {
      const reading = current();
      return reading === 'absent' || reading === 'damaged' ? reading : 'present';
    },
    read() {
      const reading = current();
      if (reading === 'absent') throw noWallet();
      if (reading === 'too-new') throw tooNew();
      if (reading === 'damaged') throw new AppError('vault-damaged', msg('vault.error.walletDamaged'));
      return reading;
    },
    best() {
      const reading = readAt(path);
      if (reading === 'too-new') throw tooNew();
      return soundOrNothing(reading) ?? lastGood()?.record;
    },
    write(record) {
      for (const each of paths()) if (readAt(each) === 'damaged') setAsideDamaged(each);
      writePrivateFile(path, formatRecord(record));
      keepLastGoodCopy(path);
    },
    refreshCopy() {
      const record = soundOrNothing(readAt(path));
      const copy = lastGood()?.record;
      if (record && (!copy || formatRecord(copy) !== formatRecord(record))) keepLastGoodCopy(path);
    },
    remove: () => paths().forEach((each) => removeFileSync(each)),
  };
}
