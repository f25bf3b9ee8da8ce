import { z } from 'zod';
import { TextSchema } from '../../shared/messages/schema';

/** What is sealed of a message, as JSON. The file's bytes lie apart, so that a page of messages does not read them. */
export const SealedContent = z.object({
  text: TextSchema,
  notes: z.array(TextSchema).optional(),
  problem: TextSchema.optional(),
  transaction: z.object({ networkId: z.string(), transactionId: z.string() }).optional(),
  requestId: z.string().optional(),
  file: z.object({ name: z.string(), size: z.number() }).optional(),
  actions: z
    .array(
      z.object({
        id: z.string(),
        label: TextSchema,
        detail: TextSchema.optional(),
        inMenu: z.boolean().optional(),
        data: z.string().optional(),
      }),
    )
    .optional(),
});
export type SealedContent = z.infer<typeof SealedContent>;
