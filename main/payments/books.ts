import pLimit, { type LimitFunction } from 'p-limit';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Account, Spender, LedgerWallet } from '../ledgers/ledger';
import type { Vault } from '../vault/vault';
import { createAccounts, type Accounts } from '../wallet/accounts';
import { createAddressBook, type AddressBook } from '../wallet/address-book';
import { createAssets, type Assets } from '../wallet/assets';
import { createWalletHistory, type WalletHistory } from '../wallet/history/history';
import { createPaymentStore, type PaymentStore } from './payment-store';

export interface Uses {
  ledgers: Ledgers;
  vault: Pick<Vault, 'isOpen' | 'seed' | 'restoredAt' | 'withPassword' | 'includeInBackup'>;
}

/** What the wallet keeps, and its way to the ledgers: the common ground of everything in this folder. */
export interface Books extends Uses {
  context: Context;
  accounts: Accounts;
  assets: Assets;
  addressBook: AddressBook;
  history: WalletHistory;
  store: PaymentStore;
  /** Aborted as the core closes, after which nothing may be stored. */
  closing: AbortSignal;
  walletOf: (networkId: string) => Promise<LedgerWallet>;
  spenderOf: (account: Account, exceptPayment?: string) => Spender;
  /** Signing, sending and concluding happen one at a time for an account, so that none acts on a stale view. */
  inTurn: <Result>(accountId: string, work: () => Promise<Result>) => Promise<Result>;
}

export function openBooks(context: Context, { ledgers, vault }: Uses, closing: AbortSignal): Books {
  const assets = createAssets(context, ledgers);
  const addressBook = createAddressBook(context);
  const history = createWalletHistory(context, assets, addressBook);
  const store = createPaymentStore(context, history);
  const turns = new Map<string, LimitFunction>();

  return {
    ...{ context, ledgers, vault, closing, assets, addressBook, history, store },
    accounts: createAccounts(context, ledgers, vault),
    async walletOf(networkId) {
      const { wallet } = await ledgers.open(networkId);
      if (wallet) return wallet;
      throw new AppError(
        'no-wallet-here',
        msg('payments.error.readOnlyNetwork', { network: ledgers.network(networkId).name }),
      );
    },
    spenderOf: (account, exceptPayment) => ({
      account,
      pending: store.held(account.id, exceptPayment),
      assets: assets.list(account.networkId),
    }),
    inTurn(accountId, work) {
      const turn = turns.get(accountId) ?? pLimit(1);
      turns.set(accountId, turn);
      return turn(work);
    },
  };
}
