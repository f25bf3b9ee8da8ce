import type { Outcome } from '../../../ledgers/ledger';
import type { Client } from '../client/client';
import { fetchSettledBlock, fetchTransaction, isSettled, unlessAbsent } from '../client/verified';
import { checkTransaction } from '../codec/check-transaction';
import { accountIdOf } from '../codec/keys';
import { expiryOf, type Transaction } from '../codec/transaction';
import { findIncluded } from './sent-transactions';

/** A transaction that is dated less far ahead is sent again until the chain reaches its date. */
const MAX_SECONDS_AHEAD = 3 * 86_400;
/** A block takes transactions that are dated a few seconds after itself. */
const BLOCK_LEEWAY_SECONDS = 60;

/** An earlier release dated transactions by this computer's clock. A date before the epoch reads as one far ahead. */
async function isMisdated(
  client: Client,
  { timestamp, ecBlockId }: Transaction,
  now: number,
): Promise<boolean> {
  if (timestamp - now <= MAX_SECONDS_AHEAD) return false;
  // A node that has the reference block is hours behind the signing at most, so its clock is not the wrong one.
  return (await unlessAbsent(client.call('getBlock', { block: String(ecBlockId) }))) !== undefined;
}

/** For a transaction past its deadline, asked of a node that has `block`, which is settled and later than that. */
async function confirmExpiry(
  client: Client,
  transaction: Transaction,
  id: string,
  block: string,
): Promise<Outcome> {
  if ((await fetchTransaction(client, id, { requireBlock: block }))?.reported.block)
    return { state: 'pending' };
  // That a node does not find an id is not enough to have someone pay again: the account's list must lack it too.
  const listed = await findIncluded(
    client,
    String(accountIdOf(transaction.senderPublicKey)),
    { timestamp: Math.max(0, transaction.timestamp - BLOCK_LEEWAY_SECONDS), requireBlock: block },
    (reported) => reported.transaction === id,
  );
  if (typeof listed === 'string') return { state: 'expired' };
  const isGenuine = checkTransaction(listed, client.network).verdict === 'verified';
  return isGenuine && isSettled(listed, client.network)
    ? { state: 'settled', fee: transaction.fee }
    : { state: 'pending' };
}

/** What became of a signed transaction. This computer's clock has no say in it. */
export async function fetchOutcome(client: Client, transaction: Transaction, id: string): Promise<Outcome> {
  const fetched = await fetchTransaction(client, id);
  if (fetched?.transaction && isSettled(fetched.reported, client.network))
    return { state: 'settled', fee: transaction.fee };
  if (fetched?.reported.block) return { state: 'pending' };
  const { time, numberOfBlocks } = await client.call('getBlockchainStatus', {});
  if (!fetched && (await isMisdated(client, transaction, time))) return { state: 'expired' };
  const expiry = expiryOf(transaction);
  const settled = time > expiry ? await fetchSettledBlock(client, numberOfBlocks - 1) : undefined;
  if (settled && settled.timestamp > expiry) return confirmExpiry(client, transaction, id, settled.block);
  return { state: fetched ? 'pending' : 'unknown' };
}
