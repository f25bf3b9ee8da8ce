import {
  COIN,
  type LookUpHint,
  type ObservedTransfer,
  type TransactionStatus,
} from '../../../ledgers/ledger';
import { firstBlockWhere } from '../search/bisect';
import { inclusionOf, readBlock, readInclusion } from '../search/inclusions';
import { blockTime, Hash, settledHead, type EthereumNode, type Inclusion } from '../rpc/node';
import { NodeLacksData, unlessLacking } from '../rpc/node-errors';
import { readNewestFirst, type Progress } from '../search/read-logs';
import { LAG } from '../rpc/rpc';
import { readTransferLog, transferTopics } from '../tokens';

/** How far back to search where the caller knows no height. */
const LOOK_BACK = 10_000;
const MAX_BLOCKS_AT_ONCE = 4;
const MAX_RANGES = 16;

type Range = [from: number, to: number];
type Found = Progress & { inclusion?: Inclusion };

async function findInBlock(node: EthereumNode, hash: string, height: number): Promise<Inclusion | undefined> {
  const transaction = (await readBlock(node, height)).transactions.find((one) => one.hash === hash);
  return transaction && readInclusion(node, transaction, height, { needsFee: false });
}

/** Reads only the blocks in which the recipient's balance changed, newest first. */
async function searchBalances(
  node: EthereumNode,
  hash: string,
  { to }: LookUpHint,
  [from, last]: Range,
): Promise<Found> {
  let unreadTo = last;
  try {
    const before = await unlessLacking(node.balance(to, from - 1));
    for (let blocks = 0; unreadTo >= from && blocks < MAX_BLOCKS_AT_ONCE; blocks++) {
      const after = await node.balance(to, unreadTo);
      if (after === before) return { unreadTo: from - 1, isStuck: false };
      const change = await firstBlockWhere(
        from - 1,
        unreadTo,
        async (at) => (await node.balance(to, at)) === after,
      );
      if (!change.isExact) return { unreadTo: change.height, isStuck: true };
      const inclusion = await findInBlock(node, hash, change.height);
      unreadTo = change.height - 1;
      if (inclusion) return { inclusion, unreadTo, isStuck: false };
    }
    return { unreadTo, isStuck: false };
  } catch (error) {
    if (error instanceof NodeLacksData) return { unreadTo, isStuck: true };
    throw error;
  }
}

async function searchLogs(node: EthereumNode, hash: string, hint: LookUpHint, range: Range): Promise<Found> {
  const filter = { address: [hint.assetId], topics: transferTopics('in', hint.to) };
  let height: number | undefined;
  const progress = await readNewestFirst({
    from: range[0],
    to: range[1],
    wasRefused: false,
    async read(from, to) {
      const logs = await node.logs({ ...filter, from, to });
      height = logs.find((log) => log.transactionHash === hash && log.blockNumber <= to)?.blockNumber;
      return height !== undefined;
    },
  });
  if (height === undefined) return progress;
  const inclusion = await unlessLacking(findInBlock(node, hash, height));
  return { inclusion, unreadTo: height, isStuck: !inclusion };
}

/** Each call goes on where the last one ended, so that asking again and again costs only the new blocks. */
async function search(
  node: EthereumNode,
  hash: string,
  hint: LookUpHint,
  settled: number,
): Promise<Inclusion | undefined> {
  const { cache, chain } = node;
  const name = `${hash} ${hint.to} ${hint.assetId} ${hint.afterHeight}`;
  const earlier = cache.searches.get(name);
  const after = earlier?.upTo ?? hint.afterHeight ?? Math.max(settled - LOOK_BACK, 0);
  const overlap = earlier && hint.assetId !== COIN ? Math.max(LAG - chain.depth, 0) : 0;
  const fresh: Range[] = settled > after ? [[Math.max(after + 1 - overlap, 1), settled]] : [];
  const unread: Range[] = [];
  for (const range of [...fresh, ...(earlier?.unread ?? [])]) {
    const retry = cache.retry(`search ${name} ${range[0]}`);
    const { inclusion, unreadTo, isStuck }: Found =
      retry.remainingMs > 0
        ? { unreadTo: range[1], isStuck: true }
        : await (hint.assetId === COIN ? searchBalances : searchLogs)(node, hash, hint, range);
    if (inclusion) return inclusion;
    if (isStuck) retry.failed();
    if (unreadTo < range[0]) continue;
    const newer = unread.at(-1);
    if (newer && (newer[0] <= unreadTo + 1 || unread.length === MAX_RANGES)) newer[0] = range[0];
    else unread.push([range[0], unreadTo]);
  }
  cache.searches.set(name, { upTo: Math.max(settled, after), unread });
  return undefined;
}

async function find(
  node: EthereumNode,
  hash: string,
  hint?: LookUpHint,
): Promise<Inclusion | 'pending' | 'unknown'> {
  const transaction = await node.transaction(hash);
  if (!transaction) return (hint && (await search(node, hash, hint, await settledHead(node)))) ?? 'unknown';
  const settled = await settledHead(node);
  const receipt = await node.receipt(hash);
  const height = receipt?.blockNumber ?? transaction.blockNumber ?? Infinity;
  if (height > settled) return 'pending';
  if (receipt) return inclusionOf(transaction, receipt);
  const retry = node.cache.retry(`receipt ${hash}`);
  if (retry.remainingMs > 0) return 'pending';
  retry.failed();
  return (await unlessLacking(findInBlock(node, hash, height))) ?? 'pending';
}

/** Each `part` is the one under which the recipient's history lists the transfer. */
function transfersIn({ transaction: { from, to, value }, logs }: Inclusion): ObservedTransfer[] {
  return [
    ...(to && value > 0n ? [{ from, to, assetId: COIN, amount: value, part: 'in' }] : []),
    ...logs.flatMap((log) => {
      const transfer = readTransferLog(log);
      if (!transfer) return [];
      return {
        ...transfer,
        from: BigInt(transfer.from) ? transfer.from : undefined,
        part: `in-${log.logIndex}`,
      };
    }),
  ];
}

export async function lookUp(
  node: EthereumNode,
  transactionId: string,
  hint?: LookUpHint,
): Promise<TransactionStatus> {
  const hash = Hash.safeParse(transactionId).data;
  if (!hash) return { state: 'unknown' };
  const found = node.cache.settled.get(hash) ?? (await find(node, hash, hint));
  if (typeof found === 'string') return { state: found };
  node.cache.settled.set(hash, found);
  if (!found.succeeded) return { state: 'failed' };
  const { to, input } = found.transaction;
  return {
    state: 'settled',
    transactionId: hash,
    height: found.height,
    time: await blockTime(node, found.height),
    call: to ? { to, data: input } : undefined,
    transfers: transfersIn(found),
  };
}
