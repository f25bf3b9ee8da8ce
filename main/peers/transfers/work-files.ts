import { join } from 'node:path';
import { removeFile, removeTree } from '../../support/files';
import { STAGING_PREFIX, type Place } from './incoming/destination';
import type { Transfer } from './transfer-store';

/** The files that a transfer needs only until it has ended. */
export interface WorkFiles {
  /** A folder in the profile, for a project on its way out of the library or into it. */
  scratchOf(transfer: Transfer): string;
  placeOf(transfer: Transfer): Place;
  removeParts(transfer: Transfer): Promise<void>;
  /** Until then, another attempt skips the files that are stored already. */
  removeJournal(transfer: Transfer): Promise<void>;
}

export function createWorkFiles(profileDir: string): WorkFiles {
  const scratchOf = ({ id }: Transfer): string => join(profileDir, 'transfers', id);

  function placeOf(transfer: Transfer): Place {
    const into = transfer.receiving?.into ?? scratchOf(transfer);
    return {
      into,
      staging: join(into, STAGING_PREFIX + transfer.id),
      journal: `${scratchOf(transfer)}.journal`,
    };
  }

  return {
    scratchOf,
    placeOf,
    async removeParts(transfer) {
      await removeTree(scratchOf(transfer));
      await removeTree(placeOf(transfer).staging);
    },
    removeJournal: (transfer) => removeFile(placeOf(transfer).journal),
  };
}
