import type { Database } from '../../../storage/database';
import { withPrunableJson } from '../codec/attachment-json';
import { BlockHeader } from '../codec/block';
import { JsonObject } from '../codec/fields';
import type { Transaction } from '../codec/transaction';
import { decodeTransaction } from '../codec/transaction-bytes';
import type { NxtNetwork } from '../networks';

// Ids and amounts are text, since they are unsigned 64-bit numbers.
export const MIGRATIONS = [
  `CREATE TABLE accounts (id TEXT PRIMARY KEY, balance TEXT NOT NULL, forged TEXT NOT NULL, public_key TEXT);
  CREATE TABLE blocks (height INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, timestamp INTEGER NOT NULL, header TEXT NOT NULL);
  CREATE INDEX blocks_by_time ON blocks (timestamp);

  -- A transaction waits in the pool while its height is null. "content" is its prunable part, kept from "kept_from".
  CREATE TABLE transactions (
    arrival INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, full_hash TEXT NOT NULL,
    height INTEGER, position INTEGER, block_id TEXT, block_time INTEGER,
    type INTEGER NOT NULL, subtype INTEGER NOT NULL, sender TEXT NOT NULL, recipient TEXT NOT NULL,
    spent TEXT NOT NULL, referenced_id TEXT, upload_id TEXT, permanent_message INTEGER NOT NULL, prunable_message INTEGER NOT NULL,
    bytes BLOB NOT NULL, kept_from INTEGER NOT NULL, content TEXT
  );
  CREATE INDEX transactions_by_block ON transactions (height, position);
  CREATE INDEX transactions_by_sender ON transactions (sender, height);
  CREATE INDEX transactions_by_recipient ON transactions (recipient, height);
  CREATE INDEX transactions_by_reference ON transactions (referenced_id) WHERE referenced_id IS NOT NULL;
  CREATE INDEX transactions_by_upload ON transactions (upload_id) WHERE upload_id IS NOT NULL;
  CREATE INDEX transactions_to_prune ON transactions (kept_from) WHERE content IS NOT NULL;

  -- These three list the uploads whose content is held.
  CREATE TABLE uploads (arrival INTEGER PRIMARY KEY, channel TEXT NOT NULL, listed_at INTEGER NOT NULL);
  CREATE TABLE tags (tag TEXT NOT NULL, arrival INTEGER NOT NULL REFERENCES uploads ON DELETE CASCADE, PRIMARY KEY (arrival, tag));
  CREATE VIRTUAL TABLE upload_words USING fts5(name, description, tags, tokenize = "ascii tokenchars '_.,;:'''");
  CREATE TRIGGER uploads_pruned AFTER DELETE ON uploads BEGIN DELETE FROM upload_words WHERE rowid = old.arrival; END`,
];

export interface TransactionRow {
  arrival: number;
  id: string;
  full_hash: string;
  height: number | null;
  position: number | null;
  block_id: string | null;
  block_time: number | null;
  sender: string;
  recipient: string;
  upload_id: string | null;
  bytes: Uint8Array;
  kept_from: number;
  content: string | null;
}

export interface StoredBlock {
  height: number;
  id: string;
  header: BlockHeader;
}

export interface AccountState {
  balance: bigint;
  forged: bigint;
  publicKey: string | null;
}

export const NEWEST_FIRST = 'ORDER BY height DESC, position DESC';

/** The practice node's tables, and what all of its parts need to know. */
export class ChainStore {
  constructor(
    readonly db: Database,
    readonly network: NxtNetwork,
    /** In the chain's seconds. */
    readonly now: () => number,
  ) {}

  account(id: bigint): AccountState | undefined {
    const row = this.db.get<{ balance: string; forged: string; public_key: string | null }>(
      'SELECT * FROM accounts WHERE id = ?',
      [String(id)],
    );
    return row && { balance: BigInt(row.balance), forged: BigInt(row.forged), publicKey: row.public_key };
  }

  changeAccount(id: bigint, { balance = 0n, forged = 0n, publicKey = null }: Partial<AccountState>): void {
    const before = this.account(id) ?? { balance: 0n, forged: 0n, publicKey: null };
    this.db.run('INSERT OR REPLACE INTO accounts VALUES (?, ?, ?, ?)', [
      String(id),
      String(before.balance + balance),
      String(before.forged + forged),
      before.publicKey ?? publicKey,
    ]);
  }

  /** The balance less what the account has waiting in the pool. */
  spendable(id: bigint): bigint {
    const waiting = this.db.all<{ spent: string }>(
      'SELECT spent FROM transactions WHERE sender = ? AND height IS NULL',
      [String(id)],
    );
    return waiting.reduce((left, { spent }) => left - BigInt(spent), this.account(id)?.balance ?? 0n);
  }

  blocks(rest: string, values: (string | number)[] = []): StoredBlock[] {
    const rows = this.db.all<{ height: number; id: string; header: string }>(
      `SELECT * FROM blocks ${rest}`,
      values,
    );
    return rows.map(({ height, id, header }) => ({
      height,
      id,
      header: BlockHeader.parse(JSON.parse(header)),
    }));
  }

  blockAt(height: number): StoredBlock | undefined {
    return this.blocks('WHERE height = ?', [height])[0];
  }

  tip(): StoredBlock {
    const [block] = this.blocks('ORDER BY height DESC LIMIT 1');
    if (!block) throw new Error('The chain has no genesis block');
    return block;
  }

  addBlock({ height, id, header }: StoredBlock): void {
    this.db.run('INSERT INTO blocks VALUES (?, ?, ?, ?)', [
      height,
      id,
      header.timestamp,
      JSON.stringify(header),
    ]);
  }

  rows(rest: string, values: (string | number | null)[] = []): TransactionRow[] {
    return this.db.all<TransactionRow>(`SELECT transactions.* FROM transactions ${rest}`, values);
  }

  row(id: bigint | string): TransactionRow | undefined {
    return this.rows('WHERE id = ?', [String(id)])[0];
  }

  confirmedRow(id: bigint | string): TransactionRow | undefined {
    return this.rows('WHERE id = ? AND height IS NOT NULL', [String(id)])[0];
  }

  pool(): TransactionRow[] {
    return this.rows('WHERE height IS NULL ORDER BY arrival');
  }

  /** With its prunable content, if that is still held. An extension's content is its upload's. */
  read(row: TransactionRow): Transaction {
    const bare = decodeTransaction(row.bytes, this.network);
    const transaction = row.content
      ? withPrunableJson(bare, JsonObject.parse(JSON.parse(row.content)))
      : bare;
    const { body } = transaction;
    const uploadRow = body.kind === 'extend' && !body.content && this.confirmedRow(body.uploadId);
    const upload = uploadRow ? this.read(uploadRow).body : undefined;
    if (body.kind !== 'extend' || upload?.kind !== 'upload') return transaction;
    return { ...transaction, body: { ...body, content: upload.content } };
  }
}
