import { COIN, type HistoryEntry } from '../../../ledgers/ledger';
import { firstBlockWhere } from '../search/bisect';
import { readBlock, readInclusion } from '../search/inclusions';
import { blockTime, type Inclusion } from '../rpc/node';
import { unlessFailing } from '../rpc/node-errors';
import { readState, UNUSED, type CoinRange, type Cursor } from './cursor';
import { withTimes, span, joinOldest, MAX_RANGES, retryDue, type HistorySync } from './unread';

/** Whole blocks are read for one range until they have held this many transactions: about four of mainnet's. */
const MAX_TRANSACTIONS = 600;

export async function stateAt({ node, owner }: HistorySync, height: number): Promise<string> {
  return `${await node.balance(owner, height)},${await node.nonce(owner, height)}`;
}

function entriesOf({ transaction, succeeded, fee }: Inclusion, owner: string, time: number): HistoryEntry[] {
  const { hash, from, to, value, input } = transaction;
  const state = succeeded ? 'settled' : 'failed';
  const common = { transactionId: hash, assetId: COIN, amount: value, time, state } as const;
  const entries: HistoryEntry[] = [];
  if (to === owner && succeeded && value > 0n)
    entries.push({ ...common, part: 'in', direction: 'in', action: 'payment', counterparty: from });
  if (from === owner) {
    const action = input === '0x' ? 'payment' : 'call';
    entries.push({ ...common, part: 'out', direction: 'out', action, counterparty: to ?? undefined, fee });
  }
  return entries;
}

/** The state that the account had before these transactions, if nothing else touched it. */
function undo(state: string, inclusions: Inclusion[], owner: string): string {
  let { balance, nonce } = readState(state);
  for (const { transaction, succeeded, fee = 0n } of inclusions) {
    const moved = succeeded ? transaction.value : 0n;
    if (transaction.to === owner) balance -= moved;
    if (transaction.from === owner) [balance, nonce] = [balance + moved + fee, nonce - 1];
  }
  return `${balance > 0n ? balance : 0n},${Math.max(nonce, 0)}`;
}

/** Our own payments and paid requests were looked up already. Where they account for all, no block is fetched. */
async function isAccountedFor({ node, owner, entries }: HistorySync, range: CoinRange): Promise<boolean> {
  const { settled, unsettled } = node.cache;
  const known = [...new Map([...unsettled, ...settled]).values()].filter(
    ({ transaction: { from, to }, height }) =>
      height >= range.from && height <= range.to && (from === owner || to === owner),
  );
  if (undo(range.after, known, owner) !== range.before) return false;
  for (const inclusion of known)
    entries.push(...entriesOf(inclusion, owner, await blockTime(node, inclusion.height)));
  return true;
}

/** Returns what the block holds for the account, and how many transactions it has in all. */
async function readWhole(
  { node, owner, entries }: HistorySync,
  height: number,
): Promise<[Inclusion[], number]> {
  const { transactions, timestamp } = await readBlock(node, height);
  const inclusions: Inclusion[] = [];
  for (const transaction of transactions) {
    const isOut = transaction.from === owner;
    // An incoming transaction without value is how look-alike addresses get into a history.
    if (isOut || (transaction.to === owner && transaction.value > 0n))
      inclusions.push(await readInclusion(node, transaction, height, { needsFee: isOut }));
  }
  entries.push(...inclusions.flatMap((inclusion) => entriesOf(inclusion, owner, timestamp * 1000)));
  return [inclusions, transactions.length];
}

/** Shortens `range` from the top as it goes, so that a failure loses nothing. True once it is all read. */
async function readChanges(sync: HistorySync, range: CoinRange): Promise<boolean> {
  const { node, owner, head } = sync;
  let hasState = true;
  for (let fetched = 0; range.to >= range.from && !(await isAccountedFor(sync, range));) {
    if (fetched >= MAX_TRANSACTIONS) return false;
    if (hasState) {
      const { balance, nonce } = readState(range.after);
      const hasSent = nonce !== readState(range.before).nonce;
      const change = await firstBlockWhere(
        range.from - 1,
        range.to,
        async (at) =>
          (await node.balance(owner, at)) === balance &&
          (!hasSent || (await node.nonce(owner, at)) === nonce),
      );
      [range.to, hasState] = [change.height, change.isExact];
    }
    if (!hasState && range.to <= head - node.chain.scanBlocks) return false;
    const height = range.to;
    const below = hasState && height > range.from ? await stateAt(sync, height - 1) : undefined;
    if (below && (await isAccountedFor(sync, { ...range, from: height, before: below }))) range.after = below;
    else {
      const [inclusions, size] = await readWhole(sync, height);
      range.after = below ?? undo(range.after, inclusions, owner);
      // A block without transactions has its cost too.
      if (hasState) fetched += size + 1;
    }
    range.to = height - 1;
  }
  return true;
}

/** Finds the blocks in which the balance or nonce changed by bisection, newest first. Returns what is left. */
async function readCoin(sync: HistorySync, range: CoinRange): Promise<CoinRange | undefined> {
  const left = { ...range };
  if (await unlessFailing(readChanges(sync, left))) return undefined;
  return { ...left, toTime: left.to === range.to ? range.toTime : undefined };
}

const joinCoin = (newer: CoinRange, older: CoinRange): CoinRange => ({
  ...span(newer, older),
  before: older.before,
  after: newer.after,
});

/** Returns the ranges that stay unread. */
export async function syncCoin(
  sync: HistorySync,
  cursor: Cursor | undefined,
  state: string,
): Promise<CoinRange[]> {
  const read = async (range: CoinRange): Promise<{ left?: CoinRange; mustWait: true }> => {
    const left = await readCoin(sync, range);
    return { left: left && (await withTimes(sync, left)), mustWait: true };
  };
  const before = cursor?.state ?? UNUSED;
  const fresh = { from: (cursor?.block ?? 0) + 1, to: sync.head, before, after: state };
  const ranges = state === before ? [] : [{ ...fresh, isFirst: cursor ? undefined : true }];
  const unread = await retryDue(sync, COIN, [...ranges, ...(cursor?.unreadCoin ?? [])], read);
  return joinOldest(unread, MAX_RANGES, joinCoin);
}
