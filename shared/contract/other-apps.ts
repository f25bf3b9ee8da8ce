import { z } from 'zod';
import { Words } from './define';

export const OtherAppStatus = z.object({
  enabled: z.boolean(),
  /** On for this run by `--with`, whatever the switch says. */
  forced: z.boolean(),
  /** False while visibility is not "everyone", even when enabled. */
  running: z.boolean(),
  /** What keeps the protocol from working fully, such as a port that is taken. */
  problem: Words.nullable(),
});
export type OtherAppStatus = z.infer<typeof OtherAppStatus>;
export type OtherAppStatusData = z.input<typeof OtherAppStatus>;
