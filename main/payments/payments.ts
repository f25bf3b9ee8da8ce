import type { DraftData, NoteData, PaymentData } from '../../shared/contract/payments';
import type { Text } from '../../shared/messages/message';
import type { Order } from '../ledgers/ledger';

export interface DraftRequest extends Partial<Order> {
  networkId: string;
  /** The network's first account that can spend, if absent. */
  accountId?: string;
  /** At most one payment is ever made under one key, across restarts. Drafting again throws `already-paid`. */
  key?: string;
  /** The name of whoever asks. */
  askedBy?: string;
  /** Shown in the dialog and kept with the payment; it does not go on the ledger. */
  memo?: string;
  /** Shown in the dialog beside the wallet's own. */
  notes?: NoteData[];
  /**
   * Notes that can come up later. Asked for each draft, and before signing, where a new note makes the draft
   * stale.
   */
  doubts?: () => Promise<NoteData[]>;
  /** Runs just before signing and again as the payment is saved. It throws if the request is void by now. */
  stillWanted?: () => void;
}

export interface Payment extends PaymentData {
  key?: string;
}

/** When something happened. */
export interface Since {
  /** The ledger's height then, if a node could be reached. It is trusted over the clocks. */
  height?: number;
  /** By a computer's clock, in Unix ms. */
  moment: number;
}

export interface ExpectedPayment {
  /** Names the request. A transaction that has paid one key pays no other. */
  key: string;
  networkId: string;
  transactionId: string;
  to: string;
  assetId: string;
  amount: bigint;
  /** For a call: the data that must have been sent to `to`. */
  data?: string;
  asked: Since;
  /** `WalletHistory.received` at that time. */
  earlier?: string[];
  /** For the history. */
  paidBy?: string;
  memo?: string;
}

export type Verdict =
  /** `time` is the ledger's. `from` is absent where the ledger names no one sender. */
  | { state: 'paid'; from?: string; height?: number; time: number }
  /** Not deep enough, or our node is out of reach: ask again later. */
  | { state: 'waiting' }
  /** Our node answered, and does not show the transaction. */
  | { state: 'unseen' }
  | { state: 'refused'; code: 'failed' | 'mismatch' | 'too-early' | 'already-used'; reason: Text };

/** What other features use. Everything that spends is a draft here, which only `payments.confirm` signs. */
export interface PaymentPath {
  /** Checks the network, the address and the content with no server and no key. Throws what is wrong. */
  checkRequest: (request: DraftRequest) => Promise<void>;
  /** Show the result with `<ConfirmPaymentDialog>`. Drafts live in memory, so make one as the dialog opens. */
  draft: (request: DraftRequest) => Promise<DraftData>;
  byKey: (key: string) => Payment | undefined;
  /** After each change is on disk. A crash can swallow a call, so catch up with `byKey` at start. */
  onChange: (listener: (payment: Payment) => void) => void;
  /** Undefined if the node is out of reach. */
  height: (networkId: string) => Promise<number | undefined>;
  /** Whether an account shows a transaction since then that this profile did not sign, bar those `explained`. */
  wasSignedElsewhere: (networkId: string, since: Since, explained: ExpectedPayment[]) => Promise<boolean>;
  /** A payment that passes is entered in the history. */
  verifyIncoming: (expected: ExpectedPayment) => Promise<Verdict>;
}
