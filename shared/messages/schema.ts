import { z } from 'zod';
import type { Code, Message, Text } from './message';

const MessageSchema: z.ZodType<Message, Message> = z.object({
  // A code that this release lacks must not cost the record that holds it. `translate` deals with it.
  code: z.custom<Code>((code) => typeof code === 'string'),
  get params() {
    return z.record(z.string(), z.union([z.number(), TextSchema, z.array(TextSchema)])).optional();
  },
});

/** For a field of a stored record. Earlier releases stored English there, which is shown as it is. */
export const TextSchema: z.ZodType<Text, Text> = z.union([z.string(), MessageSchema]);
