import { join } from 'node:path';
import { removeFile, removeTree } from '../../support/files';
import { STAGING_PREFIX, type DownloadPaths } from './incoming/destination';
import type { TransferRecord } from './transfer-record';

/** The files that a transfer needs only until it has ended. */
export interface WorkFiles {
  /** A folder in the profile, for a project on its way out of the library or into it. */
  scratchOf(transfer: TransferRecord): string;
  pathsOf(transfer: TransferRecord): DownloadPaths;
  removePartialFiles(transfer: TransferRecord): Promise<void>;
  /** Until then, another attempt skips the files that are stored already. */
  removeJournal(transfer: TransferRecord): Promise<void>;
}

export function createWorkFiles(profileDir: string): WorkFiles {
  const scratchOf = ({ id }: TransferRecord): string => join(profileDir, 'transfers', id);

  function pathsOf(transfer: TransferRecord): DownloadPaths {
    const into = (transfer.direction === 'in' ? transfer.receiving.into : null) ?? scratchOf(transfer);
    return {
      into,
      staging: join(into, STAGING_PREFIX + transfer.id),
      journal: `${scratchOf(transfer)}.journal`,
    };
  }

  return {
    scratchOf,
    pathsOf,
    async removePartialFiles(transfer) {
      await removeTree(scratchOf(transfer));
      await removeTree(pathsOf(transfer).staging);
    },
    removeJournal: (transfer) => removeFile(pathsOf(transfer).journal),
  };
}
