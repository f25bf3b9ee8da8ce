import pLimit from 'p-limit';
import { AppError } from '../../shared/errors';
import type { Account, LedgerWallet } from '../ledgers/ledger';
import type { Books } from '../payments/books';

const EVERY_MS = 30_000;
const LONGEST_RETRY_MS = 4 * 60_000;
const MAX_NEW_ASSETS = 20;

/** Keeps balances and history up to date, on the networks that are in use. */
export interface AccountSync {
  /** Resolves after a look that began no earlier than this call. */
  refresh: (networkId: string) => Promise<void>;
  /** The same in the background, if the core has started and the network is in use. */
  nudge: (networkId: string) => void;
  start(): void;
  stop(): void;
}

export function createAccountSync(books: Books): AccountSync {
  const { accounts, assets, history, ledgers, closing, context } = books;
  const looks = new Map<
    string,
    { inTurn: ReturnType<typeof pLimit>; next?: Promise<void>; failures: number }
  >();
  const timers = new Map<string, NodeJS.Timeout>();
  let started = false;

  async function lookAtBalances(wallet: LedgerWallet, account: Account): Promise<void> {
    const balances = await wallet.balances(books.spenderOf(account));
    closing.throwIfAborted();
    accounts.saveBalances(account.id, balances);
    const strangers = [...balances.keys()].filter((assetId) => !assets.isKnown(account.networkId, assetId));
    for (const assetId of strangers.slice(0, MAX_NEW_ASSETS)) {
      // Anyone can send us an asset, so one that cannot be described or listed must not stop the rest.
      await wallet
        .describeAsset?.(assetId)
        .then((asset) => closing.aborted || assets.add(account.networkId, asset))
        .catch((error: unknown) => context.log.warn('An asset could not be listed', error));
    }
  }

  function lookAtHistory(wallet: LedgerWallet, account: Account): Promise<void> {
    closing.throwIfAborted();
    return wallet.syncHistory({
      account,
      assets: assets.list(account.networkId),
      cursor: accounts.seen(account.id).cursor,
      signal: closing,
      record(entries, cursor) {
        closing.throwIfAborted();
        context.db.transaction(() => {
          history.record(account, entries);
          accounts.saveCursor(account.id, cursor);
        });
      },
      forget: (transactionIds) => closing.aborted || history.forget(account, transactionIds),
    });
  }

  async function look(networkId: string, wallet: LedgerWallet): Promise<void> {
    closing.throwIfAborted();
    const failures: unknown[] = [];
    await accounts.list(networkId);
    await accounts.recover(networkId, wallet).catch((error: unknown) => failures.push(error));
    const all = accounts.stored(networkId);
    for (const account of all) await lookAtBalances(wallet, account);
    for (const account of all)
      await lookAtHistory(wallet, account).catch((error: unknown) => failures.push(error));
    if (failures.length > 0) throw failures[0];
  }

  function refresh(networkId: string): Promise<void> {
    const queue = looks.get(networkId) ?? { inTurn: pLimit(1), failures: 0 };
    looks.set(networkId, queue);
    return (queue.next ??= queue.inTurn(async () => {
      queue.next = undefined;
      clearTimeout(timers.get(networkId));
      let pause = EVERY_MS;
      try {
        const wallet = await books.walletOf(networkId);
        await look(networkId, wallet);
        queue.failures = 0;
        pause = wallet.idleMs?.() ?? EVERY_MS;
      } catch (error) {
        pause = Math.min(EVERY_MS * 2 ** queue.failures++, LONGEST_RETRY_MS);
        throw error;
      } finally {
        if (started) timers.set(networkId, setTimeout(nudge, pause, networkId));
      }
    }));
  }

  function nudge(networkId: string): void {
    if (!started || !ledgers.isOn(networkId) || accounts.stored(networkId).length === 0) return;
    // A practice network starts when somebody uses it, not because it is on.
    if (ledgers.network(networkId).kind === 'practice' && !ledgers.isOpen(networkId)) return;
    refresh(networkId).catch((error: unknown) => {
      if (!(error instanceof AppError) && !closing.aborted)
        context.log.error('The wallet could not be updated', error);
    });
  }

  return {
    async refresh(networkId) {
      if (ledgers.isOpen(networkId)) (await books.walletOf(networkId)).dropCache?.();
      return refresh(networkId);
    },
    nudge,
    start() {
      started = true;
      for (const { id } of ledgers.list()) nudge(id);
    },
    stop() {
      started = false;
      timers.forEach(clearTimeout);
    },
  };
}
