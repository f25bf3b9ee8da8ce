import { z } from 'zod';
import { BigIntText, call, Id, nothing, Words } from './define';
import { Asset, NetworkView } from './networks';

export const Address = z.string().min(1).max(256);
export const Memo = z.string().max(1000);
export const PaymentLink = z.string().min(1).max(16_384);
export const Speed = z.enum(['slow', 'normal', 'fast']);
export type Speed = z.infer<typeof Speed>;

export const Action = z.enum(['payment', 'approval', 'call', 'message', 'post', 'stamp', 'cancel']);
export type Action = z.infer<typeof Action>;

const Detail = z.object({ label: Words, value: Words });

export const Note = z.object({
  code: z.string(),
  /** `danger` must be acknowledged before Confirm works; `blocker` cannot be confirmed at all. */
  level: z.enum(['good', 'info', 'warning', 'danger', 'blocker']),
  text: Words,
  /** Shown in full under the text, such as two addresses to compare. */
  details: z.array(Detail).optional(),
});
export type Note = z.infer<typeof Note>;
export type NoteData = z.input<typeof Note>;

const NetworkLabel = NetworkView.pick({ id: true, name: true, kind: true, capabilities: true, coin: true });
export const Money = z.object({ asset: Asset, amount: BigIntText });

/** A draft never changes. Whatever would alter it makes another, with another id. */
export const DraftView = z.object({
  id: Id,
  network: NetworkLabel,
  account: z.object({ id: Id, label: z.string(), address: z.string() }),
  action: Action,
  /** Set where this takes the place of a pending payment. */
  replaces: z.enum(['speed-up', 'cancel']).optional(),
  /** What the transaction does, in words, where that is more than a payment. */
  summary: Words.optional(),
  askedBy: z.string().optional(),
  memo: z.string().optional(),
  transfers: z.array(Money.extend({ to: z.string(), contact: z.string().optional() })),
  details: z.array(Detail),
  /** In the network's coin. */
  maxFee: BigIntText,
  /** `asked` while the price is the one that a request or a link proposed. */
  speed: z.enum([...Speed.options, 'asked']).optional(),
  /** What is left at the least. An asset that would not suffice is absent, and a note blocks the draft. */
  balancesAfter: z.array(Money),
  notes: z.array(Note),
});
export type DraftView = z.infer<typeof DraftView>;
export type DraftData = z.input<typeof DraftView>;

/** `signed` is saved but not yet known to have reached a node. The last four are final. */
export const PaymentState = z.enum(['signed', 'sent', 'settled', 'failed', 'replaced', 'expired']);
export type PaymentState = z.infer<typeof PaymentState>;

export const PaymentView = z.object({
  /** The id of the draft that was confirmed. */
  id: Id,
  networkId: Id,
  accountId: Id,
  state: PaymentState,
  /** Changes when the payment is sped up; once settled, it is the transaction that paid. */
  transactionId: z.string(),
  /** Why the payment is stuck or did not go through. */
  problem: Words.optional(),
  /** A cancellation was sent; if the state is `replaced`, it worked. */
  cancelling: z.boolean(),
  confirmedAt: z.number(),
});
export type PaymentView = z.infer<typeof PaymentView>;
export type PaymentData = z.input<typeof PaymentView>;

const WhichDraft = z.object({ draftId: Id });

export const paymentsCalls = {
  /** Signs nothing and spends nothing. `amount: "all"` sends what there is, less the fee. */
  'payments.draft': call(
    z.object({
      networkId: Id,
      accountId: Id.optional(),
      to: Address,
      assetId: Id.optional(),
      amount: z.union([BigIntText, z.literal('all')]),
      memo: Memo.optional(),
      speed: Speed.optional(),
      /** The payment link that the other fields came from, for the data and the fee that it may carry. */
      link: PaymentLink.optional(),
    }),
    DraftView,
  ),
  'payments.getDraft': call(WhichDraft, DraftView),
  /** The same order worked out afresh, perhaps from another account or at another fee. The old draft is void. */
  'payments.redraft': call(
    WhichDraft.extend({ accountId: Id.optional(), speed: Speed.optional() }),
    DraftView,
  ),
  'payments.discard': call(WhichDraft, nothing),
  /** Pays once, however often it is called. It returns after one try at sending, whatever came of that. */
  'payments.confirm': call(WhichDraft, PaymentView, { guarded: true }),
  'payments.get': call(z.object({ paymentId: Id }), PaymentView),
  'payments.draftReplacement': call(
    z.object({ paymentId: Id, how: z.enum(['speed-up', 'cancel']) }),
    DraftView,
  ),
};

export const paymentsEvents = { 'payments.changed': nothing };
