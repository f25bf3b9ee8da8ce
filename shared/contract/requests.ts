import { z } from 'zod';
import { BigIntText, call, Id, nothing, Words } from './define';
import { Work } from './content';
import { Asset, NetworkView } from './networks';
import { Address, DraftView, Memo } from './payments';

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
  problem: Words.optional(),
  transactionId: z.string().optional(),
  /** The request came out of a backup, or another copy of this wallet has spent something since it was made. */
  possiblyPaid: z.boolean(),
  /** For a request of ours: it is withdrawn, but the other side has not heard, and may still answer it. */
  stillPayable: z.boolean().optional(),
  /** For a request of theirs: the payment is that of another copy of this wallet, by the asker's account. */
  paidElsewhere: z.boolean().optional(),
  /** The request was paid more than once, and the difference has not gone back. */
  paidTwice: z.boolean().optional(),
  /** For a request of ours: the second payment, which can be sent back where `from` is known. */
  surplus: z
    .object({ transactionId: z.string(), from: z.string().optional(), returning: z.boolean() })
    .optional(),
  /** A second payment has gone back. */
  returned: z.boolean().optional(),
  createdAt: z.number(),
  expiresAt: z.number(),
});
export type RequestView = z.infer<typeof RequestView>;
export type RequestData = z.input<typeof RequestView>;

const Which = z.object({ requestId: Id });
const Asking = z.object({ linkId: Id, networkId: Id, assetId: Id.default('coin') });
const Terms = Asking.extend({
  amount: BigIntText,
  memo: Memo.optional(),
  /** A fee to propose. The payer sees it, and may choose another. */
  gasLimit: BigIntText.optional(),
  gasPrice: BigIntText.optional(),
  expiresInSeconds: z
    .int()
    .min(1)
    .max(90 * 86_400)
    .default(7 * 86_400),
});

export const requestsCalls = {
  /** What that link can be asked for, on the networks that are on. */
  'requests.assets': call(
    z.object({ linkId: Id }),
    z.array(z.object({ network: NetworkLabel, asset: Asset, calls: z.boolean() })),
  ),
  'requests.askPayment': call(
    Terms.extend({
      /** The account to be paid; the network's first if absent. */
      accountId: Id.optional(),
      work: Work.optional(),
    }),
    RequestView,
    { guarded: true },
  ),
  'requests.askCall': call(Terms.extend({ to: Address, data: z.string().max(48_000) }), RequestView, {
    guarded: true,
  }),
  'requests.askAccount': call(Asking, RequestView, { guarded: true }),
  'requests.get': call(Which, RequestView),
  /** Newest first. */
  'requests.list': call(
    z.object({ linkId: Id.optional(), limit: z.int().min(1).max(1000).default(50) }),
    z.object({ requests: z.array(RequestView), more: z.boolean() }),
  ),
  /** The draft that would pay or call as asked, once an asker who is near has been heard. `payments.confirm` does the rest. */
  'requests.draft': call(Which, DraftView),
  /** For a request of ours that was paid twice: the draft that sends the second payment back where it came from. */
  'requests.draftRefund': call(Which, DraftView),
  /** Clears the alert of a second payment, which can still be sent back later. */
  'requests.keepSurplus': call(Which, nothing),
  /** Answers a request for an address, and lets that link learn it from now on. */
  'requests.shareAccount': call(Which.extend({ accountId: Id.optional() }), nothing, { guarded: true }),
  'requests.reject': call(Which, nothing),
  'requests.withdraw': call(Which, nothing, { guarded: true }),
};

export const requestsEvents = { 'requests.changed': nothing };
