import { errorCode } from '../../../../shared/errors';
import type { SpendingQuery } from '../../../ledgers/ledger';
import type { Client } from '../client/client';
import { requireAddress } from '../codec/address';
import type { ReportedTransaction } from '../codec/check-transaction';

const PAGE = 100;
const MAX_PAGES = 20;

type Page = (ReportedTransaction | null)[];
type Range = { firstIndex: number; lastIndex: number };
type Wanted = (reported: ReportedTransaction) => boolean;
/** `unsure`: the list is too long, or has an entry that cannot be read. */
type Found = ReportedTransaction | 'none' | 'unsure';

/** The earliest block time that counts, and a block that the answering node must have. */
interface Start {
  timestamp: number;
  requireBlock?: string;
}

async function findIn(fetchPage: (range: Range) => Promise<Page>, isWanted: Wanted): Promise<Found> {
  let isWhole = true;
  for (let pages = 0, firstIndex = 0; pages < MAX_PAGES; pages++) {
    const page = await fetchPage({ firstIndex, lastIndex: firstIndex + PAGE - 1 });
    // Not at a short page: a node may allow fewer entries than were asked for.
    if (page.length === 0) return isWhole ? 'none' : 'unsure';
    const found = page.find((entry) => entry && isWanted(entry));
    if (found) return found;
    isWhole &&= !page.includes(null);
    firstIndex += page.length;
  }
  return 'unsure';
}

/** Looks through an account's transactions in blocks, newest first. */
export function findIncluded(
  client: Client,
  account: string,
  start: Start,
  isWanted: Wanted,
): Promise<Found> {
  return findIn(
    async (range) =>
      (await client.call('getBlockchainTransactions', { account, ...start, ...range })).transactions,
    isWanted,
  );
}

function findWaiting(client: Client, account: string, isWanted: Wanted): Promise<Found> {
  return findIn(
    async (range) =>
      (await client.call('getUnconfirmedTransactions', { account, ...range })).unconfirmedTransactions,
    isWanted,
  );
}

/** In blocks. */
const MAX_BEHIND = 10;

async function startOf(client: Client, { height, time }: SpendingQuery['since']): Promise<Start> {
  if (height === undefined)
    return { timestamp: Math.max(0, Math.floor((time - client.network.epochMs) / 1000)) };
  // Each block is later than the one before it.
  const { timestamp, block } = await client.call('getBlock', { height });
  return { timestamp: timestamp + 1, requireBlock: block };
}

export async function signedElsewhere(
  client: Client,
  { account, own, explained, since }: SpendingQuery,
): Promise<boolean> {
  const sender = String(requireAddress(account.address, client.network));
  const known = new Set([...own.map(({ transactionId }) => transactionId), ...explained]);
  const isStrange: Wanted = (reported) =>
    reported.sender === sender && !known.has(reported.transaction) && !known.has(reported.fullHash);
  // The pool first: what leaves it meanwhile is then found in a block.
  if ((await findWaiting(client, sender, isStrange)) !== 'none') return true;
  try {
    return (await findIncluded(client, sender, await startOf(client, since), isStrange)) !== 'none';
  } catch (error) {
    if (!['bad-parameter', 'not-found', 'required-block-missing'].includes(errorCode(error) ?? ''))
      throw error;
    // The node has not reached that height. If it is only a little behind, what is newer is in its pool.
    const { numberOfBlocks } = await client.call('getBlockchainStatus', {});
    const behind = (since.height ?? 0) - (numberOfBlocks - 1);
    return behind <= 0 || behind > MAX_BEHIND;
  }
}
