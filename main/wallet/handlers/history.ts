import type { Ledgers } from '../../ledgers/feature';
import { historyGaps } from '../history/gaps';
import type { PendingPayments, Wallet } from '../wallet';
import type { WalletHandlers } from './wallet-handlers';

interface Uses extends Pick<Wallet, 'accounts' | 'assets' | 'history'>, Pick<PendingPayments, 'isUnclear'> {
  ledgers: Pick<Ledgers, 'network'>;
}

export function createHistoryHandlers({
  ledgers,
  accounts,
  assets,
  history,
  isUnclear,
}: Uses): WalletHandlers<'history' | 'setLabel' | 'exportHistory'> {
  return {
    'wallet.history': async ({ accountId, ...query }) => {
      const account = accounts.get(accountId);
      const gaps = await historyGaps({ accounts, assets, ledgers }, account);
      const { items, next } = history.page(account, query);
      for (const item of items) if (item.paymentId && isUnclear(item.paymentId)) item.unclear = true;
      return { items, next, gaps: gaps.length > 0 ? gaps : undefined };
    },
    'wallet.setLabel': ({ itemId, label }) => history.setLabel(itemId, label),
    'wallet.exportHistory': async ({ accountId, path }) => {
      const { exportHistory } = await import('../history/csv');
      const account = accounts.get(accountId);
      const gaps = await historyGaps({ accounts, assets, ledgers }, account);
      const rows = await exportHistory(
        history,
        { network: ledgers.network(account.networkId), account, gaps },
        path,
      );
      return { rows, gaps: gaps.length > 0 ? gaps : undefined };
    },
  };
}
