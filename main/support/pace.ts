import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 10;
let sliceStart = 0;

/** Awaited inside a long loop, it lets the window's calls through every few milliseconds. */
export async function pace(): Promise<void> {
  if (performance.now() - sliceStart < SLICE_MS) return;
  await setImmediate();
  sliceStart = performance.now();
}

/** `items.map(convert)`, one item after another and with `pace` between them. */
export async function mapPaced<Item, Result>(
  items: Item[],
  convert: (item: Item) => Result | Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) {
    results.push(await convert(item));
    await pace();
  }
  return results;
}
