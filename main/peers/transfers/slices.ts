import { setImmediate } from 'node:timers/promises';

/** Goes through a long list in slices, and lets other work run between them. */
export async function* inSlices<Item>(items: Item[], length = 1000): AsyncGenerator<Item[]> {
  for (let start = 0; start < items.length; start += length) {
    if (start > 0) await setImmediate();
    yield items.slice(start, start + length);
  }
}
