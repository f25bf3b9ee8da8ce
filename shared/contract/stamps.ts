import { z } from 'zod';
import { FilePath, nothing } from './define';
import { Sha256 } from './library';

/** What travels with a work. It only says where to look: the date and the address come from one's own node. */
export const Receipt = z.object({
  version: z.literal(1),
  network: z.string().regex(/^[a-z0-9-]{1,40}$/),
  transaction: z.string().regex(/^[\w+/=-]{1,128}$/),
  sha256: Sha256,
});
export type Receipt = z.infer<typeof Receipt>;

/** A project by its id, or a listed file by its path. */
export const Subject = z.object({ kind: z.enum(['project', 'file']), id: FilePath });
export type Subject = z.infer<typeof Subject>;

export const stampsCalls = {};

export const stampsEvents = { 'stamps.changed': nothing };
