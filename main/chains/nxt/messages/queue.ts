import { z } from 'zod';
import type { Database } from '../../../storage/database';
import { pace } from '../../../support/pace';
import { ReportedTransaction } from '../codec/check-transaction';

/** A row can hold 90 kB of JSON, which SQLite parses to find its date. */
const ROWS_AT_ONCE = 20;

const QueuedMessage = z.object({
  networkId: z.string(),
  /** The wallet's own side of the conversation. */
  address: z.string(),
  reported: ReportedTransaction,
  verdict: z.enum(['verified', 'unknown', 'forged']),
  /** Here `delivered` means only that the message is in a block. */
  delivery: z.enum(['waiting', 'sent', 'delivered', 'failed']),
  quiet: z.boolean(),
});
export type QueuedMessage = z.infer<typeof QueuedMessage>;
export type Delivery = QueuedMessage['delivery'];

/** Messages on their way from the ledger to the inbox. They wait here, on disk, while the wallet is locked. */
export interface MessageQueue {
  add(message: QueuedMessage): void;
  isEmpty(): boolean;
  /** Oldest message first. */
  ids(): Promise<number[]>;
  /** Undefined also for a row that cannot be read, which stays where it is. */
  get(id: number): QueuedMessage | undefined;
  remove(id: number): void;
}

export function createMessageQueue(db: Database, onAdded: () => void): MessageQueue {
  return {
    add({ networkId, address, reported, verdict, delivery, quiet }) {
      // The first genuine copy stays, since a later one may have been pruned.
      db.run(
        `INSERT INTO nxt_arrivals (network_id, address, transaction_id, verdict, json, delivery, quiet) VALUES (?, ?, ?, ?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET delivery = excluded.delivery,
           json = iif(verdict = 'verified', json, excluded.json), verdict = iif(verdict = 'verified', verdict, excluded.verdict)`,
        [networkId, address, reported.transaction, verdict, JSON.stringify(reported), delivery, quiet],
      );
      onAdded();
    },
    isEmpty: () => !db.get('SELECT 1 FROM nxt_arrivals LIMIT 1'),
    async ids() {
      const dated: { id: number; timestamp: number }[] = [];
      for (;;) {
        const rows = db.all<(typeof dated)[number]>(
          `SELECT id, iif(json_valid(json), json ->> 'timestamp', 0) AS timestamp
           FROM nxt_arrivals WHERE id > ? ORDER BY id LIMIT ?`,
          [dated.at(-1)?.id ?? 0, ROWS_AT_ONCE],
        );
        dated.push(...rows);
        // A node lists the newest first, so within one second the later row is the older message.
        if (rows.length < ROWS_AT_ONCE)
          return dated.sort((a, b) => a.timestamp - b.timestamp || b.id - a.id).map(({ id }) => id);
        await pace();
      }
    },
    get(id) {
      const row = db.get<{ json: string; quiet: number }>(
        'SELECT network_id AS networkId, address, verdict, json, delivery, quiet FROM nxt_arrivals WHERE id = ? AND json_valid(json)',
        [id],
      );
      if (!row) return undefined;
      const reported: unknown = JSON.parse(row.json);
      return QueuedMessage.safeParse({ ...row, reported, quiet: row.quiet === 1 }).data;
    },
    remove: (id) => void db.run('DELETE FROM nxt_arrivals WHERE id = ?', [id]),
  };
}
