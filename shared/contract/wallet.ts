import { z } from 'zod';
import { BigIntText, call, FilePath, Id, nothing, Words } from './define';
import { Asset } from './networks';
import { Action, Address, Memo, Money, PaymentLink, PaymentState } from './payments';

const Name = z.string().trim().min(1).max(80);

export const AccountView = z.object({
  id: Id,
  networkId: Id,
  label: z.string(),
  address: z.string(),
  watchOnly: z.boolean(),
  /** What could be spent at `checkedAt`. An amount is null until the node has told it. */
  balances: z.array(z.object({ asset: Asset, amount: BigIntText.nullable(), removable: z.boolean() })),
  checkedAt: z.number().nullable(),
});
export type AccountView = z.infer<typeof AccountView>;

export const HistoryItem = Money.extend({
  id: z.number(),
  transactionId: z.string(),
  /** Set where it was sent from this wallet. */
  paymentId: Id.optional(),
  direction: z.enum(['in', 'out']),
  action: Action,
  counterparty: z.string().optional(),
  contact: z.string().optional(),
  /** A known address that `counterparty` resembles without being it. */
  resembles: z.string().optional(),
  fee: BigIntText.optional(),
  time: z.number(),
  state: PaymentState,
  cancelling: z.boolean(),
  /** Still pending, but its turn is over and no server can tell yet whether it went through. */
  unclear: z.boolean().optional(),
  summary: Words.optional(),
  caveat: Words.optional(),
  askedBy: z.string().optional(),
  /** The linked wallet that paid a request with it. */
  paidBy: z.string().optional(),
  label: z.string(),
});
export type HistoryItem = z.infer<typeof HistoryItem>;
export type HistoryItemData = z.input<typeof HistoryItem>;

/** A stretch in which payments in these assets may be missing. A time is absent where it is not known. */
const HistoryGapView = z.object({
  symbols: z.array(z.string()),
  from: z.number().optional(),
  until: z.number().optional(),
});
export type HistoryGapView = z.infer<typeof HistoryGapView>;
/** Newest first, and absent if there are none. */
const gaps = z.array(HistoryGapView).optional();

const Payee = z.object({ address: z.string(), name: z.string().optional() });
export type Payee = z.infer<typeof Payee>;

export const LinkView = z.object({
  link: z.string(),
  networkId: Id,
  to: z.string(),
  assetId: Id,
  amount: BigIntText.optional(),
});
export type LinkView = z.infer<typeof LinkView>;

const OnNetwork = z.object({ networkId: Id });
const OfAccount = z.object({ accountId: Id });
const Place = z.object({ time: z.number(), id: z.number() });

export const walletCalls = {
  /** As last seen; it contacts no server. */
  'wallet.accounts': call(OnNetwork, z.array(AccountView)),
  /** Asks the node for balances and history now. */
  'wallet.refresh': call(OnNetwork, z.array(AccountView)),
  'wallet.addAccount': call(OnNetwork.extend({ label: Name.optional() }), AccountView),
  'wallet.watch': call(OnNetwork.extend({ address: Address, label: Name.optional() }), AccountView),
  'wallet.importSecret': call(
    OnNetwork.extend({ secret: z.string().min(1).max(4096), label: Name.optional() }),
    z.object({ account: AccountView, warnings: z.array(Words) }),
    { guarded: true },
  ),
  'wallet.revealSecret': call(
    OfAccount.extend({ password: z.string().max(1024) }),
    z.object({ secret: z.string() }),
    { guarded: true },
  ),
  'wallet.renameAccount': call(OfAccount.extend({ label: Name }), nothing),
  'wallet.unwatch': call(OfAccount, nothing),
  /** The first address of a secret. Nothing is stored and no server is contacted. */
  'wallet.addressOfSecret': call(
    OnNetwork.extend({ secret: z.string().min(1).max(4096) }),
    z.object({ address: z.string() }),
  ),
  'wallet.checkAddress': call(OnNetwork.extend({ address: Address }), z.object({ address: z.string() })),
  /** Play money, on a practice network. */
  'wallet.faucet': call(OnNetwork.extend({ accountId: Id.optional() }), nothing),
  'wallet.addToken': call(OnNetwork.extend({ assetId: Id }), Asset),
  'wallet.removeToken': call(OnNetwork.extend({ assetId: Id }), nothing),
  'wallet.history': call(
    OfAccount.extend({
      search: z.string().max(256).optional(),
      before: Place.optional(),
      limit: z.number().int().min(1).max(1000).default(50),
    }),
    z.object({ items: z.array(HistoryItem), next: Place.nullable(), gaps }),
  ),
  'wallet.setLabel': call(z.object({ itemId: z.number().int(), label: Memo }), nothing),
  'wallet.exportHistory': call(OfAccount.extend({ path: FilePath }), z.object({ rows: z.number(), gaps })),
  'wallet.contacts': call(OnNetwork, z.array(Payee.required())),
  /** The contact that has this address, however it is spelt. */
  'wallet.findContact': call(
    OnNetwork.extend({ address: Address }),
    z.object({ contact: Payee.required().nullable() }),
  ),
  /** Renames the contact, if the address is saved already. */
  'wallet.saveContact': call(OnNetwork.extend({ address: Address, name: Name }), nothing),
  'wallet.removeContact': call(OnNetwork.extend({ address: Address }), nothing),
  /** Contacts, own accounts and addresses that were paid; never one that only sent to us. */
  'wallet.suggestPayees': call(OfAccount.extend({ typed: z.string().max(256) }), z.array(Payee)),
  'wallet.writeLink': call(
    OfAccount.extend({ assetId: Id.optional(), amount: BigIntText.optional() }),
    z.object({ link: z.string() }),
  ),
  /** `networkId` decides only between networks that share a chain id. */
  'wallet.readLink': call(z.object({ link: PaymentLink, networkId: Id.optional() }), LinkView),
  /** A link that was opened from outside, by the subject of its alert. */
  'wallet.openedLink': call(z.object({ subject: Id }), LinkView),
  'wallet.dismissLink': call(z.object({ subject: Id }), nothing),
};

export const walletEvents = { 'wallet.changed': nothing };
