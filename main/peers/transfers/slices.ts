import { pace } from '../../support/pace';

/** Paces a loop whose steps are too short to await one by one, or that hands its items on in batches. */
export async function* inSlices<Item>(items: Item[], length = 1000): AsyncGenerator<Item[]> {
  for (let start = 0; start < items.length; start += length) {
    if (start > 0) await pace();
    yield items.slice(start, start + length);
  }
}
