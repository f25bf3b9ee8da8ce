import type { SpendingQuery } from '../../../ledgers/ledger';
import { readCursor } from '../history/cursor';
import { blockOfNonce, findByNonce } from '../search/inclusions';
import { nonceKey } from '../rpc/cache';
import { Hash, type EthereumNode, type Transaction } from '../rpc/node';
import { unlessLacking } from '../rpc/node-errors';
import { readFields } from '../codec/transaction';

/** Of transactions looked up by id, for one question. */
const MAX_LOOK_UPS = 200;
/** Of whole blocks read, for one question. */
const MAX_BLOCKS = 4;

/** How many nonces are known to have been used too early to count. `isExact` if no further one was. */
async function usedBefore(
  node: EthereumNode,
  { account, since: { height, time }, cursor }: SpendingQuery,
): Promise<{ count: number; isExact: boolean }> {
  const told = height === undefined ? undefined : await unlessLacking(node.nonce(account.address, height));
  if (told !== undefined) return { count: told, isExact: true };
  // Blocks are timed in whole seconds.
  const early = (readCursor(cursor)?.checkpoints ?? []).filter((checkpoint) =>
    height === undefined ? checkpoint.time + 1000 <= time : checkpoint.block <= height,
  );
  return {
    count: Math.max(0, ...early.map(({ nonce }) => nonce)),
    isExact: height === undefined && time === 0,
  };
}

/** Where the state is pruned, the oldest block that still has it is the latest in which the nonce can have been used. */
async function mayBeRecent(
  node: EthereumNode,
  { account, since }: SpendingQuery,
  nonce: number,
): Promise<boolean> {
  const { height } = await blockOfNonce(node, account.address, nonce, await node.head());
  if (since.height !== undefined) return height > since.height;
  const header = await unlessLacking(node.header(height));
  return !header || header.timestamp * 1000 + 1000 > since.time;
}

/** Tells whether a nonce went to a transaction that the caller knows. `mined` is the account's count in blocks. */
function createExplainer(
  node: EthereumNode,
  { account: { address }, own, explained }: SpendingQuery,
  mined: number,
): (nonce: number) => Promise<boolean> {
  const { cache } = node;
  const signed = own.map((one) => ({ ...one, nonce: readFields(one.payload).nonce }));
  const others = explained.flatMap((id) => Hash.safeParse(id).data ?? []);
  const answers = new Map<string, Transaction | null>();
  let blocksRead = 0;
  let head: number | undefined;

  async function lookUp(hash: string): Promise<Transaction | null | undefined> {
    const settled = cache.settled.get(hash);
    if (settled) return { ...settled.transaction, blockNumber: settled.height };
    if (!answers.has(hash) && answers.size < MAX_LOOK_UPS) answers.set(hash, await node.transaction(hash));
    return answers.get(hash);
  }

  async function remember(transaction: Transaction, height: number): Promise<void> {
    head ??= await node.head();
    if (head - height + 1 >= node.chain.depth) cache.idByNonce.set(nonceKey(transaction), transaction.hash);
  }

  return async (nonce) => {
    const ours = signed.filter((one) => one.nonce === nonce);
    if (ours.some(({ included }) => included)) return true;
    const key = nonceKey({ from: address, nonce });
    const candidates = [...ours.map(({ transactionId }) => transactionId), ...others];
    const winner = cache.idByNonce.get(key);
    if (winner) return candidates.includes(winner);
    let isAnyHidden = false;
    for (const hash of candidates.filter((id) => (cache.nonceById.get(id) ?? key) === key)) {
      const found = await lookUp(hash);
      if (found) cache.nonceById.set(hash, nonceKey(found));
      if (found && nonceKey(found) !== key) continue;
      if (found?.blockNumber) await remember(found, found.blockNumber);
      // Once the nonce is used in a block, what waits in some node's pool explains nothing.
      if (found && (found.blockNumber || nonce >= mined)) return true;
      isAnyHidden = true;
    }
    if (!isAnyHidden || nonce >= mined || ++blocksRead > MAX_BLOCKS) return false;
    const found = await findByNonce(node, address, nonce, (head ??= await node.head()));
    if (found) await remember(found.transaction, found.height);
    return !!found && candidates.includes(found.transaction.hash);
  };
}

/** Nonces are used in order, so only the newest that is unexplained has to be dated. */
export async function signedElsewhere(node: EthereumNode, query: SpendingQuery): Promise<boolean> {
  const { address } = query.account;
  const mined = await node.nonce(address);
  const used = Math.max(mined, await node.nonce(address, 'pending'));
  if (used === 0) return false;
  const before = await usedBefore(node, query);
  const isExplained = createExplainer(node, query, mined);
  for (let nonce = used - 1; nonce >= before.count; nonce--)
    if (!(await isExplained(nonce)))
      return nonce >= mined || before.isExact || mayBeRecent(node, query, nonce);
  return false;
}
