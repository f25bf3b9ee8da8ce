import type { HistoryEntry } from '../../../ledgers/ledger';
import { blockTime, type EthereumNode } from '../rpc/node';
import { unlessFailing } from '../rpc/node-errors';
import type { Range } from './cursor';

/** Of each kind, in one account's cursor. */
export const MAX_RANGES = 16;
const MAX_RETRIES_AT_ONCE = 2;

/** One update of one account's history. */
export interface HistorySync {
  node: EthereumNode;
  owner: string;
  /** The newest settled block. */
  head: number;
  /** What has been read so far. */
  entries: HistoryEntry[];
}

/** Keeps a list, newest first, within `limit` by joining its oldest ranges. What lies between is merely read again. */
export function joinOldest<One extends Range>(
  ranges: One[],
  limit: number,
  join: (newer: One, older: One) => One,
): One[] {
  if (ranges.length <= limit) return ranges;
  return [...ranges.slice(0, limit - 1), ranges.slice(limit - 1).reduce(join)];
}

/** The smallest range that holds both. */
export function span(one: Range, other: Range): Range {
  const { from, fromTime } = one.from < other.from ? one : other;
  const { to, toTime } = one.to > other.to ? one : other;
  return { from, fromTime, to, toTime, isFirst: one.isFirst ?? other.isFirst };
}

/** The user is told dates, not block numbers. */
export async function withTimes<One extends Range>({ node }: HistorySync, range: One): Promise<One> {
  const { from, to, isFirst } = range;
  const fromTime = range.fromTime ?? (isFirst ? undefined : await unlessFailing(blockTime(node, from)));
  return { ...range, fromTime, toTime: range.toTime ?? (await unlessFailing(blockTime(node, to))) };
}

/** Gives a few of the ranges whose pause is over another try. Returns what is left of all of them. */
export async function retryDue<One extends Range>(
  { node, owner }: HistorySync,
  kind: string,
  ranges: One[],
  read: (range: One) => Promise<{ left?: One; mustWait: boolean }>,
): Promise<One[]> {
  const unread: One[] = [];
  let tries = 0;
  for (const range of ranges) {
    const retry = node.cache.retry(`${kind} ${owner} ${range.from}`);
    if (retry.remainingMs > 0 || ++tries > MAX_RETRIES_AT_ONCE) unread.push(range);
    else {
      const { left, mustWait } = await read(range);
      if (left) unread.push(left);
      if (left && mustWait) retry.failed();
    }
  }
  return unread;
}
