import { fs } from '../../../main/support/files';
import { errorCode } from '../../../shared/errors';

/** libuv's `UV_FS_O_EXLOCK`, which Node passes on but does not name: the file is shared with nobody. */
const EXCLUSIVE = 0x10000000;

function tryOpen(file: string, flags: number): number | 'busy' | 'absent' {
  try {
    return fs.openSync(file, flags);
  } catch (error) {
    if (errorCode(error) === 'EBUSY') return 'busy';
    if (errorCode(error) === 'ENOENT' && !(flags & fs.constants.O_CREAT)) return 'absent';
    throw error;
  }
}

function isBusy(file: string, flags: number): boolean {
  const opened = tryOpen(file, flags);
  if (typeof opened === 'number') fs.closeSync(opened);
  return opened === 'busy';
}

/** Gives the function that unlocks the file, or nothing while another process has it open. */
export function lockFile(file: string): (() => void) | undefined {
  const opened = tryOpen(file, fs.constants.O_CREAT | fs.constants.O_RDWR | EXCLUSIVE);
  return typeof opened === 'number' ? () => fs.closeSync(opened) : undefined;
}

export const isLocked = (file: string): boolean => isBusy(file, fs.constants.O_RDONLY);

export const isOpenElsewhere = (file: string): boolean => isBusy(file, fs.constants.O_RDONLY | EXCLUSIVE);
