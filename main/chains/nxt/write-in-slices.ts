import type { Database } from '../../storage/database';
import { pace } from '../../support/pace';

const SLICE_MS = 10;

/**
 * Writes `items` in order, in as few transactions as keep the core answering: a message may take a microsecond or
 * milliseconds, and each transaction waits for the disk. `canGoOn` is asked before each transaction.
 */
export async function writeInSlices<Item>(
  db: Database,
  items: Item[],
  write: (item: Item) => void,
  canGoOn: () => boolean,
): Promise<void> {
  let written = 0;
  while (written < items.length && canGoOn()) {
    const until = performance.now() + SLICE_MS;
    db.transaction(() => {
      for (const item of items.slice(written)) {
        write(item);
        written++;
        if (performance.now() > until) return;
      }
    });
    await pace();
  }
}
