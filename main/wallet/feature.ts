import type { walletCalls } from '../../shared/contract/wallet';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context, Feature } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Account, LedgerWallet, Spender } from '../ledgers/ledger';
import { createClockCheck } from '../ledgers/ledger-clock';
import type { Vault } from '../vault/vault';
import { createAccountSync } from './account-sync';
import { createAccounts } from './accounts';
import { createAddressBook } from './address-book';
import { createAssets } from './assets';
import { createAccountHandlers } from './handlers/accounts';
import { createHistoryHandlers } from './handlers/history';
import { createPayeeHandlers } from './handlers/payees';
import { createWalletHistory } from './history/history';
import { createPaymentLinks } from './payment-links';
import type { PendingPayments, Wallet } from './wallet';

const TABLES = ['wallet_accounts', 'wallet_tokens', 'wallet_contacts', 'wallet_history'];

interface Uses {
  ledgers: Ledgers;
  vault: Pick<Vault, 'isOpen' | 'assertOpen' | 'restoredAt' | 'withPassword' | 'includeInBackup'>;
}

export function createWallet(
  context: Context,
  { ledgers, vault }: Uses,
): Wallet & Feature<typeof walletCalls> {
  const { events } = context;
  let pending: PendingPayments = { held: () => [], checkNow: () => undefined, isUnclear: () => false };
  let isStarted = false;

  const accounts = createAccounts(context, ledgers, vault);
  const assets = createAssets(context, ledgers);
  const addressBook = createAddressBook(context, ledgers);
  const history = createWalletHistory(context, { ledgers, assets, addressBook });
  const paymentLinks = createPaymentLinks(context, { ledgers, accounts });
  const sync = createAccountSync(context, { ledgers, accounts, assets, history, onLedger, spenderOf });
  const checkClock = createClockCheck(context, ledgers);

  async function onLedger(networkId: string): Promise<LedgerWallet> {
    const { wallet } = await ledgers.open(networkId);
    if (wallet) return wallet;
    const network = ledgers.network(networkId).name;
    throw new AppError('no-wallet-here', msg('payments.error.readOnlyNetwork', { network }));
  }

  function spenderOf(account: Account, exceptPayment?: string): Spender {
    return {
      account,
      pending: pending.held(account.id, exceptPayment),
      assets: assets.list(account.networkId),
    };
  }

  function onNews(networkId: string): void {
    if (isStarted) checkClock(networkId);
    sync.refreshSoon(networkId);
  }

  ledgers.onNews(onNews);
  events.on('networks.changed', () => ledgers.list().forEach(({ id }) => onNews(id)));
  vault.includeInBackup({ tables: TABLES, afterRestore: () => events.emit('wallet.changed') });

  return {
    accounts,
    assets,
    addressBook,
    history,
    paymentLinks,
    sync,
    onLedger,
    spenderOf,
    usePendingPayments: (given) => (pending = given),
    start() {
      isStarted = true;
      for (const { id } of ledgers.list()) sync.refreshSoon(id);
    },
    handlers: {
      ...createAccountHandlers({
        ledgers,
        vault,
        accounts,
        assets,
        sync,
        onLedger,
        checkPending: (networkId) => pending.checkNow(networkId),
      }),
      ...createHistoryHandlers({
        ledgers,
        accounts,
        assets,
        history,
        isUnclear: (id) => pending.isUnclear(id),
      }),
      ...createPayeeHandlers({ accounts, addressBook, paymentLinks }),
    },
  };
}
