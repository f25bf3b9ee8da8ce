import pLimit from 'p-limit';
import { AppError } from '../../shared/errors';
import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Account, LedgerWallet, Spender } from '../ledgers/ledger';
import type { Job } from '../support/scheduler';
import type { Accounts } from './accounts';
import type { Assets } from './assets';
import type { WalletHistory } from './history/history';

const EVERY_MS = 30_000;
const LONGEST_RETRY_MS = 4 * 60_000;
const MAX_NEW_ASSETS = 20;

/** Keeps balances and history up to date, on the networks that are in use. */
export interface AccountSync {
  /** Resolves after a sync that began no earlier than this call, with nothing from a cache. */
  refresh: (networkId: string) => Promise<void>;
  /** Syncs in the background, once the core has started and if the network is in use. */
  refreshSoon: (networkId: string) => void;
}

interface Uses {
  ledgers: Pick<Ledgers, 'isOn' | 'isOpen' | 'network'>;
  accounts: Accounts;
  assets: Assets;
  history: Pick<WalletHistory, 'record' | 'forget'>;
  onLedger: (networkId: string) => Promise<LedgerWallet>;
  spenderOf: (account: Account) => Spender;
}

interface NetworkSync {
  /** Joins the sync that waits for its turn, or queues one. */
  run: () => Promise<void>;
  job: Job;
}

export function createAccountSync(
  { db, log, scheduler }: Pick<Context, 'db' | 'log' | 'scheduler'>,
  { ledgers, accounts, assets, history, onLedger, spenderOf }: Uses,
): AccountSync {
  const { closing } = scheduler;
  const networks = new Map<string, NetworkSync>();

  async function syncBalances(wallet: LedgerWallet, account: Account): Promise<void> {
    const balances = await wallet.balances(spenderOf(account));
    closing.throwIfAborted();
    accounts.saveBalances(account.id, balances);
    const unknown = [...balances.keys()].filter((assetId) => !assets.isKnown(account.networkId, assetId));
    for (const assetId of unknown.slice(0, MAX_NEW_ASSETS)) {
      // Anyone can send us an asset, so one that cannot be described or listed must not stop the rest.
      await wallet
        .describeAsset?.(assetId)
        .then((asset) => closing.aborted || assets.add(account.networkId, asset))
        .catch((error: unknown) => log.warn('An asset could not be listed', error));
    }
  }

  function syncHistory(wallet: LedgerWallet, account: Account): Promise<void> {
    closing.throwIfAborted();
    return wallet.syncHistory({
      account,
      assets: assets.list(account.networkId),
      cursor: accounts.seen(account.id).cursor,
      signal: closing,
      record(entries, cursor) {
        closing.throwIfAborted();
        db.transaction(() => {
          history.record(account, entries);
          accounts.saveCursor(account.id, cursor);
        });
      },
      forget: (transactionIds) => closing.aborted || history.forget(account, transactionIds),
    });
  }

  async function syncAccounts(networkId: string, wallet: LedgerWallet): Promise<void> {
    closing.throwIfAborted();
    const failures: unknown[] = [];
    await accounts.list(networkId);
    await accounts.recover(networkId, wallet).catch((error: unknown) => failures.push(error));
    const all = accounts.stored(networkId);
    for (const account of all) await syncBalances(wallet, account);
    for (const account of all)
      await syncHistory(wallet, account).catch((error: unknown) => failures.push(error));
    if (failures.length > 0) throw failures[0];
  }

  function isInUse(networkId: string): boolean {
    if (!ledgers.isOn(networkId) || accounts.stored(networkId).length === 0) return false;
    // A practice network starts when somebody uses it, not because it is on.
    return ledgers.network(networkId).kind !== 'practice' || ledgers.isOpen(networkId);
  }

  function createNetworkSync(networkId: string): NetworkSync {
    const oneAtATime = pLimit(1);
    let queued: Promise<void> | undefined;
    let failures = 0;

    const job = scheduler.add('Updating the wallet', async () => {
      if (!isInUse(networkId)) return;
      // A server that is out of reach is no fault of ours, and is reported where its answer matters.
      await run().catch((error: unknown) => {
        if (!(error instanceof AppError) && !closing.aborted) log.error('Updating the wallet failed', error);
      });
    });

    async function syncOnce(): Promise<void> {
      queued = undefined;
      job.cancel();
      try {
        const wallet = await onLedger(networkId);
        await syncAccounts(networkId, wallet);
        failures = 0;
        job.wake(wallet.idleMs?.() ?? EVERY_MS);
      } catch (error) {
        job.wake(Math.min(EVERY_MS * 2 ** failures++, LONGEST_RETRY_MS));
        throw error;
      }
    }

    const run = (): Promise<void> => (queued ??= oneAtATime(syncOnce));
    return { run, job };
  }

  function syncOf(networkId: string): NetworkSync {
    const sync = networks.get(networkId) ?? createNetworkSync(networkId);
    networks.set(networkId, sync);
    return sync;
  }

  return {
    async refresh(networkId) {
      if (ledgers.isOpen(networkId)) (await onLedger(networkId)).dropCache?.();
      return syncOf(networkId).run();
    },
    refreshSoon: (networkId) => syncOf(networkId).job.wake(),
  };
}
