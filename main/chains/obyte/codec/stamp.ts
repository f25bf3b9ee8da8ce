import { z } from 'zod';
import type { Post } from './posts';

const STAMP_FIELD = 'satchel_stamp_v1';
const Stamp = z.strictObject({ [STAMP_FIELD]: z.string().regex(/^[0-9a-f]{64}$/) });

export const stampPost = (hash: string): Post => ({
  app: 'data',
  payload: Stamp.parse({ [STAMP_FIELD]: hash }),
});

export function stampIn({ app, payload }: { app: string; payload?: unknown }): string | undefined {
  return app === 'data' ? Stamp.safeParse(payload).data?.[STAMP_FIELD] : undefined;
}
