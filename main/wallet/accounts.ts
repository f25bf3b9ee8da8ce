import { z } from 'zod';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { t } from '../../shared/messages/translate';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Account, AccountKeys, LedgerWallet } from '../ledgers/ledger';
import type { Vault } from '../vault/vault';

const MAX_PER_NETWORK = 100;
const COLUMNS = 'id, network_id AS networkId, label, address, key';

const Balances = z.record(z.string(), z.string());

interface LastSync {
  balances: Map<string, string>;
  checkedAt: number | null;
  cursor: string | undefined;
}

export interface Accounts {
  /** Throws `no-wallet-here` for a read-only network. */
  keys(networkId: string): Promise<AccountKeys>;
  /** The network's one spelling of an address. Throws `bad-address`. */
  parseAddress(networkId: string, address: string): Promise<string>;
  stored(networkId: string): Account[];
  /** Makes the first account if there is none and the vault is open. */
  list(networkId: string): Promise<Account[]>;
  get(accountId: string): Account;
  /** The named account or the network's first, and never one that is only watched. */
  spending(networkId: string, accountId?: string): Promise<Account>;
  deriveNext(networkId: string, label?: string): Promise<Account>;
  /** Adds the further accounts that the recovery words were used with, if the vault is open. */
  discover(networkId: string, wallet: LedgerWallet): Promise<void>;
  /** Runs `discover` once after a restore. */
  recover(networkId: string, wallet: LedgerWallet): Promise<void>;
  add(account: Omit<Account, 'id'>): Account;
  rename(accountId: string, label: string): void;
  unwatch(accountId: string): void;
  seen(accountId: string): LastSync;
  saveBalances(accountId: string, balances: Map<string, bigint>): void;
  saveCursor(accountId: string, cursor: string): void;
}

export function createAccounts(
  { db, events }: Pick<Context, 'db' | 'events'>,
  ledgers: Pick<Ledgers, 'network'>,
  vault: Pick<Vault, 'isOpen' | 'assertOpen' | 'restoredAt'>,
): Accounts {
  async function keys(networkId: string): Promise<AccountKeys> {
    const network = ledgers.network(networkId);
    if (!network.keys)
      throw new AppError('no-wallet-here', msg('payments.error.readOnlyNetwork', { network: network.name }));
    return network.keys();
  }

  const stored = (networkId: string): Account[] =>
    db.all<Account>(
      `SELECT ${COLUMNS} FROM wallet_accounts WHERE network_id = ? ORDER BY key IS NULL, added_at, rowid`,
      [networkId],
    );

  function get(accountId: string): Account {
    const account = db.get<Account>(`SELECT ${COLUMNS} FROM wallet_accounts WHERE id = ?`, [accountId]);
    if (account) return account;
    throw new AppError('unknown-account', msg('payments.error.noSuchAccount'));
  }

  /** An address that was watched becomes a full account once its key turns up. */
  function save({ networkId, address, label, key }: Omit<Account, 'id'>, seedIndex: number | null): Account {
    if (stored(networkId).length >= MAX_PER_NETWORK)
      throw new AppError(
        'too-many-accounts',
        msg('payments.error.tooManyAccounts', { max: MAX_PER_NETWORK }),
      );
    const id = `${networkId}:${address}`;
    db.run(
      `INSERT INTO wallet_accounts (id, network_id, address, label, key, seed_index, added_at) VALUES (?, ?, ?, ?, ?, ?, ?)
       ON CONFLICT (id) DO UPDATE SET key = coalesce(key, excluded.key), seed_index = coalesce(seed_index, excluded.seed_index)`,
      [id, networkId, address, label, key, seedIndex, Date.now()],
    );
    events.emit('wallet.changed');
    return get(id);
  }

  /** The lowest index that is free: a restore skips the accounts that look unused, and they may still be paid. */
  function nextIndex(networkId: string): number {
    const sql = 'SELECT seed_index AS taken FROM wallet_accounts WHERE network_id = ?';
    const indexes = new Set(db.all<{ taken: number | null }>(sql, [networkId]).map(({ taken }) => taken));
    let index = 0;
    while (indexes.has(index)) index++;
    return index;
  }

  async function derive(
    networkId: string,
    index: number,
    label = t('payments.accountLabel', { position: index + 1 }),
  ): Promise<Account> {
    return save({ networkId, label, ...(await (await keys(networkId)).derive(index)) }, index);
  }

  async function list(networkId: string): Promise<Account[]> {
    if (ledgers.network(networkId).keys && vault.isOpen() && nextIndex(networkId) === 0)
      await derive(networkId, 0);
    return stored(networkId);
  }

  async function discover(networkId: string, wallet: LedgerWallet): Promise<void> {
    if (!wallet.usedAccounts || !vault.isOpen()) return;
    const held = 'SELECT 1 FROM wallet_accounts WHERE network_id = ? AND seed_index = ?';
    for (const index of await wallet.usedAccounts())
      if (!db.get(held, [networkId, index])) await derive(networkId, index);
  }

  return {
    discover,
    keys,
    parseAddress: async (networkId, address) => (await keys(networkId)).parseAddress(address),
    stored,
    list,
    get,
    async spending(networkId, accountId) {
      if (accountId === undefined && nextIndex(networkId) === 0) vault.assertOpen();
      const account = (await list(networkId)).find(({ id }) => accountId === undefined || id === accountId);
      if (!account) throw new AppError('unknown-account', msg('payments.error.noAccountOnNetwork'));
      if (account.key === null) throw new AppError('watch-only', msg('payments.error.watchOnly'));
      return account;
    },
    async deriveNext(networkId, label) {
      await list(networkId);
      return derive(networkId, nextIndex(networkId), label);
    },
    async recover(networkId, wallet) {
      const first = 'network_id = ? AND seed_index = 0';
      if (!wallet.usedAccounts || !vault.isOpen() || vault.restoredAt() === undefined) return;
      if (!db.get(`SELECT 1 FROM wallet_accounts WHERE ${first} AND NOT siblings_sought`, [networkId]))
        return;
      await discover(networkId, wallet);
      db.run(`UPDATE wallet_accounts SET siblings_sought = 1 WHERE ${first}`, [networkId]);
    },
    add(account) {
      const same = stored(account.networkId).find(({ address }) => address === account.address);
      if (same && (same.key !== null || account.key === null))
        throw new AppError('account-exists', msg('payments.error.addressInWallet'));
      return save(account, null);
    },
    rename(accountId, label) {
      db.run('UPDATE wallet_accounts SET label = ? WHERE id = ?', [label, get(accountId).id]);
      events.emit('wallet.changed');
    },
    unwatch(accountId) {
      if (get(accountId).key !== null) throw new AppError('not-watched', msg('payments.error.notWatched'));
      db.run('DELETE FROM wallet_accounts WHERE id = ?', [accountId]);
      events.emit('wallet.changed');
    },
    seen(accountId) {
      const row = db.get<{ balances: string | null; checkedAt: number | null; cursor: string | null }>(
        'SELECT balances, checked_at AS checkedAt, history_cursor AS cursor FROM wallet_accounts WHERE id = ?',
        [accountId],
      );
      return {
        balances: new Map(Object.entries(Balances.parse(JSON.parse(row?.balances ?? '{}')))),
        checkedAt: row?.checkedAt ?? null,
        cursor: row?.cursor ?? undefined,
      };
    },
    saveBalances(accountId, balances) {
      const sorted = [...balances].map(([assetId, amount]) => [assetId, String(amount)]).sort();
      // An unchanged balance is written once a minute at most, since every write waits for the disk.
      const { changes } = db.run(
        `UPDATE wallet_accounts SET balances = :balances, checked_at = :now
         WHERE id = :id AND (balances IS NOT :balances OR abs(checked_at - :now) > 60000)`,
        { ':balances': JSON.stringify(Object.fromEntries(sorted)), ':now': Date.now(), ':id': accountId },
      );
      if (changes > 0) events.emit('wallet.changed');
    },
    saveCursor(accountId, cursor) {
      const sql = 'UPDATE wallet_accounts SET history_cursor = ?1 WHERE id = ?2 AND history_cursor IS NOT ?1';
      // The window shows the history's gaps, which are read from the cursor.
      if (db.run(sql, [cursor, accountId]).changes > 0) events.emit('wallet.changed');
    },
  };
}
