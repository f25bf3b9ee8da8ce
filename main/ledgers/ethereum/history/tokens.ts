import { zeroAddress } from 'viem';
import type { HistoryEntry } from '../../ledger';
import { blockTime } from '../node';
import { readNewestFirst, type Progress } from '../read-logs';
import { readTransferLog, transferTopics } from '../tokens';
import type { Look } from './coin';
import type { TokenRange } from './cursor';

export interface Move {
  height: number;
  entry: HistoryEntry;
}

async function readMoves(
  { node, owner }: Look,
  address: string[],
  from: number,
  to: number,
): Promise<Move[]> {
  const moves: Move[] = [];
  for (const direction of ['in', 'out'] as const) {
    for (const log of await node.logs({ address, from, to, topics: transferTopics(direction, owner) })) {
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
      moves.push({ height, entry });
    }
  }
  return moves;
}

/** Reads a range's `Transfer` events, newest first, as far as the node and one look's allowance go. */
export async function readTokens(
  look: Look,
  { from, to, tokens }: TokenRange,
  wasRefused: boolean,
): Promise<Progress & { moves: Move[] }> {
  const moves: Move[] = [];
  const progress = await readNewestFirst({
    from,
    to,
    wasRefused,
    async read(first, last) {
      for (const move of await readMoves(look, tokens, first, last)) {
        moves.push(move);
        look.entries.push(move.entry);
      }
    },
  });
  return { ...progress, moves };
}

/** By how much the moves above block `after` changed a token's balance. */
export function netChange(moves: Move[], token: string, after: number): bigint {
  return moves
    .filter(({ height, entry }) => height > after && entry.assetId === token)
    .reduce((sum, { entry }) => (entry.direction === 'in' ? sum + entry.amount : sum - entry.amount), 0n);
}
