import type { Output } from '../../../shared/contract/client';
import type { PaymentState } from '../../../shared/contract/payments';
import type { HistoryItem, HistoryItemData } from '../../../shared/contract/wallet';
import { AppError } from '../../../shared/errors';
import { msg, type Text } from '../../../shared/messages/message';
import { translate } from '../../../shared/messages/translate';
import type { Context } from '../../context';
import type { Ledgers } from '../../ledgers/feature';
import {
  COIN,
  type Account,
  type Description,
  type HistoryEntry,
  type AssetTransfer,
} from '../../ledgers/ledger';
import { readStoredText, storeText } from '../../storage/stored-text';
import type { AddressBook } from '../address-book';
import type { Assets } from '../assets';
import { likenessOf } from '../likeness';

interface Page {
  items: HistoryItemData[];
  next: Output<'wallet.history'>['next'];
}
type Nullable<Fields> = {
  [Name in keyof Fields]-?: undefined extends Fields[Name] ? NonNullable<Fields[Name]> | null : Fields[Name];
};
type Row = Nullable<Omit<HistoryItem, 'asset' | 'contact' | 'resembles' | 'cancelling' | 'unclear'>> & {
  assetId: string;
  cancelling: number | null;
};

export interface OwnPayment {
  id: string;
  account: Account;
  transactionId: string;
  description: Description;
  memo?: string;
  askedBy?: string;
}

/** One list per account, of what this wallet sent and of what the ledger reports. */
export interface WalletHistory {
  addOwn(payment: OwnPayment): void;
  followOwn(
    paymentId: string,
    now: { state: PaymentState; transactionId: string; fee?: bigint; time?: number },
  ): void;
  record(account: Account, entries: HistoryEntry[]): void;
  /** Enters what paid a request, which the ledger's own history may never show, with who paid it and why. */
  recordReceived(account: Account, entries: HistoryEntry[], note: { paidBy?: string; memo?: string }): void;
  /** The ids of the latest transactions that brought exactly this. */
  received: (networkId: string, transfer: AssetTransfer) => string[];
  forget(account: Account, transactionIds: string[]): void;
  setLabel(itemId: number, label: string): void;
  /** When the same transfer was last sent, if that is recent or still under way. */
  lastRepeat(account: Account, transfer: AssetTransfer, since: number): number | undefined;
  page(account: Account, query: { search?: string; before?: Page['next']; limit: number }): Page;
}

/** An own payment keeps the time of its confirmation, unless the ledger's is further from it than this. */
const CLOCK_TOLERANCE_MS = 3_600_000;
const MAX_RECEIVED = 20;
const LATEST_TIME = Date.UTC(9999, 0);
/** A time is the node's word. The bounds are fixed, since this computer's clock may be years out. */
export const clampTime = (time: number): number => Math.min(Math.max(time, 0), LATEST_TIME);

/** A summary is found by its words in the language that was in use when the row was written. */
const searchWords = (...texts: (Text | null | undefined)[]): string =>
  texts
    .flatMap((text) => (text ? translate(text) : []))
    .join('\n')
    .toLowerCase();

interface Uses {
  ledgers: Pick<Ledgers, 'network'>;
  assets: Pick<Assets, 'describe'>;
  addressBook: Pick<AddressBook, 'familiarities' | 'named'>;
}

export function createWalletHistory(
  { db, events }: Pick<Context, 'db' | 'events'>,
  { ledgers, assets, addressBook }: Uses,
): WalletHistory {
  /** The ledger reports our own payments too, and they have their rows already. */
  function isOwnAlready(
    account: Account,
    { direction, transactionId, assetId, amount }: HistoryEntry,
  ): boolean {
    const sql = `SELECT 1 FROM payment_attempts JOIN wallet_history USING (payment_id)
                 WHERE payment_attempts.transaction_id = ? AND +account_id = ? AND (asset_id = ? OR ?)`;
    return (
      direction === 'out' && db.get(sql, [transactionId, account.id, assetId, amount === 0n]) !== undefined
    );
  }

  function upsert(account: Account, entry: HistoryEntry): number {
    const {
      transactionId,
      part,
      direction,
      action,
      counterparty = null,
      assetId,
      amount,
      fee,
      time,
      caveat,
    } = entry;
    return db.run(
      `INSERT INTO wallet_history
         (account_id, network_id, transaction_id, part, direction, action, counterparty, likeness, asset_id, amount, fee, time, state, caveat)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
       ON CONFLICT DO UPDATE SET (counterparty, likeness, asset_id, amount, fee, time, state, caveat) =
         (excluded.counterparty, excluded.likeness, excluded.asset_id, excluded.amount, excluded.fee, excluded.time, excluded.state, excluded.caveat)`,
      [
        account.id,
        account.networkId,
        transactionId,
        part,
        direction,
        action,
        counterparty,
        counterparty && likenessOf(counterparty, ledgers.network(account.networkId)),

        assetId,
        String(amount),
        fee?.toString() ?? null,
        clampTime(time),
        entry.state === 'pending' ? 'sent' : entry.state,
        storeText(caveat),
      ],
    ).rowId;
  }

  return {
    addOwn({ id, account, transactionId, description, memo = '', askedBy }) {
      const { action, summary, transfers, counterparty } = description;
      const moves = transfers.length > 0 ? transfers : [{ to: counterparty, assetId: COIN, amount: 0n }];
      for (const [index, { to, assetId, amount }] of moves.entries()) {
        const entry = { transactionId, action, counterparty: to, assetId, amount, time: Date.now() };
        const rowId = upsert(account, { ...entry, part: `own-${index}`, direction: 'out', state: 'pending' });
        db.run(
          "UPDATE wallet_history SET payment_id = ?, state = 'signed', summary = ?, asked_by = ?, label = ?, words = ? WHERE id = ?",
          [id, storeText(summary), askedBy ?? null, memo, searchWords(memo, askedBy, summary), rowId],
        );
      }
    },
    followOwn(paymentId, { state, transactionId, fee, time }) {
      db.run(
        "UPDATE wallet_history SET state = ?, transaction_id = ?, fee = iif(part = 'own-0', ?, NULL) WHERE payment_id = ?",
        [state, transactionId, fee?.toString() ?? null, paymentId],
      );
      const redate = 'UPDATE wallet_history SET time = ?1 WHERE payment_id = ?2 AND abs(time - ?1) > ?3';
      if (time !== undefined) db.run(redate, [clampTime(time), paymentId, CLOCK_TOLERANCE_MS]);
    },
    record(account, entries) {
      for (const entry of entries) if (!isOwnAlready(account, entry)) upsert(account, entry);
      if (entries.length > 0) events.emit('wallet.changed');
    },
    recordReceived(account, entries, { paidBy = null, memo = '' }) {
      for (const entry of entries) {
        const where = 'WHERE account_id = ? AND transaction_id = ? AND part = ?';
        const which = [account.id, entry.transactionId, entry.part];
        const find = (): { label: string } | undefined =>
          db.get(`SELECT label FROM wallet_history ${where}`, which);
        if (!find()) upsert(account, entry);
        const label = find()?.label || memo;
        const words = searchWords(label, paidBy);
        db.run(`UPDATE wallet_history SET paid_by = ?, label = ?, words = ? ${where}`, [
          paidBy,
          label,
          words,
          ...which,
        ]);
      }
      events.emit('wallet.changed');
    },
    received: (networkId, { to, assetId, amount }) =>
      db
        .all<{ id: string }>(
          `SELECT transaction_id AS id FROM wallet_history
           WHERE account_id IN (SELECT id FROM wallet_accounts WHERE network_id = ? AND address = ?)
             AND direction = 'in' AND asset_id = ? AND amount = ? ORDER BY time DESC LIMIT ?`,
          [networkId, to, assetId, String(amount), MAX_RECEIVED],
        )
        .map(({ id }) => id),
    forget(account, transactionIds) {
      const { changes } = db.run(
        'DELETE FROM wallet_history WHERE account_id = ? AND payment_id IS NULL AND transaction_id IN (SELECT value FROM json_each(?))',
        [account.id, JSON.stringify(transactionIds)],
      );
      if (changes > 0) events.emit('wallet.changed');
    },
    setLabel(itemId, label) {
      const row = db.get<Pick<Row, 'askedBy' | 'paidBy' | 'summary'>>(
        'SELECT asked_by AS askedBy, paid_by AS paidBy, summary FROM wallet_history WHERE id = ?',
        [itemId],
      );
      if (!row) throw new AppError('unknown-payment', msg('payments.error.noSuchEntry'));
      db.run('UPDATE wallet_history SET label = ?, words = ? WHERE id = ?', [
        label,
        searchWords(label, row.askedBy, row.paidBy, readStoredText(row.summary)),
        itemId,
      ]);
      events.emit('wallet.changed');
    },
    lastRepeat: ({ networkId }, { to, assetId, amount }, since) =>
      db.get<{ time: number | null }>(
        `SELECT max(time) AS time FROM wallet_history
         WHERE network_id = ? AND likeness = ? AND counterparty = ? AND asset_id = ? AND amount = ?
           AND direction = 'out' AND state NOT IN ('failed', 'replaced', 'expired')
           AND (time > ? OR state <> 'settled' OR (SELECT confirmed_at FROM payments WHERE id = payment_id) > ?)`,
        [networkId, likenessOf(to, ledgers.network(networkId)), to, assetId, String(amount), since, since],
      )?.time ?? undefined,
    page({ id, networkId }, { search: typed = '', before, limit }) {
      const search = typed.trim().toLowerCase();
      const familiarity = addressBook.familiarities(networkId);
      const rows = db.all<Row>(
        `SELECT h.id, h.transaction_id AS transactionId, payment_id AS paymentId, direction, action, counterparty,
                asset_id AS assetId, amount, fee, time, h.state, summary, coalesce(problem, caveat) AS caveat,
                asked_by AS askedBy, paid_by AS paidBy, label, cancelling
         FROM wallet_history h LEFT JOIN payments ON payments.id = payment_id
         WHERE h.account_id = :account AND (time, h.id) < (:time, :id)
           AND (:search = '' OR instr(words, :search) OR counterparty LIKE :like ESCAPE '\\'
                OR h.transaction_id LIKE :like ESCAPE '\\' OR counterparty IN (SELECT value FROM json_each(:named)))
         ORDER BY time DESC, h.id DESC LIMIT :limit`,
        {
          ':account': id,
          ':time': before?.time ?? Number.MAX_SAFE_INTEGER,
          ':id': before?.id ?? 0,
          ':search': search,
          ':like': `%${search.replace(/[\\%_]/g, '\\$&')}%`,
          ':named': JSON.stringify(search ? addressBook.named(networkId, search) : []),
          ':limit': limit + 1,
        },
      );
      const items = rows.slice(0, limit).map((row): HistoryItemData => {
        const other = row.counterparty === null ? undefined : familiarity(row.counterparty);
        return {
          ...row,
          asset: assets.describe(networkId, row.assetId),
          paymentId: row.paymentId ?? undefined,
          counterparty: row.counterparty ?? undefined,
          contact: other?.name,
          resembles: other?.resembles?.address,
          fee: row.fee ?? undefined,
          cancelling: row.cancelling === 1,
          summary: readStoredText(row.summary),
          caveat: readStoredText(row.caveat),
          askedBy: row.askedBy ?? undefined,
          paidBy: row.paidBy ?? undefined,
        };
      });
      const last = items.at(-1);
      return { items, next: last && rows.length > limit ? { time: last.time, id: last.id } : null };
    },
  };
}
