import { z } from 'zod';
import { pace } from '../../../support/pace';

const MAX_LIST = 100_000;

/** A list whose entries are checked in slices, since a long reply's take a second. It needs an async parse. */
export function pacedList<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z
    .array(z.unknown())
    .max(MAX_LIST)
    .transform(async (entries, context) => {
      const items: Item[] = [];
      for (const [index, entry] of entries.entries()) {
        await pace();
        const { success, data, error } = await item.safeParseAsync(entry);
        if (!success) {
          for (const { message, path } of error.issues)
            context.issues.push({ code: 'custom', message, path: [index, ...path], input: entry });
          return z.NEVER;
        }
        items.push(data);
      }
      return items;
    });
}
