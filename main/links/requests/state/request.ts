import { z } from 'zod';
import { Work } from '../../../../shared/contract/content';
import { BigIntText } from '../../../../shared/contract/define';
import { Asset } from '../../../../shared/contract/networks';
import { Refusal } from '../../../../shared/contract/requests';
import { TextSchema } from '../../../../shared/messages/schema';

/** What either wallet says of a transaction. Of two accounts of it, the later in this list stands. */
export const TransactionState = z.enum(['signed', 'sent', 'failed', 'cancelled', 'settled', 'returned']);
export type TransactionState = z.infer<typeof TransactionState>;

/** A transaction that is said to pay a request. */
export const Claim = z.object({ id: z.string().regex(/^[\w+/=-]{1,128}$/), state: TransactionState });
export type Claim = z.infer<typeof Claim>;

/** What the asker's own node showed. `absent` is for a transaction that is no longer expected. */
const Finding = z.discriminatedUnion('state', [
  z.object({
    state: z.literal('paid'),
    from: z.string().optional(),
    height: z.number().optional(),
    time: z.number(),
  }),
  z.object({ state: z.literal('refused'), code: z.string(), reason: TextSchema }),
  z.object({ state: z.literal('absent') }),
]);
export type Finding = z.infer<typeof Finding>;

const IncomingClaim = Claim.extend({
  /** Signed by this profile, and not by another copy of the wallet. */
  own: z.boolean().optional(),
});
export type IncomingClaim = z.infer<typeof IncomingClaim>;

const OutgoingClaim = Claim.extend({
  finding: Finding.optional(),
  /** It is one payment too many, and the user has put off sending it back. */
  kept: z.boolean().optional(),
});
export type OutgoingClaim = z.infer<typeof OutgoingClaim>;

const order = {
  /** Who is to be paid or called. */
  address: z.string(),
  /** Absent if it could not be read, which refuses the request. */
  amount: BigIntText.optional(),
  memo: z.string().optional(),
  feeLimit: BigIntText.optional(),
  feePrice: BigIntText.optional(),
};

const Terms = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('account') }),
  z.object({ kind: z.literal('payment'), ...order, work: Work.optional() }),
  z.object({ kind: z.literal('call'), ...order, data: z.string() }),
]);
export type Terms = z.infer<typeof Terms>;
export type Order = Exclude<Terms, { kind: 'account' }>;

const waiting = z.object({ state: z.literal('waiting') });
/** By the asker's clock. */
const expired = z.object({ state: z.literal('expired') });
const withdrawn = z.object({ state: z.literal('withdrawn'), unlinked: z.boolean() });
const refused = z.object({ state: z.literal('refused'), refusal: Refusal, problem: TextSchema.optional() });
const shared = z.object({ state: z.literal('shared'), address: z.string() });

const IncomingStatus = z.discriminatedUnion('state', [
  waiting,
  /** Expired by this computer's clock alone, so the asker can still say otherwise. */
  z.object({ state: z.literal('lapsed') }),
  expired,
  withdrawn,
  refused,
  shared,
  z.object({ state: z.literal('paying'), claims: z.array(IncomingClaim), problem: TextSchema.optional() }),
]);
export type IncomingStatus = z.infer<typeof IncomingStatus>;

const OutgoingStatus = z.discriminatedUnion('state', [
  waiting,
  expired,
  z.object({ state: z.literal('undelivered') }),
  withdrawn.extend({ heard: z.boolean() }),
  refused,
  /** Accepted, with no transaction or address that can be read. */
  z.object({ state: z.literal('garbled') }),
  shared,
  z.object({ state: z.literal('paying'), claims: z.array(OutgoingClaim) }),
]);
export type OutgoingStatus = z.infer<typeof OutgoingStatus>;

const RequestBase = z.object({
  id: z.string(),
  linkId: z.string(),
  /** The envelope's, by which both wallets and all their copies know it. */
  identifier: z.string(),
  scope: z.string(),
  /** Absent where the request names something that this wallet does not know. */
  money: z.object({ networkId: z.string(), asset: Asset }).optional(),
  terms: Terms,
  /** By the asker's clock and its node, as far as it said. */
  asked: z.object({ at: z.number().optional(), height: z.number().optional() }),
  /** Both are by this computer's clock. */
  createdAt: z.number(),
  expiresAt: z.number(),
  lifetime: z.number(),
  /** It came out of a backup, which cannot know what became of it. */
  restored: z.boolean(),
});
export type RequestBase = z.infer<typeof RequestBase>;

const Incoming = RequestBase.extend({
  direction: z.literal('in'),
  status: IncomingStatus,
  /** At the last look, an account showed a transaction that may have paid it. */
  signedElsewhere: z.boolean(),
  /** The gist of what the asker is known to have been told, and the revision of the last answer. */
  told: z.object({ gist: z.string(), revision: z.number().optional() }).optional(),
});
export type Incoming = z.infer<typeof Incoming>;

const Outgoing = RequestBase.extend({
  direction: z.literal('out'),
  status: OutgoingStatus,
  delivered: z.boolean(),
  /** Payments just like it that had arrived before it was made. */
  earlier: z.array(z.string()),
  /** The revision at which a payer that names no failed transaction took back all that it had named; or 0. */
  retracted: z.number(),
});
export type Outgoing = z.infer<typeof Outgoing>;

/** As stored. Only `transition` changes one. */
export const Request = z.discriminatedUnion('direction', [Incoming, Outgoing]);
export type Request = z.infer<typeof Request>;
