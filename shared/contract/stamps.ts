import { z } from 'zod';
import { call, FilePath, Id, nothing } from './define';
import { Sha256 } from './content';
import { NetworkView } from './networks';
import { DraftView } from './payments';

/** A project by its id, or a listed file by its path. */
export const Subject = z.object({ kind: z.enum(['project', 'file']), id: FilePath });
export type Subject = z.infer<typeof Subject>;

export const StampView = z.object({
  networkId: Id,
  /** Null where this Satchel knows no such network, or none that holds stamps. */
  network: NetworkView.pick({ id: true, name: true, kind: true, capabilities: true }).nullable(),
  transactionId: z.string(),
  state: z.enum([
    'unchanged',
    /** The stamp is genuine and the content matched it here once, but has been changed since. */
    'changed-here',
    /** The stamp is genuine, but for content that was never here. */
    'mismatch',
    /** The transaction stamps another hash than the receipt claims. */
    'forged',
    /** The node knows no stamp of that id. */
    'not-found',
    /** The stamp is not final yet, so it has no date that counts. */
    'waiting',
    'network-off',
    'unreachable',
    'unknown-network',
  ]),
  /** From one's own node, never from the receipt. `time` is in Unix ms; `own` says that this wallet paid for it. */
  proof: z.object({ address: z.string(), time: z.number(), own: z.boolean() }).optional(),
});
export type StampView = z.infer<typeof StampView>;
export type StampData = z.input<typeof StampView>;

export const stampsCalls = {
  /** Spends nothing: `payments.confirm` does. The receipt is kept once that has signed it. */
  'stamps.draft': call(z.object({ subject: Subject, networkId: Id }), DraftView),
  /** Asks only networks that are on. With `sha256`, just the stamps of that content, judged against it. */
  'stamps.check': call(z.object({ subject: Subject, sha256: Sha256.optional() }), z.array(StampView)),
};

export const stampsEvents = { 'stamps.changed': nothing };
