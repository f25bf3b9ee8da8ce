import type { MessageView } from '../../../../shared/contract/inbox';
import type { Database } from '../../../storage/database';
import type { Verification, ReportedTransaction } from '../codec/check-transaction';

export type Delivery = NonNullable<MessageView['delivery']>;

export interface QueuedMessage {
  networkId: string;
  /** The wallet's own side of it. */
  address: string;
  reported: ReportedTransaction;
  verdict: Verification['verdict'];
  /** Here `delivered` means only that it is in a block. */
  delivery: Delivery;
  quiet: boolean;
}

/** Messages on their way from the ledger to the inbox. They wait here, on disk, while the wallet is locked. */
export interface MessageQueue {
  add(arrival: QueuedMessage): void;
  /** The ids of those that wait, oldest message first. */
  waiting(): number[];
  get(id: number): QueuedMessage | undefined;
  remove(id: number): void;
  /** Tells the listener that it is worth looking again. */
  announce(): void;
  listen(listener: () => void): void;
}

export function createMessageQueue(db: Database): MessageQueue {
  let listener: (() => void) | undefined;
  return {
    add({ networkId, address, reported, verdict, delivery, quiet }) {
      // The first genuine copy stays, since a later one may have been pruned.
      db.run(
        `INSERT INTO nxt_arrivals (network_id, address, transaction_id, verdict, json, delivery, quiet) VALUES (?, ?, ?, ?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET delivery = excluded.delivery,
           json = iif(verdict = 'verified', json, excluded.json), verdict = iif(verdict = 'verified', verdict, excluded.verdict)`,
        [networkId, address, reported.transaction, verdict, JSON.stringify(reported), delivery, quiet],
      );
      listener?.();
    },
    waiting: () =>
      db
        .all<{ id: number }>("SELECT id FROM nxt_arrivals ORDER BY json ->> 'timestamp', id DESC")
        .map(({ id }) => id),
    get(id) {
      const row = db.get<Omit<QueuedMessage, 'reported' | 'quiet'> & { json: string; quiet: number }>(
        'SELECT network_id AS networkId, address, verdict, json, delivery, quiet FROM nxt_arrivals WHERE id = ?',
        [id],
      );
      return row && { ...row, reported: JSON.parse(row.json) as ReportedTransaction, quiet: row.quiet === 1 };
    },
    remove: (id) => void db.run('DELETE FROM nxt_arrivals WHERE id = ?', [id]),
    announce: () => listener?.(),
    listen: (given) => (listener = given),
  };
}
