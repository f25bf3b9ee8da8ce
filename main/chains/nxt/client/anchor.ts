import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import type { Transaction } from '../codec/transaction';
import { toChainTime } from '../networks';
import type { Client } from './client';
import { nodeLying } from './verified';

const MAX_DISAGREEMENT_SECONDS = 2 * 3600;

/** A node's clock can be wrong too, so this computer's clock or the newest block must bear it out. */
async function isPlausible(client: Client, time: number): Promise<boolean> {
  const agrees = (other: number): boolean => Math.abs(time - other) <= MAX_DISAGREEMENT_SECONDS;
  return (
    agrees(toChainTime(Date.now(), client.network)) || agrees((await client.call('getBlock', {})).timestamp)
  );
}

/** The time and the block that tie a new transaction to this chain. Both are the node's. */
export async function fetchAnchor(
  client: Client,
): Promise<Pick<Transaction, 'timestamp' | 'ecBlockHeight' | 'ecBlockId'>> {
  const anchor = await client.call('getECBlock', {}, ({ ecBlockId, ecBlockHeight, timestamp }) => {
    // Nodes skip the check for id 0, so such a transaction could be replayed on any sister chain.
    if (BigInt(ecBlockId) === 0n) throw nodeLying(msg('nxt.notGenuine.referenceBlock'));
    return { ecBlockId: BigInt(ecBlockId), ecBlockHeight, timestamp };
  });
  if (await isPlausible(client, anchor.timestamp)) return anchor;
  throw new AppError('bad-time', msg('nxt.error.nodeTimeDoubted'));
}
