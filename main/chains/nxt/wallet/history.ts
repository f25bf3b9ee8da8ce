import { z } from 'zod';
import { errorCode } from '../../../../shared/errors';
import type { HistorySyncRequest } from '../../../ledgers/ledger';
import type { Database } from '../../../storage/database';
import type { Reply } from '../client/calls';
import type { Client } from '../client/client';
import {
  fetchSettledBlock,
  isSettled,
  refetchTransaction,
  type CheckedTransaction,
} from '../client/verified';
import { requireAddress } from '../codec/address';
import { fromText, hash, toHex } from '../codec/bytes';
import { carriesMessage } from '../messages/open-message';
import type { MessageQueue, QueuedMessage } from '../messages/queue';
import { writeInSlices } from '../write-in-slices';
import { checkPage, historyEntries } from './history-entries';

const PAGE = 100;
/** The practice node may run on this thread, where a page of 100 long messages would take it over 100 ms. */
const PRACTICE_PAGE = 20;
const MAX_PAGES_AT_ONCE = 2000;
const MAX_ROUNDS = 3;
const MAX_RETRIED_FORGERIES = 200;
const MAX_PHASED_AT_ONCE = 100;
const IN_POOL = 2 ** 31;
const NEWS_SECONDS = 7 * 86_400;

/** A settled block, and the time from which the next pass has to look. */
const Start = z.object({ time: z.number(), block: z.string().optional() });
/**
 * A pass lists, newest first, all that came after `from`. New blocks only push entries further back, so it can
 * go on from `offset` at any later time, for as long as its `tip` is still in the chain.
 */
const Cursor = z.object({
  version: z.literal(1),
  from: Start,
  passes: z.number(),
  /** The account had no key, so its messages were passed over. */
  watched: z.boolean(),
  pass: z.object({ offset: z.number(), tip: z.string(), mark: z.string(), next: Start }).optional(),
  /** The node's last block and pool when the last whole pass began. */
  mark: z.string().optional(),
  /** Phased transactions in a block, with no outcome yet. The outcome may come when no pass lists them any more. */
  undecided: z.array(z.string()).default([]),
});
type Cursor = z.infer<typeof Cursor>;
type Pass = NonNullable<Cursor['pass']>;

/** Without a readable cursor the history is read from its start, which doubles nothing. */
function readCursor(stored: string | undefined): Cursor | undefined {
  try {
    return stored ? Cursor.parse(JSON.parse(stored)) : undefined;
  } catch {
    return undefined;
  }
}

class HistorySync {
  private cursor: Cursor;
  private readonly own: string;

  constructor(
    private readonly sync: HistorySyncRequest,
    private readonly client: Client,
    private readonly db: Database,
    private readonly queue: Pick<MessageQueue, 'add'>,
  ) {
    const saved = readCursor(sync.cursor);
    const watched = sync.account.key === null;
    this.cursor =
      saved?.watched === watched
        ? saved
        : { version: 1, from: { time: 0 }, passes: saved?.passes ?? 0, watched, undecided: [] };
    this.own = String(requireAddress(sync.account.address, client.network));
  }

  private async queueMessages(transactions: CheckedTransaction[], { from, pass }: Cursor): Promise<void> {
    const { networkId, address } = this.sync.account;
    const messages = transactions.filter(carriesMessage).map(({ reported, verdict }): QueuedMessage => {
      const quiet = from.time === 0 && (pass?.next.time ?? 0) - reported.timestamp > NEWS_SECONDS;
      return {
        networkId,
        address,
        reported,
        verdict,
        quiet,
        delivery: reported.block ? 'delivered' : 'sent',
      };
    });
    // A page can hold 9 MB of messages.
    const { signal } = this.sync;
    await writeInSlices(
      this.db,
      messages,
      (message) => this.queue.add(message),
      () => !signal.aborted,
    );
  }

  /** Messages go first: after a crash the page is read again, and the inbox drops what it has already. */
  private async savePage(page: CheckedTransaction[], changes: Partial<Cursor> = {}): Promise<void> {
    const mine = page.filter(
      ({ reported }) => reported.sender === this.own || reported.recipient === this.own,
    );
    if (!this.cursor.watched) await this.queueMessages(mine, { ...this.cursor, ...changes });
    this.record(mine, changes);
  }

  /** Stores the account's own transactions and the cursor in one step. */
  private record(mine: CheckedTransaction[], changes: Partial<Cursor>): void {
    const { account, record, signal } = this.sync;
    const { network } = this.client;
    const { db } = this;
    signal.throwIfAborted();
    const cursor = { ...this.cursor, ...changes };
    const undecided = new Set(cursor.undecided);
    for (const { reported } of mine) {
      undecided.delete(reported.transaction);
      if (reported.phased && reported.block && !isSettled(reported, network))
        undecided.add(reported.transaction);
    }
    cursor.undecided = [...undecided];
    db.transaction(() => {
      for (const { reported, verdict } of mine) {
        const seen = [
          account.id,
          reported.transaction,
          reported.blockTimestamp ?? IN_POOL,
          cursor.passes,
          verdict === 'forged',
        ];
        db.run('INSERT OR REPLACE INTO nxt_seen VALUES (?, ?, ?, ?, ?)', seen);
      }
      record(
        mine.flatMap((checked) => historyEntries(checked, this.own, network)),
        JSON.stringify(cursor),
      );
    });
    this.cursor = cursor;
  }

  /** What an earlier pass listed and this one did not was dropped from the pool, or undone. */
  private finish({ next, mark }: Pass): void {
    const { db } = this;
    this.sync.signal.throwIfAborted();
    db.transaction(() => {
      const gone = db.all<{ id: string }>(
        'DELETE FROM nxt_seen WHERE account_id = ? AND block_time >= ? AND pass <> ? RETURNING transaction_id AS id',
        [this.sync.account.id, this.cursor.from.time, this.cursor.passes],
      );
      const ids = new Set(gone.map(({ id }) => id));
      this.sync.forget([...ids]);
      const undecided = this.cursor.undecided.filter((id) => !ids.has(id));
      this.record([], { from: next, mark, pass: undefined, undecided });
    });
  }

  private fetchPage(
    offset: number,
    requireBlock: string | undefined,
  ): Promise<Reply<'getBlockchainTransactions'>> {
    const size = this.client.network.kind === 'practice' ? PRACTICE_PAGE : PAGE;
    const range = { timestamp: this.cursor.from.time, firstIndex: offset, lastIndex: offset + size - 1 };
    return this.client.call('getBlockchainTransactions', {
      account: this.own,
      ...range,
      requireBlock,
      includeExpiredPrunable: true,
      includePhasingResult: true,
    });
  }

  /** Saving moves a phased transaction to the end of `undecided`, so each has its turn. */
  private async followPhased(): Promise<void> {
    for (const id of this.cursor.undecided.slice(0, MAX_PHASED_AT_ONCE)) {
      const checked = await refetchTransaction(this.client, id, { includePhasingResult: true });
      if (checked) await this.savePage([checked]);
    }
  }

  /** Begins a pass by saving the node's pool, unless the node has nothing new. */
  private async begin(): Promise<Pass | undefined> {
    const { client } = this;
    const { lastBlock, numberOfBlocks } = await client.call('getBlockchainStatus', {});
    const { unconfirmedTransactions: pool } = await client.call('getUnconfirmedTransactions', {
      account: this.own,
      firstIndex: 0,
      lastIndex: PAGE - 1,
    });
    const mark = toHex(hash(fromText([lastBlock, ...pool.map((entry) => entry?.transaction)].join())));
    if (mark === this.cursor.mark) return undefined;
    await this.followPhased();
    const settled = await fetchSettledBlock(client, numberOfBlocks - 1);
    const pass = {
      offset: 0,
      tip: lastBlock,
      mark,
      next: { time: settled.timestamp + 1, block: settled.block },
    };
    await this.savePage(await checkPage(client, pool), { pass, passes: this.cursor.passes + 1 });
    return pass;
  }

  private async walk(begun: Pass): Promise<void> {
    let pass = begun;
    // The first page proves that the start is still in the chain. Only a node that has the tip can end a pass.
    let isFirst = pass.offset === 0;
    try {
      let asking = this.fetchPage(pass.offset, isFirst ? this.cursor.from.block : pass.tip);
      for (let pages = 0; pages < MAX_PAGES_AT_ONCE; pages++) {
        const { transactions } = await asking;
        // Not at a short page: a node may allow fewer entries than were asked for.
        if (transactions.length === 0 && !isFirst) return this.finish(pass);
        isFirst = false;
        const offset = pass.offset + transactions.length;
        // The node works on the next page while this one is checked. A failure is met at the next await.
        (asking = this.fetchPage(offset, pass.tip)).catch(() => undefined);
        await this.savePage(await checkPage(this.client, transactions), { pass: { ...pass, offset } });
        pass = { ...pass, offset };
      }
    } catch (error) {
      if (errorCode(error) !== 'required-block-missing') throw error;
      // The chain was rewritten. If that reached a block that had settled, all is read again.
      this.record([], { pass: undefined, mark: undefined, ...(isFirst && { from: { time: 0 } }) });
    }
  }

  async run(): Promise<void> {
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const resumed = this.cursor.pass;
      const pass = resumed ?? (await this.begin());
      if (pass) await this.walk(pass);
      if (!pass || (!resumed && this.cursor.mark === pass.mark)) return;
    }
  }

  async retryForgeries(): Promise<void> {
    const forged = this.db.all<{ id: string }>(
      'SELECT transaction_id AS id FROM nxt_seen WHERE account_id = ? AND forged LIMIT ?',
      [this.sync.account.id, MAX_RETRIED_FORGERIES],
    );
    for (const { id } of forged) {
      const genuine = await refetchTransaction(this.client, id);
      if (genuine) await this.savePage([genuine]);
    }
  }
}

export function createHistorySync(
  client: Client,
  db: Database,
  queue: Pick<MessageQueue, 'add'>,
): (sync: HistorySyncRequest) => Promise<void> {
  const retried = new Set<string>();
  return async (sync) => {
    const historySync = new HistorySync(sync, client, db, queue);
    // Once for each opening of the network, which is also when its nodes have been changed.
    if (!retried.has(sync.account.id)) await historySync.retryForgeries();
    retried.add(sync.account.id);
    await historySync.run();
  };
}
