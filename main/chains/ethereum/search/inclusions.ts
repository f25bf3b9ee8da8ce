import { firstBlockWhere, type Boundary } from './bisect';
import {
  feePaid,
  type Block,
  type EthereumNode,
  type Inclusion,
  type Receipt,
  type Transaction,
} from '../rpc/node';
import { NodeLacksData, unlessLacking } from '../rpc/node-errors';

export function inclusionOf(transaction: Transaction, receipt: Receipt): Inclusion {
  const { blockNumber: height, status, logs } = receipt;
  return { transaction, height, succeeded: status === 1n, fee: feePaid(receipt), logs };
}

/** Only for a settled block, since its time is remembered. */
export async function readBlock(node: EthereumNode, height: number): Promise<Block> {
  const block = await node.knownBlock(height);
  node.cache.blockTimes.set(height, block.timestamp * 1000);
  return block;
}

/** A node without an index still has a block's receipts, though they are as large as the block. */
export async function receiptIn(
  node: EthereumNode,
  hash: string,
  height: number,
): Promise<Receipt | undefined> {
  const receipts = await unlessLacking(node.blockReceipts(height));
  return receipts?.find(({ transactionHash }) => transactionHash === hash);
}

/** What came of a transaction in a settled block. Throws `NodeLacksData` rather than guess. */
export async function readInclusion(
  node: EthereumNode,
  transaction: Transaction,
  height: number,
  { needsFee }: { needsFee: boolean },
): Promise<Inclusion> {
  const { hash, to, input } = transaction;
  const known = node.cache.settled.get(hash);
  if (known && (known.fee !== undefined || !needsFee)) return known;
  let receipt = await node.receipt(hash).then((found) => found ?? undefined);
  // With no code to run, a transaction that is in a block has worked.
  const isPlain = !receipt && !!to && input === '0x' && (await unlessLacking(node.code(to, height))) === '0x';
  if (!isPlain || needsFee) receipt ??= await receiptIn(node, hash, height);
  // Another height is the word of a node that is on an abandoned branch.
  if (receipt ? receipt.blockNumber !== height : !isPlain) throw new NodeLacksData(node.chain.name);
  const inclusion = receipt
    ? inclusionOf(transaction, receipt)
    : { transaction, height, succeeded: true, logs: [] };
  node.cache.settled.set(hash, inclusion);
  return inclusion;
}

/** The block in which an account used a nonce that it had used by block `upTo`. */
export function blockOfNonce(
  node: EthereumNode,
  address: string,
  nonce: number,
  upTo: number,
): Promise<Boundary> {
  return firstBlockWhere(0, upTo, async (height) => (await node.nonce(address, height)) > nonce);
}

/** The transaction that used a nonce, found without an index. Undefined where the node cannot show it. */
export async function findByNonce(
  node: EthereumNode,
  address: string,
  nonce: number,
  upTo: number,
): Promise<{ transaction: Transaction; height: number } | undefined> {
  const { height, isExact } = await blockOfNonce(node, address, nonce, upTo);
  const lowest = isExact ? height : Math.max(Math.min(upTo - node.chain.scanBlocks + 1, height + 1), 1);
  for (let at = height; at >= lowest; at--) {
    const block = await unlessLacking(node.knownBlock(at));
    const transaction = block?.transactions.find((one) => one.from === address && one.nonce === nonce);
    if (transaction) return { transaction, height: at };
  }
  return undefined;
}
