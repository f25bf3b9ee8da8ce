import { zeroAddress } from 'viem';
import type { HistoryEntry } from '../../../ledgers/ledger';
import { pace } from '../../../support/pace';
import { blockTime } from '../rpc/node';
import { unlessFailing } from '../rpc/node-errors';
import { readNewestFirst, type Progress } from '../search/read-logs';
import { LAG } from '../rpc/rpc';
import { readTransferLog, tokenBalance, transferTopics } from '../tokens';
import { readState, UNUSED, type Cursor, type TokenRange } from './cursor';
import { withTimes, span, joinOldest, MAX_RANGES, retryDue, type HistorySync } from './unread';

const FIRST_LOOK_BACK = 10_000;

interface TokenEvent {
  height: number;
  entry: HistoryEntry;
}

async function readEvents(
  { node, owner }: HistorySync,
  address: string[],
  from: number,
  to: number,
): Promise<TokenEvent[]> {
  const events: TokenEvent[] = [];
  for (const direction of ['in', 'out'] as const) {
    for (const log of await node.logs({ address, from, to, topics: transferTopics(direction, owner) })) {
      await pace();
      const { blockNumber: height, blockTimestamp } = log;
      const transfer = readTransferLog(log);
      // Anyone can make a token say that we sent nothing to a look-alike address.
      if (!transfer || transfer.amount === 0n || !address.includes(transfer.assetId)) continue;
      const other = direction === 'in' ? transfer.from : transfer.to;
      const entry: HistoryEntry = {
        transactionId: log.transactionHash,
        part: `${direction}-${log.logIndex}`,
        direction,
        action: 'payment',
        counterparty: other === zeroAddress ? undefined : other,
        assetId: transfer.assetId,
        amount: transfer.amount,
        time: blockTimestamp ? blockTimestamp * 1000 : await blockTime(node, height),
        state: 'settled',
      };
      events.push({ height, entry });
    }
  }
  return events;
}

/** Reads a range's `Transfer` events, newest first, as far as the node and one sync's limit of requests go. */
async function readTokens(
  sync: HistorySync,
  { from, to, tokens }: TokenRange,
  wasRefused: boolean,
): Promise<Progress & { events: TokenEvent[] }> {
  const events: TokenEvent[] = [];
  const progress = await readNewestFirst({
    from,
    to,
    wasRefused,
    async read(first, last) {
      for (const event of await readEvents(sync, tokens, first, last)) {
        events.push(event);
        sync.entries.push(event.entry);
      }
    },
  });
  return { ...progress, events };
}

/** By how much the events above block `after` changed a token's balance. */
function netChange(events: TokenEvent[], token: string, after: number): bigint {
  return events
    .filter(({ height, entry }) => height > after && entry.assetId === token)
    .reduce((sum, { entry }) => (entry.direction === 'in' ? sum + entry.amount : sum - entry.amount), 0n);
}

const joinTokens = (newer: TokenRange, older: TokenRange): TokenRange => ({
  ...span(newer, older),
  tokens: [...new Set([...newer.tokens, ...older.tokens])],
  isQuiet: newer.isQuiet && older.isQuiet,
});

function joinTouching(ranges: TokenRange[]): TokenRange[] {
  const joined: TokenRange[] = [];
  for (const range of [...ranges].sort((a, b) => b.to - a.to)) {
    const newer = joined.at(-1);
    if (newer && newer.from <= range.to + 1) joined.splice(-1, 1, joinTokens(newer, range));
    else joined.push(range);
  }
  return joined;
}

/**
 * Reads what is new of some tokens. `start` is the last block seen, with the nonce and balances there; a token that
 * was not followed before starts from nothing. The balances are kept up from the events, and asked for only if some
 * of those stay unread: then they tell whether the user need hear of it.
 */
async function readNewTokens(
  sync: HistorySync,
  range: TokenRange,
  start: { block: number; hasSent: boolean; held: Cursor['held'] },
): Promise<{ left?: TokenRange; held: Cursor['held'] }> {
  const { node, owner, head } = sync;
  const { events, unreadTo } = await readTokens(sync, range, false);
  const isAllRead = unreadTo < range.from;
  const held: Cursor['held'] = {};
  let isQuiet = !start.hasSent;
  for (const token of range.tokens) {
    const before = range.isFirst ? '0' : start.held[token];
    const expected = before ? String(BigInt(before) + netChange(events, token, start.block)) : null;
    const isKnown = isAllRead && !range.isFirst && expected !== null;
    const told = isKnown ? expected : await unlessFailing(tokenBalance(node, token, owner, head));
    held[token] = told?.toString() ?? null;
    isQuiet &&= expected !== null && held[token] === expected;
  }
  return { held, left: isAllRead ? undefined : { ...range, to: unreadTo, isQuiet } };
}

export async function syncTokens(
  sync: HistorySync,
  cursor: Cursor | undefined,
  state: string,
  tokens: string[],
): Promise<Pick<Cursor, 'held' | 'unreadTokens'>> {
  const { head, node } = sync;
  const { block = head, held: before = {}, unreadTokens = [] } = cursor ?? {};
  const { nonce } = readState(state);
  const followed = tokens.filter((token) => token in before);
  // Also all tokens of a cursor from release 0.1.0, which passed over whatever the node refused.
  const added = tokens.filter((token) => !(token in before));
  // The node that answers may be a few blocks behind the one that told the head, and does not say so.
  const overlap = node.chain.kind === 'practice' ? 0 : Math.max(LAG - node.chain.depth, 0);
  const wanted = [
    { tokens: head > block ? followed : [], from: block + 1 - overlap, isFirst: undefined },
    { tokens: added, from: Math.min(block + 1, head - FIRST_LOOK_BACK), isFirst: true },
  ];
  const held = Object.fromEntries(followed.map((token) => [token, before[token] ?? null]));
  const stillListed = unreadTokens
    .map((range) => ({ ...range, tokens: range.tokens.filter((token) => followed.includes(token)) }))
    .filter((range) => range.tokens.length > 0);

  const fresh: TokenRange[] = [];
  for (const { from, ...one } of wanted.filter((range) => range.tokens.length > 0)) {
    const hasSent = nonce !== (one.isFirst ? 0 : readState(cursor?.state ?? UNUSED).nonce);
    const range = { ...one, from: Math.max(from, 0), to: head, isQuiet: false };
    const result = await readNewTokens(sync, range, {
      block: one.isFirst ? -1 : block,
      hasSent,
      held: before,
    });
    Object.assign(held, result.held);
    if (result.left) fresh.push(result.left.isQuiet ? result.left : await withTimes(sync, result.left));
  }

  const older = await retryDue(sync, 'tokens', stillListed, async (range) => {
    const { unreadTo: to, isStuck } = await readTokens(sync, range, true);
    if (to < range.from) return { mustWait: false };
    const left = { ...range, to, toTime: to === range.to ? range.toTime : undefined };
    return { left: left.isQuiet ? left : await withTimes(sync, left), mustWait: isStuck || left.isQuiet };
  });
  return {
    held,
    unreadTokens: [false, true].flatMap((isQuiet) => {
      const ranges = [...fresh, ...older].filter((range) => range.isQuiet === isQuiet);
      return joinOldest(joinTouching(ranges), MAX_RANGES, joinTokens);
    }),
  };
}
