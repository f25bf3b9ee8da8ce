import { fs } from '../../../support/files';
import { isSyncUnsupported } from '../../transfers/incoming/destination';

/** About what handing one sync to the thread pool costs. */
const HAND_OVER_MS = 0.1;
const GRACE_MS = 20;

type Failure = NodeJS.ErrnoException | null;

/**
 * Returns a function that has the disk store a file. It waits for each itself while the disk answers at once.
 * A slower disk gets many at a time, which it commits together.
 */
export function createFileSync(): (file: number, done: (error: Failure) => void) => void {
  let allowanceMs = GRACE_MS;
  return (file, done) => {
    const finish = (error: Failure): void => done(error && !isSyncUnsupported(error) ? error : null);
    if (allowanceMs < 0) return fs.fdatasync(file, finish);
    const startedAt = performance.now();
    let failure: Failure = null;
    try {
      fs.fdatasyncSync(file);
    } catch (error) {
      failure = error as Failure;
    }
    allowanceMs += HAND_OVER_MS - (performance.now() - startedAt);
    finish(failure);
  };
}
