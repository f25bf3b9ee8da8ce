import { z } from 'zod';
import { call, Id, Words } from './define';

/** A page of the explorer. A block's id is its height in decimal or its hash. */
export const ExplorerTarget = z.object({ kind: z.enum(['block', 'transaction', 'address']), id: Id });
export type ExplorerTarget = z.infer<typeof ExplorerTarget>;

export const ExplorerAmount = z.object({
  /** A count of the asset's smallest unit. */
  units: z.string().regex(/^-?\d{1,80}$/),
  decimals: z.number().int().min(0).max(255),
  /** A token's symbol, or our words for a token that has none that can be trusted. */
  symbol: Words,
});
export type ExplorerAmount = z.infer<typeof ExplorerAmount>;
export type ExplorerAmountData = z.input<typeof ExplorerAmount>;

/** Something that this computer worked out for itself. All else on a page is shown as the node's word. */
export const ExplorerCheck = z.object({
  /**
   * `hash`: the id is the hash of the content. `signature`: the sender, or the block's maker, signed it.
   * `data`: the message or file is the one that was signed. `proof`: a proof shows that it is final.
   */
  what: z.enum(['hash', 'signature', 'data', 'proof']),
  passed: z.boolean(),
});
export type ExplorerCheck = z.infer<typeof ExplorerCheck>;

/** A further line of a page. The label is ours; the value may be the node's, and is then a string. */
export const ExplorerFact = z.object({
  label: Words,
  value: z.union([Words, ExplorerAmount, ExplorerTarget]),
});
export type ExplorerFact = z.infer<typeof ExplorerFact>;
export type ExplorerFactData = z.input<typeof ExplorerFact>;

/** `from` only where it is not the transaction’s sender. */
const ExplorerTransfer = z.object({ from: z.string().optional(), to: z.string(), amount: ExplorerAmount });

export const TransactionSummary = z.object({
  id: Id,
  /** In our own words: "Payment", "Message". */
  kind: Words,
  from: z.string().nullable(),
  transfers: z.array(ExplorerTransfer),
  /** Unix ms. */
  time: z.number().nullable(),
});
export type TransactionSummary = z.infer<typeof TransactionSummary>;
export type TransactionSummaryData = z.input<typeof TransactionSummary>;

export const TransactionPage = TransactionSummary.extend({
  /** `pending`: in no block yet, or not yet stable. `failed`: in the ledger, but it moved nothing. */
  status: z.enum(['pending', 'confirmed', 'failed']),
  blockId: Id.nullable(),
  confirmations: z.number().nullable(),
  fee: ExplorerAmount.nullable(),
  /** The transaction's messages and data. `content` is empty for what is `encrypted` or `pruned`. */
  contents: z.array(
    z.object({
      label: Words,
      form: z.enum(['text', 'hex', 'encrypted', 'pruned']),
      content: Words,
    }),
  ),
  facts: z.array(ExplorerFact),
  checks: z.array(ExplorerCheck),
});
export type TransactionPage = z.infer<typeof TransactionPage>;
export type TransactionPageData = z.input<typeof TransactionPage>;

export const BlockSummary = z.object({
  /** What `explorer.block` takes. */
  id: Id,
  height: z.string().nullable(),
  hash: z.string(),
  time: z.number().nullable(),
  transactionCount: z.number().nullable(),
});
export type BlockSummary = z.infer<typeof BlockSummary>;

/** The cursor of the following page, which only the ledger that made it can read. */
const Cursor = z.string().max(4096);

export const BlockList = z.object({ blocks: z.array(BlockSummary), next: Cursor.nullable() });
export type BlockList = z.infer<typeof BlockList>;

export const BlockPage = BlockSummary.extend({
  /** The block before it, or a unit's parents. */
  parentIds: z.array(Id),
  transactions: z.array(TransactionSummary),
  next: Cursor.nullable(),
  facts: z.array(ExplorerFact),
  checks: z.array(ExplorerCheck),
});
export type BlockPage = z.infer<typeof BlockPage>;
export type BlockPageData = z.input<typeof BlockPage>;

export const AddressPage = z.object({
  address: z.string(),
  balances: z.array(ExplorerAmount),
  /** The latest transactions; null where a node cannot list them. */
  transactions: z.array(TransactionSummary).nullable(),
  facts: z.array(ExplorerFact),
  checks: z.array(ExplorerCheck),
});
export type AddressPage = z.infer<typeof AddressPage>;
export type AddressPageData = z.input<typeof AddressPage>;

const BlockName = z.enum(['block', 'unit']);
export type BlockName = z.infer<typeof BlockName>;

const named = { blockName: BlockName };
const Which = z.object({ networkId: Id, id: Id });

export const explorerCalls = {
  'explorer.latest': call(z.object({ networkId: Id, cursor: Cursor.optional() }), BlockList.extend(named)),
  'explorer.block': call(Which.extend({ cursor: Cursor.optional() }), BlockPage.extend(named)),
  'explorer.transaction': call(Which, TransactionPage.extend(named)),
  'explorer.address': call(Which, AddressPage),
  /** The page of a height, id, hash or address that the node knows. */
  'explorer.search': call(z.object({ networkId: Id, query: z.string().max(4096) }), ExplorerTarget),
};
