import { z } from 'zod';

export const MAX_FRAME_BYTES = 1 << 20;

const Frame = z.object({
  request: z.string().min(1).max(64),
  uuid: z.string().min(1).max(64),
  context: z.unknown().optional(),
  /** A reply repeats the request's type and uuid. */
  reply: z.boolean().optional(),
  error: z
    .string()
    .regex(/^[a-z0-9-]{1,64}$/)
    .optional(),
});
export type Frame = z.infer<typeof Frame>;

export function parseFrame(text: string): Frame | undefined {
  try {
    return Frame.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
