import { getAddress, numberToHex, type Address, type Hex } from 'viem';
import { z } from 'zod';
import type { Chain } from './chains';
import { Quantity, type Rpc } from './rpc';

const MAX_LIST = 100_000;
const LAST_SECOND = 8_640_000_000_000;

const hex = (pattern: RegExp): z.ZodType<Hex> =>
  z
    .string()
    .regex(pattern)
    .transform((text) => text.toLowerCase() as Hex);
const Data = hex(/^0x[0-9a-f]*$/i);
export const Hash = hex(/^0x[0-9a-f]{64}$/i);
const Party = hex(/^0x[0-9a-f]{40}$/i).transform((address) => getAddress(address));
const Count = Quantity.transform(Number).pipe(z.number().int());

const Log = z.object({
  address: Party,
  topics: z.array(Hash).max(4),
  data: Data,
  transactionHash: Hash,
  blockNumber: Count,
  logIndex: Count,
});
export type Log = z.infer<typeof Log>;

const Transaction = z.object({
  hash: Hash,
  from: Party,
  to: Party.nullish(),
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
  logs: z.array(Log).max(MAX_LIST),
});
export type Receipt = z.infer<typeof Receipt>;

const Header = z.object({
  number: Count,
  hash: Hash,
  parentHash: Hash,
  timestamp: Count.pipe(z.number().max(LAST_SECOND)),
  baseFeePerGas: Quantity.optional(),
});
export type Header = z.infer<typeof Header>;

const Block = Header.extend({ transactions: z.array(Transaction).max(MAX_LIST) });
type Block = z.infer<typeof Block>;

type At = number | 'latest' | 'pending';

export interface Message {
  from?: Address;
  to: Address;
  value?: bigint;
  data?: Hex;
  gas?: bigint;
}

/** The JSON-RPC calls that Satchel makes, each with its reply parsed. */
export interface EthereumNode {
  chain: Chain;
  rpc: Rpc;
  head(): Promise<number>;
  header(at: At): Promise<Header>;
  block(at: At | Hex): Promise<Block | null>;
  balance(address: string, at?: At): Promise<bigint>;
  nonce(address: string, at?: At): Promise<number>;
  code(address: Address): Promise<Hex>;
  tip(): Promise<bigint>;
  call(message: Message): Promise<Hex>;
  estimateGas(message: Message): Promise<bigint>;
  transaction(hash: string): Promise<Transaction | null>;
  receipt(hash: string): Promise<Receipt | null>;
  logs(filter: { from: number; to: number; address: string[]; topics: (Hex | null)[] }): Promise<Log[]>;
  send(signed: string): Promise<Hex>;
}

const tag = (at: At | Hex): string => (typeof at === 'number' ? numberToHex(at) : at);

function encode({ value, gas, ...rest }: Message): object {
  return { ...rest, value: numberToHex(value ?? 0n), gas: gas === undefined ? undefined : numberToHex(gas) };
}

export function createNode(chain: Chain, rpc: Rpc): EthereumNode {
  return {
    chain,
    rpc,
    head: () => rpc('eth_blockNumber', [], Count),
    header: (at) => rpc('eth_getBlockByNumber', [tag(at), false], Header),
    block: (at) =>
      rpc(
        Hash.safeParse(at).success ? 'eth_getBlockByHash' : 'eth_getBlockByNumber',
        [tag(at), true],
        Block.nullable(),
      ),
    balance: (address, at = 'latest') => rpc('eth_getBalance', [address, tag(at)], Quantity),
    nonce: (address, at = 'latest') => rpc('eth_getTransactionCount', [address, tag(at)], Count),
    code: (address) => rpc('eth_getCode', [address, 'latest'], Data),
    tip: () => rpc('eth_maxPriorityFeePerGas', [], Quantity),
    call: (message) => rpc('eth_call', [encode(message), 'latest'], Data),
    estimateGas: (message) => rpc('eth_estimateGas', [encode(message)], Quantity),
    transaction: (hash) =>
      rpc('eth_getTransactionByHash', [hash], Transaction.refine((found) => found.hash === hash).nullable()),
    receipt: (hash) =>
      rpc(
        'eth_getTransactionReceipt',
        [hash],
        Receipt.refine((found) => found.transactionHash === hash).nullable(),
      ),
    logs: ({ from, to, ...filter }) =>
      rpc('eth_getLogs', [{ ...filter, fromBlock: tag(from), toBlock: tag(to) }], z.array(Log).max(MAX_LIST)),
    send: (signed) => rpc('eth_sendRawTransaction', [signed], Hash),
  };
}

/** The newest block that is deep enough to trust. */
export async function settledHead(node: EthereumNode): Promise<number> {
  return Math.max((await node.head()) - node.chain.depth + 1, 0);
}

export function feePaid({ gasUsed, effectiveGasPrice }: Receipt): bigint | undefined {
  return effectiveGasPrice === undefined ? undefined : gasUsed * effectiveGasPrice;
}
