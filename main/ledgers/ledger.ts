import type { Asset, Capability, NetworkView } from '../../shared/contract/networks';
import type { Action, NoteData, Speed } from '../../shared/contract/payments';
import type { PostData } from '../../shared/contract/posts';
import type { Text } from '../../shared/messages/message';
import type { Catalogue, CatalogueLimits } from './catalogue/catalogue';
import type { Explorer } from './explorer/explorer';
import type { Posts } from './posts/posts';

/** The id of every network's own asset, in which fees are paid. */
export const COIN = 'coin';

/** A network as it is registered. Nothing here but `open` may contact a server. */
export interface Network {
  id: string;
  name: Text;
  kind: NetworkView['kind'];
  capabilities: Capability[];
  /** The coin's id is `COIN`. */
  coin: Asset;
  /** Tokens that every wallet has without adding them. */
  tokens?: Asset[];
  /** The `network` of a linked wallet's request, where that is not `id`. */
  wireName?: string;
  /** Empty for a practice network, and where the user has to name a server. */
  defaultEndpoints: string[];
  endpointExample: Text;
  /** Returns the form to store, or throws an `AppError`. Without it, an http or https URL is required. */
  parseEndpoint?(text: string): string;
  /** Servers that it contacts beside its endpoints, such as those of the user's correspondents. For Settings. */
  otherServers?(): string[];
  /** What this network's history cannot show, in words for the window. */
  historyLimits?: Text;
  /** What an account's history cursor says is still unread, newest first. */
  historyGaps?(cursor: string): Promise<HistoryGap[]>;
  /** Capability `posts`: an account's latest posts, newest first, as they were last fetched. */
  storedPosts?(account: Account): Promise<PostData[]>;
  /** What `AccountKeys.importSecret` takes, in words for the window. */
  secretName?: Text;
  /** The title of `AccountKeys.revealSecret` in the window. */
  revealLabel?: Text;
  /** Capability `catalogue`. */
  catalogueLimits?: CatalogueLimits;
  /** Absent on a read-only network. */
  keys?(): Promise<AccountKeys>;
  /**
   * What all the network's addresses begin with. The warning of a look-alike address skips it, so it must
   * never change.
   */
  addressPrefix?: string;
  /** The schemes of its payment links, in lower case and without the colon. The desktop app claims the first. */
  linkSchemes?: string[];
  /** Called on first use while the network is on, and again after its endpoints change. */
  open(connection: Connection): Promise<Ledger>;
}

export interface Connection {
  endpoints: string[];
  /** Says that there is news, so that balances, history and pending payments are refreshed now. */
  changed: () => void;
}

export interface Account {
  id: string;
  networkId: string;
  label: string;
  /** Where the account receives. A ledger may keep further addresses behind the same `key`. */
  address: string;
  /** The ledger's own name for the key, never the key itself. Null for an address that is only watched. */
  key: string | null;
}

export interface NewAccount {
  address: string;
  key: string;
}

/** What a wallet can do with no server. Whatever needs a secret asks the vault, which refuses while locked. */
export interface AccountKeys {
  /** The one spelling of an address as a person pasted it. Throws `bad-address`. */
  parseAddress(text: string): string;
  /** Account 0, 1, 2… of the recovery words. */
  derive(index: number): NewAccount | Promise<NewAccount>;
  /** The first address of a secret as it was typed, for the command line. Touches no vault. */
  addressOfSecret(secret: string): string | Promise<string>;
  /** Capability `import-secret`: keeps another wallet's secret in the vault. */
  importSecret?(secret: string): Promise<NewAccount & { warnings: Text[] }>;
  /** Capability `reveal-secret`: the account's secret, for use in other wallets. */
  revealSecret?(account: Account): string | Promise<string>;
  /** A link that asks for a payment, for the QR code. Without it the code holds the bare address. */
  writeLink?(request: { to: string; assetId: string; amount?: bigint }): string;
  /**
   * Undefined if `link` is no payment link; throws if it is malformed. A link for a sister network gives
   * undefined or throws `unknown-network`, which the user sees only if no network takes the link.
   */
  readLink?(link: string): (Partial<Order> & { to: string }) | undefined;
  /** Throws if this content must not be drafted at all. */
  checkContent?(content: Content): void;
}

/** What a transaction carries besides, or instead of, money. */
export type Content =
  | { kind: 'call'; data: string }
  /** A SHA-256 in hex. */
  | { kind: 'stamp'; hash: string }
  /** A message, a post, an upload: made and read by the same ledger's folder, and opaque in between. */
  | { kind: 'own'; value: unknown };

export interface Order {
  /** Already through `parseAddress`. */
  to?: string;
  assetId: string;
  /** Zero where nothing but the fee is spent. */
  amount: bigint;
  content?: Content;
  /** Capability `fee-choice`. */
  speed?: Speed;
  /** A fee that the asker proposed: units of work, and the price of one. */
  askedFee?: { limit?: bigint; price?: bigint };
}

export interface AssetTransfer {
  to: string;
  assetId: string;
  amount: bigint;
}

/** Everything that the user is shown about a transaction, read back from its unsigned form. */
export interface Description {
  action: Action;
  /** What the transaction does, in a sentence, where that is more than a payment. */
  summary?: Text;
  /** What leaves the account, without change and fee. */
  transfers: AssetTransfer[];
  /** The other party where there is no transfer: a spender, a contract, a message's reader. */
  counterparty?: string;
  maxFee: bigint;
  /** The most that one unit of work can cost, on a ledger that heeds `askedFee`. */
  maxPrice?: bigint;
  details: { label: Text; value: Text }[];
  notes: NoteData[];
}

export interface Signed {
  transactionId: string;
  /** All that `broadcast` and `check` need, as text. It is stored, so it holds no secret and stays readable. */
  payload: string;
}

/** One of the account's own transactions that has no outcome yet: it holds a nonce, or inputs. */
export interface Pending extends Signed {
  /** The node said no at the last try. */
  refused: boolean;
}

export interface Spender {
  account: Account;
  pending: Pending[];
  /** The assets that the wallet knows on this network, the coin first. */
  assets: Asset[];
}

export type Broadcast =
  | { accepted: true }
  /**
   * `reason` is in our words. The broadcast is tried again unless `final`: these bytes can never be valid
   * anywhere.
   */
  | { accepted: false; reason: Text; final?: boolean };

export type Outcome =
  /** The node does not have the transaction, so the same bytes are sent again. */
  | { state: 'unknown' }
  /** In the node's pool, or included but not yet deep enough. */
  | { state: 'pending' }
  /**
   * The node does not show the transaction, and its nonce or inputs are taken in a block that is not yet deep
   * enough.
   */
  | { state: 'overtaken' }
  /**
   * The transaction's turn is over, and the node cannot say if it was included. It can be neither resent nor
   * changed.
   */
  | { state: 'unclear'; reason: Text }
  | { state: 'settled'; fee?: bigint }
  | { state: 'failed'; fee?: bigint }
  /**
   * Only once the transaction can never be included: another took its nonce or its inputs, or its deadline is
   * past.
   */
  | { state: 'replaced' | 'expired' };

export interface ObservedTransfer extends AssetTransfer {
  /** Where the money came from, if the ledger names one address. */
  from?: string;
  /** The `part` under which `syncHistory` lists this transfer for the account at `to`. */
  part?: string;
}

/** What a transaction is expected to do, for finding it on a node that keeps no index of ids. */
export interface LookUpHint {
  to: string;
  assetId: string;
  /** The transaction is in a block above this height. */
  afterHeight?: number;
}

/** Anyone's transaction, as our own node shows it. */
export type TransactionStatus =
  | { state: 'unknown' | 'pending' | 'failed' }
  /** `time` is when it was included, in Unix ms; `height` compares with `Ledger.height`. */
  | {
      state: 'settled';
      transactionId: string;
      time: number;
      height?: number;
      transfers: ObservedTransfer[];
      call?: { to: string; data: string };
    };

export interface HistoryEntry {
  transactionId: string;
  /** Tells apart the entries of one transaction. Recording the same part again updates it. */
  part: string;
  direction: 'in' | 'out';
  action: Action;
  counterparty?: string;
  assetId: string;
  amount: bigint;
  fee?: bigint;
  /** Unix ms. */
  time: number;
  state: 'pending' | 'settled' | 'failed';
  /** A caveat in our words, such as that it could not be verified. */
  caveat?: Text;
}

/** A stretch for which no server has handed out the history. Times are in Unix ms, and absent where not known. */
export interface HistoryGap {
  assetIds: string[];
  from?: number;
  until?: number;
}

export interface HistorySyncRequest {
  account: Account;
  assets: Asset[];
  /** As last recorded for this account. */
  cursor: string | undefined;
  /** Stores a batch, with the cursor to go on from, in one step. */
  record: (entries: HistoryEntry[], cursor: string) => void;
  /** Takes back what a reorganisation undid, or the network dropped. */
  forget: (transactionIds: string[]) => void;
  signal: AbortSignal;
}

/** Asks whether another copy of the wallet has used an account. */
export interface SpendingQuery {
  account: Account;
  /**
   * What this profile signed, less what a rival kept off the ledger. `included` marks the attempt that ended a
   * payment in a block: it is not looked up again, which a node without an index might be unable to do.
   */
  own: (Signed & { included?: boolean })[];
  /** Ids of other transactions whose purpose is known. They may be any account's. */
  explained: string[];
  /** Only what was included above this `Ledger.height` counts, or without one at or after this ledger time. */
  since: { height?: number; time: number };
  /** The account's history cursor, as last recorded. */
  cursor: string | undefined;
}

/** A server that cannot be reached is always an `AppError`, never an outcome. */
export interface LedgerWallet {
  /** What can be spent now, by asset id. An id beyond `assets` is looked up with `describeAsset`, and shown. */
  balances(spender: Spender): Promise<Map<string, bigint>>;
  /** The user asked for a refresh, so nothing that was fetched earlier may answer it. */
  dropCache?(): void;
  /** Builds the unsigned transaction, as text. It reserves nothing. */
  prepare(order: Order, spender: Spender): Promise<string>;
  /** Decodes `unsigned`, and simulates it where it can. It is not told the order, on purpose. */
  describe(unsigned: string, spender: Spender): Promise<Description>;
  /**
   * False once the nonce or inputs of `unsigned` are taken. Asked just before the signed form is saved, under
   * the account's lock.
   */
  isCurrent(unsigned: string, spender: Spender): Promise<boolean>;
  /** Signs exactly `unsigned`, and sends nothing. It may take long, and its result may yet be dropped as stale. */
  sign(unsigned: string, account: Account): Promise<Signed>;
  /** May be called any number of times: "already known" is `accepted`. */
  broadcast(signed: Signed): Promise<Broadcast>;
  check(signed: Signed, account: Account): Promise<Outcome>;
  lookUp(transactionId: string, clue?: LookUpHint): Promise<TransactionStatus>;
  /** Whether the node shows any other transaction of the account, in its pool too. True if it cannot tell when. */
  signedElsewhere(query: SpendingQuery): Promise<boolean>;
  /** Brings an account's history up to date. Never runs twice at once for one account. */
  syncHistory(sync: HistorySyncRequest): Promise<void>;
  /** How long to leave the network alone after a sync, while nobody asks. Half a minute without it. */
  idleMs?: () => number;
  /** Sends all of `order.assetId` that the fee leaves, where `prepare` and `describe` cannot find that amount. */
  prepareSweep?(order: Order, spender: Spender): Promise<string>;
  /** The indexes for `AccountKeys.derive` that have been used. Asked once after a restore, with the vault open. */
  usedAccounts?(): Promise<number[]>;
  /** Capability `tokens`. The result's id is the one spelling of `assetId`. */
  describeAsset?(assetId: string): Promise<Asset>;
  /** Capability `replace`: an unsigned transaction of which only it or `latest` can ever be included. */
  prepareReplacement?(latest: Signed, how: 'speed-up' | 'cancel', spender: Spender): Promise<string>;
  /** Capability `faucet`. */
  faucet?(address: string): Promise<void>;
}

/** Capability `stamps`. A stamp is made by an order whose content is `stamp`. */
export interface Stamps {
  /** Undefined if the node has no such transaction, or it is no genuine stamp. `time` is in Unix ms. */
  read(
    transactionId: string,
  ): Promise<{ hash: string; address: string; time: number; final: boolean } | undefined>;
}

export interface LedgerTime {
  /** Unix ms. */
  time: number;
  /** False where the ledger stands still while nothing happens, so that the present may be much later. */
  current: boolean;
}

/** A network that is on. */
export interface Ledger {
  /** The newest block or index, from a server that was checked to be on this network. */
  height(): Promise<number>;
  /** The time by the ledger or its server, never by this computer's clock. */
  time?(): Promise<LedgerTime>;
  /** Absent on a read-only network. */
  wallet?: LedgerWallet;
  stamps?: Stamps;
  /** Capability `catalogue`. */
  catalogue?: Catalogue<Content>;
  /** Capability `posts`. */
  posts?: Posts;
  /** Capability `explorer`. */
  explorer?: Explorer;
  close?(): void | Promise<void>;
}
