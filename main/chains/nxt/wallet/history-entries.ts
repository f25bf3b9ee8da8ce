import { msg } from '../../../../shared/messages/message';
import { COIN, type HistoryEntry } from '../../../ledgers/ledger';
import { pace } from '../../../support/pace';
import type { Client } from '../client/client';
import { isSettled, refetchTransaction, type CheckedTransaction } from '../client/verified';
import { formatAddress } from '../codec/address';
import { checkTransaction, type ReportedTransaction } from '../codec/check-transaction';
import { toUnixMs, type NxtNetwork } from '../networks';
import { actionOf } from './describe';

/** Asking again costs a request to every node, so a page of lies is not pursued to its end. */
const MAX_REFETCHES = 10;

/** Yields between signatures, so that a long history never holds up the window. */
export async function checkPage(
  client: Client,
  page: (ReportedTransaction | null)[],
): Promise<CheckedTransaction[]> {
  const results: CheckedTransaction[] = [];
  let refetchesLeft = MAX_REFETCHES;
  for (const reported of page.filter((entry) => entry !== null)) {
    const checked = { ...checkTransaction(reported, client.network), reported };
    const isDoubted = checked.verdict === 'forged' && refetchesLeft-- > 0;
    results.push((isDoubted ? await refetchTransaction(client, reported.transaction) : undefined) ?? checked);
    await pace();
  }
  return results;
}

export function historyEntries(
  { reported, transaction, verdict }: CheckedTransaction,
  own: string,
  network: NxtNetwork,
): HistoryEntry[] {
  const { sender, recipient, phased, approved } = reported;
  const isDecided = verdict !== 'forged' && isSettled(reported, network);
  const outcome = phased && !approved ? 'failed' : 'settled';
  const entry = (direction: 'in' | 'out', other: string | undefined): HistoryEntry => ({
    transactionId: reported.transaction,
    part: direction,
    direction,
    action: transaction ? actionOf(transaction) : reported.type === 0 ? 'payment' : 'call',
    counterparty:
      other === undefined || verdict === 'forged' ? undefined : formatAddress(BigInt(other), network),
    assetId: COIN,
    amount: verdict === 'forged' ? 0n : BigInt(reported.amountNQT),
    fee: direction === 'out' && verdict !== 'forged' ? BigInt(reported.feeNQT) : undefined,
    time: toUnixMs(reported.blockTimestamp ?? reported.timestamp, network),
    state: isDecided ? outcome : 'pending',
    caveat:
      verdict === 'verified' ? undefined : msg(`nxt.history.${phased && !isDecided ? 'phased' : verdict}`),
  });
  // A message that brought no money belongs in the inbox alone.
  const isIncome = recipient === own && transaction?.amount !== 0n;
  return [...(sender === own ? [entry('out', recipient)] : []), ...(isIncome ? [entry('in', sender)] : [])];
}
