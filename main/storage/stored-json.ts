import type { z } from 'zod';

/** Undefined for a record that is damaged, so that the caller decides what one bad row may cost. */
export function readStoredJson<Schema extends z.ZodType>(
  schema: Schema,
  json: string,
): z.output<Schema> | undefined {
  try {
    return schema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}
