import type { Account, LedgerWallet, Pending, Spender } from '../ledgers/ledger';
import type { AccountSync } from './account-sync';
import type { Accounts } from './accounts';
import type { AddressBook } from './address-book';
import type { Assets } from './assets';
import type { WalletHistory } from './history/history';
import type { PaymentLinks } from './payment-links';

/** What balances and history need to know of the payments that have no outcome yet. `payments/` provides it. */
export interface PendingPayments {
  /** What holds an account's nonces or inputs, but for one payment that is being replaced. */
  held: (accountId: string, exceptPayment?: string) => Pending[];
  /** The user asked for news of this network. */
  checkNow: (networkId: string) => void;
  /** The payment's turn on the ledger is over, with an outcome that no server can tell yet. */
  isUnclear: (paymentId: string) => boolean;
}

/** What the user holds on every network. Nothing here spends. */
export interface Wallet {
  accounts: Accounts;
  assets: Assets;
  addressBook: AddressBook;
  history: WalletHistory;
  paymentLinks: PaymentLinks;
  sync: AccountSync;
  /** Throws `network-off`, or `no-wallet-here` for a read-only network. */
  onLedger: (networkId: string) => Promise<LedgerWallet>;
  spenderOf: (account: Account, exceptPayment?: string) => Spender;
  /** Call while the features are being built. */
  usePendingPayments: (pending: PendingPayments) => void;
}
