import { pad, zeroAddress, type Hex } from 'viem';
import { z } from 'zod';
import { COIN, type HistoryEntry, type HistorySync } from '../ledger';
import { feePaid, settledHead, type EthereumNode, type Transaction } from './node';
import { unlessRefused } from './rpc';
import { readTransferLog, TRANSFER_TOPIC } from './tokens';

const LOG_STEP = 2000;
const FIRST_LOOK_BACK = 10_000;
const MAX_LOOK_BACK = 250_000;

/** `block` is the last one read. `state` is the balance and nonce then: while they stay, no coin has moved. */
const Cursor = z.object({ block: z.number(), state: z.string(), tokens: z.string() });
type Cursor = z.infer<typeof Cursor>;

async function coinEntries(
  node: EthereumNode,
  transaction: Transaction,
  owner: string,
  time: number,
): Promise<HistoryEntry[]> {
  const { hash, from, to, value, input } = transaction;
  const isOut = from === owner;
  // An incoming transaction without value is how look-alike addresses get into a history.
  if (!isOut && (to !== owner || value === 0n)) return [];
  const receipt = await node.receipt(hash);
  if (!receipt) return [];
  const worked = receipt.status === 1n;
  const common = {
    transactionId: hash,
    assetId: COIN,
    amount: value,
    time,
    state: worked ? 'settled' : 'failed',
  } as const;
  const entries: HistoryEntry[] = [];
  if (to === owner && worked && value > 0n)
    entries.push({ ...common, part: 'in', direction: 'in', action: 'payment', counterparty: from });
  if (isOut) {
    const action = input === '0x' ? 'payment' : 'call';
    entries.push({
      ...common,
      part: 'out',
      direction: 'out',
      action,
      counterparty: to ?? undefined,
      fee: feePaid(receipt),
    });
  }
  return entries;
}

async function scanBlocks(
  node: EthereumNode,
  from: number,
  to: number,
  { account, signal }: HistorySync,
): Promise<HistoryEntry[]> {
  const entries: HistoryEntry[] = [];
  for (let height = from; height <= to && !signal.aborted; height++) {
    const block = await node.block(height);
    if (!block) continue;
    for (const transaction of block.transactions)
      entries.push(...(await coinEntries(node, transaction, account.address, block.timestamp * 1000)));
  }
  return entries;
}

async function scanLogs(
  node: EthereumNode,
  range: { from: number; to: number; address: string[] },
  owner: string,
): Promise<HistoryEntry[]> {
  const me = pad(owner.toLowerCase() as Hex);
  const times = new Map<number, number>();
  const entries: HistoryEntry[] = [];
  for (const direction of ['in', 'out'] as const) {
    const topics = direction === 'in' ? [TRANSFER_TOPIC, null, me] : [TRANSFER_TOPIC, me];
    for (const log of (await unlessRefused(node.logs({ ...range, topics }))) ?? []) {
      const transfer = readTransferLog(log);
      // Anyone can make a token say that we sent nothing to a look-alike address.
      if (!transfer || transfer.amount === 0n || !range.address.includes(transfer.assetId)) continue;
      const time = times.get(log.blockNumber) ?? (await node.header(log.blockNumber)).timestamp * 1000;
      times.set(log.blockNumber, time);
      const other = direction === 'in' ? transfer.from : transfer.to;
      entries.push({
        transactionId: log.transactionHash,
        part: `${direction}-${log.logIndex}`,
        direction,
        action: 'payment',
        counterparty: other === zeroAddress ? undefined : other,
        assetId: transfer.assetId,
        amount: transfer.amount,
        time,
        state: 'settled',
      });
    }
  }
  return entries;
}

/** Reads only settled blocks, so nothing has to be taken back. */
export async function syncHistory(node: EthereumNode, sync: HistorySync): Promise<void> {
  const { account, assets, signal } = sync;
  const head = await settledHead(node);
  const stored = sync.cursor === undefined ? undefined : Cursor.parse(JSON.parse(sync.cursor));
  // A practice network whose files were removed begins again at block 0; any other node is merely behind.
  if (stored && stored.block > head && node.chain.kind !== 'practice') return;
  const cursor = stored && stored.block <= head ? stored : undefined;
  const address = assets.map(({ id }) => id).filter((id) => id !== COIN);
  const tokens = address.map((id) => id.slice(-8)).join();
  if (cursor?.block === head && cursor.tokens === tokens) return;

  const state = (
    await Promise.all([node.balance(account.address, head), node.nonce(account.address, head)])
  ).join();
  const next = cursor ? cursor.block + 1 : 0;
  const moved = state !== (cursor?.state ?? '0,0');
  const entries = moved
    ? await scanBlocks(node, Math.max(next, head - node.chain.scanBlocks + 1), head, sync)
    : [];

  const firstLook = cursor?.tokens === tokens ? next : Math.min(cursor ? next : head, head - FIRST_LOOK_BACK);
  for (
    let from = Math.max(firstLook, head - MAX_LOOK_BACK, 0);
    from <= head && address.length > 0;
    from += LOG_STEP
  ) {
    signal.throwIfAborted();
    for (const entry of await scanLogs(
      node,
      { from, to: Math.min(from + LOG_STEP - 1, head), address },
      account.address,
    ))
      entries.push(entry);
  }
  signal.throwIfAborted();
  sync.record(entries, JSON.stringify({ block: head, state, tokens } satisfies Cursor));
}
