import type { z } from 'zod';
import { AppError } from './errors';
import { msg, type Text } from './messages/message';

/** Parses outside data, or fails with `problem` followed by the field at fault. */
export function parseOrFail<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  { code, problem }: { code: string; problem: Text },
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = issue?.path.join('.').slice(0, 80);
  const detail = [field, issue?.message.slice(0, 160)].filter(Boolean).join(': ');
  throw new AppError(code, msg('common.error.withDetail', { problem, detail }), { cause: result.error });
}
