import { z } from 'zod';
import { call } from './define';

/** `HOST:PORT` or a URL. Naming it is consent to contact it, whether or not the network is on. */
const Node = z.string().min(1).max(2048);
const Sequence = z.number().int().min(0);
const MAX_BLOCKS = 10_000;

/** A decimal number of coins, exact. */
const Coins = z.string();
/** In hex. From a gateway, `""` means that it was not asked for, and null that the block has none. */
const Digest = z.string().nullable();

export const CreditsPool = z.object({
  sequence: Sequence,
  hash: z.string(),
  /** Unix ms. */
  time: z.number(),
  previousHash: z.string(),
  transactionCount: z.number(),
  /** The next three fields are null from a node that is older than December 2018. */
  writer: z.string().nullable(),
  totalFee: Coins.nullable(),
  confidants: z.array(z.string()).nullable(),
});
export type CreditsPool = z.infer<typeof CreditsPool>;

const listOf = <Item extends z.ZodType>(item: Item): z.ZodNullable<z.ZodArray<Item>> =>
  z.array(item).nullable();

const UserFields = listOf(
  z.object({
    key: z.number(),
    integer: z.string().nullable(),
    bytes: z.string().nullable(),
    money: Coins.nullable(),
  }),
);
const Approvals = listOf(z.object({ index: z.number(), signature: Digest }));

/** Null and `[]` are each passed on as the gateway gave them. `[]` means "none" only if it was asked for. */
export const CreditsBlock = z.object({
  sequence: Sequence,
  hash: Digest,
  time: z.number().nullable(),
  previousHash: Digest,
  version: z.number().nullable(),
  roundCost: Coins.nullable(),
  userFields: UserFields,
  transactions: listOf(
    z.object({
      innerId: z.string(),
      source: z.string().nullable(),
      target: z.string().nullable(),
      sum: Coins,
      maxFee: Coins.nullable(),
      actualFee: Coins.nullable(),
      userFields: UserFields,
      signature: Digest,
    }),
  ),
  introducedWallets: listOf(z.object({ key: z.string().nullable(), id: z.string() })),
  trustedNodes: listOf(z.object({ id: z.string().nullable(), signature: Digest })),
  trustedApproval: Approvals,
  contractsApproval: listOf(
    z.object({ key: z.string().nullable(), callSequence: z.string(), signatures: Approvals }),
  ),
});
export type CreditsBlock = z.infer<typeof CreditsBlock>;

export const BlockFlags = z.object({
  Transactions: z.boolean().default(false),
  ConsensusInfo: z.boolean().default(false),
  ContractsApproval: z.boolean().default(false),
  Signatures: z.boolean().default(false),
  Hashes: z.boolean().default(true),
});
export type BlockFlags = z.infer<typeof BlockFlags>;

/** In the gateway's own names, and by its rules: the end is excluded, and a bound of 0 takes the other's value. */
export const BlocksRequest = z.object({
  BeginSequence: Sequence.default(0),
  EndSequence: Sequence.default(0),
  ...BlockFlags.shape,
  NetworkAlias: z.string().max(64).optional(),
  NetworkIp: z.string().max(255).optional(),
  NetworkPort: z.string().max(5).optional(),
});
export type BlocksRequest = z.infer<typeof BlocksRequest>;

export const BlocksResult = z.object({
  blocks: z.array(CreditsBlock),
  /** The parts that the gateway was asked for. */
  asked: BlockFlags,
  /** The first block of the range that the gateway did not have; null if it had them all. */
  missingFrom: Sequence.nullable(),
});
export type BlocksResult = z.infer<typeof BlocksResult>;

export const creditsCalls = {
  /** Newest first, from `offset` blocks behind the newest. */
  'credits.poolList': call(
    z.object({ node: Node, offset: Sequence.default(0), limit: Sequence.max(MAX_BLOCKS).default(10) }),
    z.object({ blocks: z.array(CreditsPool), chainLength: z.number().nullable() }),
  ),
  'credits.getBlocks': call(BlocksRequest.extend({ node: Node }), BlocksResult),
};
