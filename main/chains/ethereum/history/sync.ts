import { COIN, type HistorySyncRequest } from '../../../ledgers/ledger';
import { blockTime, settledHead, type EthereumNode } from '../rpc/node';
import { unlessFailing } from '../rpc/node-errors';
import { stateAt, syncCoin } from './coin';
import { readCursor, readState, type Cursor } from './cursor';
import { syncTokens } from './tokens';
import type { HistorySync } from './unread';

const MAX_CHECKPOINTS = 64;

/** A node that prunes cannot say later when a nonce was used, so each new count is noted while it is fresh. */
async function checkpoints(
  sync: HistorySync,
  earlier: Cursor['checkpoints'],
  state: string,
): Promise<typeof earlier> {
  const { nonce } = readState(state);
  if (nonce === (earlier.at(-1)?.nonce ?? 0)) return earlier;
  const time = await unlessFailing(blockTime(sync.node, sync.head));
  if (time === undefined) return earlier;
  const all = [...earlier, { block: sync.head, time, nonce }];
  // The first one stays: it dates all that a restored account did before.
  return all.filter((_one, index) => index === 0 || index > all.length - MAX_CHECKPOINTS);
}

/** Reads only settled blocks, so nothing has to be taken back, and passes none that it has not read. */
export async function syncHistory(node: EthereumNode, request: HistorySyncRequest): Promise<void> {
  const stored = readCursor(request.cursor);
  const head = await settledHead(node, stored?.block);
  // A practice network whose files were removed begins again at block 0; any other node is merely behind.
  if (stored && stored.block > head && node.chain.kind !== 'practice') return;
  const cursor = stored && stored.block <= head ? stored : undefined;
  const sync: HistorySync = { node, head, owner: request.account.address, entries: [] };
  const tokens = request.assets.map(({ id }) => id).filter((id) => id !== COIN);

  const state = cursor?.block === head ? cursor.state : await stateAt(sync, head);
  const next: Cursor = {
    block: head,
    state,
    tokens: tokens.map((id) => id.slice(-8)).join(),
    unreadCoin: await syncCoin(sync, cursor, state),
    ...(await syncTokens(sync, cursor, state, tokens)),
    checkpoints: await checkpoints(sync, cursor?.checkpoints ?? [], state),
  };
  request.signal.throwIfAborted();
  request.record(sync.entries, JSON.stringify(next));
}
