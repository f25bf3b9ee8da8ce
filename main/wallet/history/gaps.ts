import type { HistoryGapView } from '../../../shared/contract/wallet';
import type { Account } from '../../ledgers/ledger';
import type { Ledgers } from '../../ledgers/feature';
import type { Wallet } from '../wallet';
import { clampTime } from './history';

/** What an account's history still lacks, newest first. It contacts no server. */
export async function historyGaps(
  { accounts, assets, ledgers }: Pick<Wallet, 'accounts' | 'assets'> & { ledgers: Pick<Ledgers, 'network'> },
  { id, networkId }: Account,
): Promise<HistoryGapView[]> {
  const { cursor } = accounts.seen(id);
  const gaps = cursor === undefined ? [] : await ledgers.network(networkId).historyGaps?.(cursor);
  return (gaps ?? []).map(({ assetIds, from, until }) => ({
    symbols: assetIds.map((assetId) => assets.describe(networkId, assetId).symbol),
    from: from && clampTime(from),
    until: until && clampTime(until),
  }));
}
