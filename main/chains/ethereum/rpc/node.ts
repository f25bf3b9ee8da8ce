import { getAddress, numberToHex, type Address, type Hex } from 'viem';
import { z } from 'zod';
import type { Chain } from '../chains';
import { createCache, type NodeCache } from './cache';
import { unlessLacking } from './node-errors';
import { pacedList } from './paced-list';
import type { Rpc } from './rpc';
import { Count, Quantity } from './server';

const LAST_SECOND = 8_640_000_000_000;

const hex = (pattern: RegExp): z.ZodType<Hex> =>
  z
    .string()
    .regex(pattern)
    .transform((text) => text.toLowerCase() as Hex);
const Data = hex(/^0x[0-9a-f]*$/i);
export const Hash = hex(/^0x[0-9a-f]{64}$/i);
const AccountAddress = hex(/^0x[0-9a-f]{40}$/i).transform((address) => getAddress(address));
const Seconds = Count.pipe(z.number().max(LAST_SECOND));

const Log = z.object({
  address: AccountAddress,
  topics: z.array(Hash).max(4),
  data: Data,
  transactionHash: Hash,
  blockNumber: Count,
  logIndex: Count,
  blockTimestamp: Seconds.optional().catch(undefined),
});
export type Log = z.infer<typeof Log>;

const Transaction = z.object({
  hash: Hash,
  from: AccountAddress,
  to: AccountAddress.nullish(),
  value: Quantity,
  input: Data,
  nonce: Count,
  blockNumber: Count.nullish(),
});
export type Transaction = z.infer<typeof Transaction>;

const Receipt = z.object({
  transactionHash: Hash,
  blockNumber: Count,
  status: Quantity.optional(),
  gasUsed: Quantity,
  effectiveGasPrice: Quantity.optional(),
  logs: pacedList(Log),
});
export type Receipt = z.infer<typeof Receipt>;

const Header = z.object({
  number: Count,
  hash: Hash,
  parentHash: Hash,
  timestamp: Seconds,
  baseFeePerGas: Quantity.optional(),
});
export type Header = z.infer<typeof Header>;

const Block = Header.extend({ transactions: pacedList(Transaction) });
export type Block = z.infer<typeof Block>;

/** A transaction in a block, with what came of it. */
export interface Inclusion {
  transaction: Transaction;
  height: number;
  succeeded: boolean;
  fee?: bigint;
  logs: Log[];
}

type At = number | 'latest' | 'pending';

export interface CallRequest {
  from?: Address;
  to: Address;
  value?: bigint;
  data?: Hex;
  gas?: bigint;
}

/** The JSON-RPC calls that Satchel makes, each with its reply parsed. */
export interface EthereumNode {
  chain: Chain;
  rpc: Rpc['ask'];
  head: Rpc['head'];
  cache: NodeCache<Inclusion>;
  header(at: At): Promise<Header>;
  block(at: At | Hex): Promise<Block | null>;
  /** Of a block that is known to exist, so that null is a failure. */
  knownBlock(height: number): Promise<Block>;
  balance(address: string, at?: At): Promise<bigint>;
  nonce(address: string, at?: At): Promise<number>;
  code(address: Address, at?: At): Promise<Hex>;
  tip(): Promise<bigint>;
  call(request: CallRequest, at?: At): Promise<Hex>;
  estimateGas(request: CallRequest): Promise<bigint>;
  /** Null, here and for a receipt, also where the node keeps no index or is behind. */
  transaction(hash: string): Promise<Transaction | null>;
  receipt(hash: string): Promise<Receipt | null>;
  blockReceipts(height: number): Promise<Receipt[]>;
  logs(filter: { from: number; to: number; address: string[]; topics: (Hex | null)[] }): Promise<Log[]>;
  send(signed: string): Promise<Hex>;
}

const tag = (at: At | Hex): string => (typeof at === 'number' ? numberToHex(at) : at);

function encode({ value, gas, ...rest }: CallRequest): object {
  return { ...rest, value: numberToHex(value ?? 0n), gas: gas === undefined ? undefined : numberToHex(gas) };
}

export function createNode(chain: Chain, { ask, head }: Rpc): EthereumNode {
  const askAt = <Schema extends z.ZodType>(
    method: string,
    subject: unknown,
    at: At,
    schema: Schema,
  ): Promise<z.output<Schema>> =>
    ask(method, [subject, tag(at)], schema, typeof at === 'number' ? at : undefined);

  async function byHash<Found>(
    method: string,
    hash: string,
    schema: z.ZodType<Found>,
  ): Promise<Found | null> {
    return (await unlessLacking(ask(method, [hash], schema.nullable()))) ?? null;
  }

  return {
    chain,
    head,
    rpc: ask,
    cache: createCache(),
    header: (at) => ask('eth_getBlockByNumber', [tag(at), false], Header),
    block: (at) =>
      ask(
        Hash.safeParse(at).success ? 'eth_getBlockByHash' : 'eth_getBlockByNumber',
        [tag(at), true],
        Block.nullable(),
      ),
    knownBlock: (height) =>
      ask(
        'eth_getBlockByNumber',
        [tag(height), true],
        Block.refine(({ number }) => number === height),
        height,
      ),
    balance: (address, at = 'latest') => askAt('eth_getBalance', address, at, Quantity),
    nonce: (address, at = 'latest') => askAt('eth_getTransactionCount', address, at, Count),
    code: (address, at = 'latest') => askAt('eth_getCode', address, at, Data),
    tip: () => ask('eth_maxPriorityFeePerGas', [], Quantity),
    call: (request, at = 'latest') => askAt('eth_call', encode(request), at, Data),
    estimateGas: (request) => ask('eth_estimateGas', [encode(request)], Quantity),
    transaction: (hash) =>
      byHash(
        'eth_getTransactionByHash',
        hash,
        Transaction.refine((found) => found.hash === hash),
      ),
    receipt: (hash) =>
      byHash(
        'eth_getTransactionReceipt',
        hash,
        Receipt.refine((found) => found.transactionHash === hash),
      ),
    blockReceipts: (height) => ask('eth_getBlockReceipts', [tag(height)], pacedList(Receipt), height),
    logs: ({ from, to, ...filter }) =>
      ask('eth_getLogs', [{ ...filter, fromBlock: tag(from), toBlock: tag(to) }], pacedList(Log), to),
    send: (signed) => ask('eth_sendRawTransaction', [signed], Hash),
  };
}

/** When a settled block was made, in Unix ms. A header lists every transaction's id, so it is fetched once. */
export async function blockTime(node: EthereumNode, height: number): Promise<number> {
  const time = node.cache.blockTimes.get(height) ?? (await node.header(height)).timestamp * 1000;
  node.cache.blockTimes.set(height, time);
  return time;
}

/** The newest block that is deep enough to trust. */
export async function settledHead(node: EthereumNode, atLeast = 0): Promise<number> {
  const { depth } = node.chain;
  return Math.max((await node.head(atLeast && atLeast + depth - 1)) - depth + 1, 0);
}

export function feePaid({ gasUsed, effectiveGasPrice }: Receipt): bigint | undefined {
  return effectiveGasPrice === undefined ? undefined : gasUsed * effectiveGasPrice;
}
