import { z } from 'zod';
import { TaggedDataLabels } from '../codec/attachment-json';
import { BlockHeader } from '../codec/block';
import { ReportedTransaction } from '../codec/check-transaction';
import { HashField, HexField, IdField, IntField } from '../codec/fields';

interface Paged {
  /** Zero-based and inclusive, newest first. A node cuts a page to its `maxAPIRecords`. */
  firstIndex?: number;
  lastIndex?: number;
}
export interface Pinned {
  requireBlock?: string;
  requireLastBlock?: string;
}
export interface WithOutcome {
  /** Adds whether a phased transaction was carried out. */
  includePhasingResult?: boolean;
}
type ById = Pinned & { transaction: string };
type ByAccount = Pinned & { account: string };
type Retrieving = ById & { retrieve?: boolean };
type DataList = Pinned & Paged & { includeData?: boolean };
type Signed = { transactionBytes: string; prunableAttachmentJSON?: string } | { transactionJSON: string };
type Data = Partial<z.infer<typeof TaggedDataLabels>> & { data?: string };
interface Messages {
  message?: string;
  messageIsText?: boolean;
  messageIsPrunable?: boolean;
  encryptedMessageData?: string;
  encryptedMessageNonce?: string;
  encryptedMessageIsPrunable?: boolean;
  messageToEncryptIsText?: boolean;
  compressMessageToEncrypt?: boolean;
}
/** Only ever for a quote: what a node builds is never signed. */
type Quote = Messages & { publicKey: string; feeNQT: bigint; deadline: number };

/** The calls that a node answers. Those that need a key are in `local-calls.ts`. */
export interface Requests {
  getBlockchainStatus: object;
  getConstants: object;
  getTime: object;
  getAccount: ByAccount;
  getBalance: ByAccount;
  getAccountPublicKey: ByAccount;
  getBlockchainTransactions: ByAccount &
    WithOutcome &
    Paged & {
      type?: number;
      subtype?: number;
      timestamp?: number;
      numberOfConfirmations?: number;
      withMessage?: boolean;
      executedOnly?: boolean;
      includeExpiredPrunable?: boolean;
    };
  getUnconfirmedTransactions: ByAccount & Paged;
  sendMoney: Quote & { recipient: string; amountNQT: bigint };
  sendMessage: Quote & { recipient?: string };
  readMessage: Retrieving;
  getPrunableMessage: Retrieving;
  getPrunableMessages: ByAccount & Paged & { otherAccount?: string; timestamp?: number };
  getAllPrunableMessages: Pinned & Paged & { timestamp?: number };
  downloadPrunableMessage: Retrieving;
  verifyPrunableMessage: ById & Messages;
  broadcastTransaction: Signed;
  sendTransaction: Signed & { adminPassword?: string };
  getTransaction: WithOutcome & (ById | (Pinned & { fullHash: string }));
  getTransactionBytes: ById;
  getExpectedTransactions: Pinned & { account?: string[] };
  getReferencingTransactions: ById & Paged;
  retrievePrunedTransaction: { transaction: string };
  uploadTaggedData: Quote & Data;
  extendTaggedData: Quote & Data & { transaction: string };
  downloadTaggedData: Retrieving;
  verifyTaggedData: ById & Data;
  getTaggedData: Retrieving & { includeData?: boolean };
  getAccountTaggedData: DataList & ByAccount;
  getAllTaggedData: DataList;
  getChannelTaggedData: DataList & { channel: string; account?: string };
  searchTaggedData: DataList & { query?: string; tag?: string; channel?: string; account?: string };
  getDataTagCount: Pinned;
  getDataTags: Pinned & Paged;
  getDataTagsLike: Pinned & Paged & { tagPrefix: string };
  getTaggedDataExtendTransactions: ById;
  getBlock: Pinned & { block?: string; height?: number; timestamp?: number; includeTransactions?: boolean };
  getBlockId: Pinned & { height: number };
  getBlocks: Pinned & Paged & { timestamp?: number; includeTransactions?: boolean };
  getECBlock: Pinned & { timestamp?: number };
  /** The practice node's faucet. */
  requestFunds: { account: string; publicKey?: string };
}

const MAX_LIST = 10_000;
const list = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item).max(MAX_LIST);

/** A malformed entry becomes null, so that it costs a list nothing else. */
const Transactions = list(ReportedTransaction.nullable().catch(null));
const Balance = z.object({
  balanceNQT: z.string().regex(/^-?\d{1,20}$/),
  unconfirmedBalanceNQT: z.string().regex(/^-?\d{1,20}$/),
});
const Identity = z.object({ transaction: IdField, fullHash: HashField });
const Quoted = z.object({ transactionJSON: z.looseObject({ feeNQT: IdField }) });
const Verified = z.object({ verify: z.boolean() });
const Download = z.object({ data: HexField });
const Stored = { transaction: IdField, transactionTimestamp: IntField, blockTimestamp: IntField };
const PrunableMessage = z.looseObject({
  ...Stored,
  sender: IdField,
  recipient: IdField.optional(),
  message: z.string().optional(),
  encryptedMessage: z.object({ data: HexField, nonce: HexField }).optional(),
});
const PrunableMessages = z.object({ prunableMessages: list(PrunableMessage) });
const ListedData = TaggedDataLabels.extend({ ...Stored, account: IdField, data: z.string().optional() });
export type ListedData = z.infer<typeof ListedData>;
const DataList = z.object({ data: list(ListedData.nullable().catch(null)) });
const Tags = z.object({ tags: list(z.object({ tag: z.string().max(100), count: IntField })) });
const Block = BlockHeader.extend({
  block: IdField,
  height: IntField,
  generator: IdField,
  transactions: z.array(z.union([IdField, ReportedTransaction]).nullable().catch(null)),
});
export type Block = z.infer<typeof Block>;
/** What a node answers for an id that it does not hold. */
const Absent = z.object({ transaction: z.undefined().optional() }).transform(() => undefined);

export const replies = {
  getBlockchainStatus: z.object({
    numberOfBlocks: IntField.min(1),
    lastBlock: IdField,
    time: IntField,
    isTestnet: z.boolean(),
    isDownloading: z.boolean(),
    blockchainState: z.string().optional(),
    maxAPIRecords: IntField.min(1),
    maxPrunableLifetime: IntField,
  }),
  getConstants: z.object({ epochBeginning: z.number(), genesisAccountId: IdField }),
  getTime: z.object({ time: IntField }),
  getAccount: Balance.extend({ account: IdField, publicKey: HashField.optional() }),
  getBalance: Balance,
  getAccountPublicKey: z.object({ publicKey: HashField.optional() }),
  getBlockchainTransactions: z.object({ transactions: Transactions }),
  getUnconfirmedTransactions: z.object({ unconfirmedTransactions: Transactions }),
  sendMoney: Quoted,
  sendMessage: Quoted,
  readMessage: z.object({ message: z.string().optional(), messageIsPrunable: z.boolean().optional() }),
  getPrunableMessage: z.union([PrunableMessage, Absent]),
  getPrunableMessages: PrunableMessages,
  getAllPrunableMessages: PrunableMessages,
  downloadPrunableMessage: Download,
  verifyPrunableMessage: Verified,
  broadcastTransaction: Identity,
  sendTransaction: Identity,
  getTransaction: ReportedTransaction,
  getTransactionBytes: z.object({
    transactionBytes: HexField,
    unsignedTransactionBytes: HexField.optional(),
    confirmations: IntField.optional(),
    prunableAttachmentJSON: z.record(z.string(), z.unknown()).optional(),
  }),
  getExpectedTransactions: z.object({ expectedTransactions: Transactions }),
  getReferencingTransactions: z.object({ transactions: Transactions }),
  retrievePrunedTransaction: ReportedTransaction,
  uploadTaggedData: Quoted,
  extendTaggedData: Quoted,
  downloadTaggedData: Download,
  verifyTaggedData: Verified,
  getTaggedData: z.union([ListedData, Absent]),
  getAccountTaggedData: DataList,
  getAllTaggedData: DataList,
  getChannelTaggedData: DataList,
  searchTaggedData: DataList,
  getDataTagCount: z.object({ numberOfDataTags: IntField }),
  getDataTags: Tags,
  getDataTagsLike: Tags,
  getTaggedDataExtendTransactions: z.object({ extendTransactions: Transactions }),
  getBlock: Block,
  getBlockId: z.object({ block: IdField }),
  getBlocks: z.object({ blocks: list(Block) }),
  getECBlock: z.object({ ecBlockId: IdField, ecBlockHeight: IntField, timestamp: IntField }),
  requestFunds: Identity,
} satisfies Record<keyof Requests, z.ZodType>;

export type Reply<Name extends keyof Requests> = z.output<(typeof replies)[Name]>;
