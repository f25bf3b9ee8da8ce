import type { z } from 'zod';
import { AppError } from './errors';
import { english } from './messages/en';
import { msg, type Code, type Text } from './messages/message';
import type { MessageParams } from './messages/params';

type PlainCode = Exclude<Code, keyof MessageParams>;

/** The message of a zod check, which `parseOrFail` then tells in the user's language. */
export const fault = (code: PlainCode): string => code;

const isFault = (message: string): message is PlainCode => Object.hasOwn(english, message);

interface ParseFailure {
  code: string;
  problem: Text;
}

function dataOrFail<Data>(result: z.ZodSafeParseResult<Data>, { code, problem }: ParseFailure): Data {
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = issue?.path.join('.').slice(0, 80);
  const message = issue?.message.slice(0, 160) ?? '';
  const reason = isFault(message) ? msg(message) : message;
  const detail = field ? msg('common.error.inField', { field, reason }) : reason;
  throw new AppError(code, msg('common.error.withDetail', { problem, detail }), { cause: result.error });
}

/** Parses outside data, or fails with `problem` followed by the field at fault. */
export function parseOrFail<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  failure: ParseFailure,
): z.output<Schema> {
  return dataOrFail(schema.safeParse(value), failure);
}

/** As `parseOrFail`, for a schema with parts that wait. */
export async function parseAsyncOrFail<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
  failure: ParseFailure,
): Promise<z.output<Schema>> {
  return dataOrFail(await schema.safeParseAsync(value), failure);
}
