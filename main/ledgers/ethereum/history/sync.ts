import { COIN, type HistorySync } from '../../ledger';
import { blockTime, settledHead, type EthereumNode } from '../node';
import { unlessFailing } from '../node-errors';
import { LAG } from '../rpc';
import { tokenBalance } from '../tokens';
import { readCoin, stateAt, type Look } from './coin';
import {
  hull,
  joinOldest,
  readCursor,
  readState,
  type CoinRange,
  type Cursor,
  type Range,
  type TokenRange,
} from './cursor';
import { netChange, readTokens } from './tokens';

const FIRST_LOOK_BACK = 10_000;
/** Of each kind, in one account's cursor. */
const MAX_RANGES = 16;
const MAX_RETRIES_AT_ONCE = 2;
const MAX_CHECKPOINTS = 64;
const UNUSED = '0,0';

const joinCoin = (newer: CoinRange, older: CoinRange): CoinRange => ({
  ...hull(newer, older),
  before: older.before,
  after: newer.after,
});

const joinTokens = (newer: TokenRange, older: TokenRange): TokenRange => ({
  ...hull(newer, older),
  tokens: [...new Set([...newer.tokens, ...older.tokens])],
  isQuiet: newer.isQuiet && older.isQuiet,
});

/** The user is told dates, not block numbers. */
async function dated<One extends Range>({ node }: Look, range: One): Promise<One> {
  const { from, to, isFirst } = range;
  const fromTime = range.fromTime ?? (isFirst ? undefined : await unlessFailing(blockTime(node, from)));
  return { ...range, fromTime, toTime: range.toTime ?? (await unlessFailing(blockTime(node, to))) };
}

/** Gives a few of the ranges whose pause is over another try. Returns what is left of all of them. */
async function retryDue<One extends Range>(
  { node, owner }: Look,
  kind: string,
  ranges: One[],
  read: (range: One) => Promise<{ left?: One; mustWait: boolean }>,
): Promise<One[]> {
  const unread: One[] = [];
  let tries = 0;
  for (const range of ranges) {
    const retry = node.memory.retry(`${kind} ${owner} ${range.from}`);
    if (retry.remainingMs > 0 || ++tries > MAX_RETRIES_AT_ONCE) unread.push(range);
    else {
      const { left, mustWait } = await read(range);
      if (left) unread.push(left);
      if (left && mustWait) retry.failed();
    }
  }
  return unread;
}

async function syncCoin(look: Look, cursor: Cursor | undefined, state: string): Promise<CoinRange[]> {
  const read = async (range: CoinRange): Promise<{ left?: CoinRange; mustWait: true }> => {
    const left = await readCoin(look, range);
    return { left: left && (await dated(look, left)), mustWait: true };
  };
  const before = cursor?.state ?? UNUSED;
  const fresh = { from: (cursor?.block ?? 0) + 1, to: look.head, before, after: state };
  const ranges = state === before ? [] : [{ ...fresh, isFirst: cursor ? undefined : true }];
  const unread = await retryDue(look, COIN, [...ranges, ...(cursor?.unreadCoin ?? [])], read);
  return joinOldest(unread, MAX_RANGES, joinCoin);
}

/**
 * Reads what is new of some tokens. `start` is the last block seen, with the nonce and balances there; a token that
 * was not followed before starts from nothing. The balances are kept up from the events, and asked for only if some
 * of those stay unread: then they tell whether the user need hear of it.
 */
async function readNewTokens(
  look: Look,
  range: TokenRange,
  start: { block: number; hasSent: boolean; held: Cursor['held'] },
): Promise<{ left?: TokenRange; held: Cursor['held'] }> {
  const { node, owner, head } = look;
  const { moves, unreadTo } = await readTokens(look, range, false);
  const isAllRead = unreadTo < range.from;
  const held: Cursor['held'] = {};
  let isQuiet = !start.hasSent;
  for (const token of range.tokens) {
    const before = range.isFirst ? '0' : start.held[token];
    const expected = before ? String(BigInt(before) + netChange(moves, token, start.block)) : null;
    const isKnown = isAllRead && !range.isFirst && expected !== null;
    const told = isKnown ? expected : await unlessFailing(tokenBalance(node, token, owner, head));
    held[token] = told?.toString() ?? null;
    isQuiet &&= expected !== null && held[token] === expected;
  }
  return { held, left: isAllRead ? undefined : { ...range, to: unreadTo, isQuiet } };
}

async function syncTokens(
  look: Look,
  cursor: Cursor | undefined,
  state: string,
  tokens: string[],
): Promise<Pick<Cursor, 'held' | 'unreadTokens'>> {
  const { head, node } = look;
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
    const result = await readNewTokens(look, range, {
      block: one.isFirst ? -1 : block,
      hasSent,
      held: before,
    });
    Object.assign(held, result.held);
    if (result.left) fresh.push(result.left.isQuiet ? result.left : await dated(look, result.left));
  }

  const older = await retryDue(look, 'tokens', stillListed, async (range) => {
    const { unreadTo: to, isStuck } = await readTokens(look, range, true);
    if (to < range.from) return { mustWait: false };
    const left = { ...range, to, toTime: to === range.to ? range.toTime : undefined };
    return { left: left.isQuiet ? left : await dated(look, left), mustWait: isStuck || left.isQuiet };
  });
  return {
    held,
    unreadTokens: [false, true].flatMap((isQuiet) => {
      const ranges = [...fresh, ...older].filter((range) => range.isQuiet === isQuiet);
      return joinOldest(joinTouching(ranges), MAX_RANGES, joinTokens);
    }),
  };
}

function joinTouching(ranges: TokenRange[]): TokenRange[] {
  const joined: TokenRange[] = [];
  for (const range of [...ranges].sort((a, b) => b.to - a.to)) {
    const newer = joined.at(-1);
    if (newer && newer.from <= range.to + 1) joined.splice(-1, 1, joinTokens(newer, range));
    else joined.push(range);
  }
  return joined;
}

/** A node that prunes cannot say later when a nonce was used, so each new count is noted while it is fresh. */
async function checkpoints(
  look: Look,
  earlier: Cursor['checkpoints'],
  state: string,
): Promise<typeof earlier> {
  const { nonce } = readState(state);
  if (nonce === (earlier.at(-1)?.nonce ?? 0)) return earlier;
  const time = await unlessFailing(blockTime(look.node, look.head));
  if (time === undefined) return earlier;
  const all = [...earlier, { block: look.head, time, nonce }];
  // The first one stays: it dates all that a restored account did before.
  return all.filter((_one, index) => index === 0 || index > all.length - MAX_CHECKPOINTS);
}

/** Reads only settled blocks, so nothing has to be taken back, and passes none that it has not read. */
export async function syncHistory(node: EthereumNode, sync: HistorySync): Promise<void> {
  const stored = readCursor(sync.cursor);
  const head = await settledHead(node, stored?.block);
  // A practice network whose files were removed begins again at block 0; any other node is merely behind.
  if (stored && stored.block > head && node.chain.kind !== 'practice') return;
  const cursor = stored && stored.block <= head ? stored : undefined;
  const look: Look = { node, head, owner: sync.account.address, entries: [] };
  const tokens = sync.assets.map(({ id }) => id).filter((id) => id !== COIN);

  const state = cursor?.block === head ? cursor.state : await stateAt(look, head);
  const next: Cursor = {
    block: head,
    state,
    tokens: tokens.map((id) => id.slice(-8)).join(),
    unreadCoin: await syncCoin(look, cursor, state),
    ...(await syncTokens(look, cursor, state, tokens)),
    checkpoints: await checkpoints(look, cursor?.checkpoints ?? [], state),
  };
  sync.signal.throwIfAborted();
  sync.record(look.entries, JSON.stringify(next));
}
