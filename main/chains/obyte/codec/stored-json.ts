import type { z } from 'zod';

/**
 * Parses JSON that we stored, or gives nothing if it does not fit `schema`. The value is checked in place, because
 * zod's copy has its keys in another order, and what was signed has to be sent again byte for byte.
 */
export function readStored<Value>(schema: z.ZodType<Value, Value>, json: string): Value | undefined {
  const fits = (value: unknown): value is Value => schema.safeParse(value).success;
  try {
    const value: unknown = JSON.parse(json);
    return fits(value) ? value : undefined;
  } catch {
    return undefined;
  }
}
