import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../shared/errors';

// On Windows a virus scanner or the search indexer opens each new file, which cannot be moved or removed
// until it lets go. Elsewhere these codes mean what they say, and waiting would only delay the error.
const HELD = process.platform === 'win32' ? ['EPERM', 'EACCES', 'EBUSY', 'ENOTEMPTY'] : [];
/** About two seconds in all. */
const PAUSES_MS = [5, 10, 20, 40, 80, 160, 320, 640, 640];

const isHeld = (error: unknown): boolean => HELD.includes(errorCode(error) ?? '');

/** Tries `change` again for a short while, if another program has the file open. */
export async function retryWhileHeld(change: () => Promise<void>): Promise<void> {
  for (const pauseMs of PAUSES_MS) {
    try {
      return await change();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    await sleep(pauseMs);
  }
  return change();
}

export function retryWhileHeldSync(change: () => void): void {
  for (const pauseMs of PAUSES_MS) {
    try {
      return change();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
  }
  change();
}
