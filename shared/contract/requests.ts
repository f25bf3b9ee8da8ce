import { z } from 'zod';
import { BigIntText, Id, nothing } from './define';
import { Work } from './library';
import { Asset, NetworkView } from './networks';

/** The protocol's error codes. */
export const Refusal = z.enum([
  'UNKNOWN_ERROR',
  'USER_DENIED',
  'SCOPE_UNKNOWN',
  'REMOTE_ID_MISMATCH',
  'NO_ADDRESS_FOUND',
  'TRANSACTION_FAILED',
]);
export type Refusal = z.infer<typeof Refusal>;

const NetworkLabel = NetworkView.pick({ id: true, name: true, kind: true, on: true });

export const RequestView = z.object({
  id: Id,
  linkId: Id,
  linkName: z.string(),
  /** `in` is asked of this wallet. */
  direction: z.enum(['in', 'out']),
  kind: z.enum(['payment', 'call', 'account']),
  /**
   * `pending` has a transaction that this wallet's own node does not show as settled yet. `disputed` was
   * answered with a transaction that does not pay it. `done` is paid, called, or answered with an address.
   */
  state: z.enum(['waiting', 'pending', 'done', 'refused', 'failed', 'disputed', 'expired', 'withdrawn']),
  /** For a request of ours: the other side has it. */
  delivered: z.boolean(),
  /** Both are absent where the request names something that Satchel does not know. */
  network: NetworkLabel.optional(),
  asset: Asset.optional(),
  amount: BigIntText.optional(),
  address: z.string().optional(),
  memo: z.string().optional(),
  work: Work.optional(),
  refusal: Refusal.optional(),
  /** What is wrong, in our own words. */
  problem: z.string().optional(),
  transactionId: z.string().optional(),
  /** It is older than the restore of a backup, which cannot know what was paid after it was made. */
  possiblyPaid: z.boolean(),
  createdAt: z.number(),
  expiresAt: z.number(),
});
export type RequestView = z.infer<typeof RequestView>;

export const requestsCalls = {};

export const requestsEvents = { 'requests.changed': nothing };
