import { z } from 'zod';
import { TextSchema } from '../messages/schema';
import { translate } from '../messages/translate';

// Compiling a parser for each schema costs a launch more than it ever saves.
z.config({ jitless: true });

export interface Call<Input extends z.ZodType = z.ZodType, Output extends z.ZodType = z.ZodType> {
  input: Input;
  output: Output;
  /** Spends or reveals a secret: the command socket must bring the password, unlocked or not. */
  guarded: boolean;
}

export function call<Input extends z.ZodType, Output extends z.ZodType>(
  input: Input,
  output: Output,
  { guarded = false } = {},
): Call<Input, Output> {
  return { input, output, guarded };
}

/** No argument, no result, or an event without a payload. */
export const nothing = z.void();

/** Money and other big integers travel as decimal strings. */
export const BigIntText = z.string().regex(/^(0|[1-9]\d{0,77})$/, 'expected a whole decimal number');

/** A result's field in our words. The core fills it with a message, and the caller gets a string in its language. */
export const Words = TextSchema.transform(translate);

export const Id = z.string().min(1).max(256);
export const FilePath = z.string().min(1).max(4096);

export type Handlers<Calls extends Record<keyof Calls, Call>> = {
  [Method in keyof Calls]: (
    input: z.output<Calls[Method]['input']>,
  ) => z.input<Calls[Method]['output']> | Promise<z.input<Calls[Method]['output']>>;
};
