import { randomUUID } from 'node:crypto';
import type { Subject } from '../../shared/contract/stamps';
import type { Context } from '../context';
import type { Payment, PaymentPath } from '../payments/payments';
import { saveReceipts } from '../library/receipts';

/** Follows a stamp from its draft to its receipt. */
export interface StampOrders {
  /** Returns the key for the stamp's payment. */
  place(subject: Subject, sha256: string): string;
  /** Whether that transaction is a stamp of our own that is still on its way. */
  isUnderWay(transactionId: string): boolean;
}

interface StampOrder extends Subject {
  key: string;
  sha256: string;
  transaction: string | null;
}

const ORDERS = `SELECT payment_key AS key, subject_kind AS kind, subject_id AS id, sha256, transaction_id AS "transaction"
  FROM stamp_orders`;

export function createStampOrders(
  { db, events }: Pick<Context, 'db' | 'events'>,
  payments: Pick<PaymentPath, 'byKey' | 'onChange'>,
): StampOrders {
  const close = ({ key }: StampOrder): unknown =>
    db.run('DELETE FROM stamp_orders WHERE payment_key = ?', [key]);

  function follow(
    order: StampOrder,
    { networkId: network, transactionId: transaction, state }: Payment,
  ): void {
    const isUnderWay = state === 'signed' || state === 'sent';
    db.transaction(() => {
      // Speeding a stamp up gives it another transaction, and a failure leaves it with none.
      db.run('DELETE FROM stamp_receipts WHERE network = ? AND transaction_id = ?', [
        network,
        order.transaction,
      ]);
      db.run('UPDATE stamp_orders SET transaction_id = ? WHERE payment_key = ?', [transaction, order.key]);
      if (isUnderWay || state === 'settled')
        saveReceipts(db, order, [{ version: 1, network, transaction, sha256: order.sha256 }], { own: true });
      if (!isUnderWay) close(order);
    });
    events.emit('stamps.changed');
  }

  payments.onChange((payment) => {
    const order = db.get<StampOrder>(`${ORDERS} WHERE payment_key = ?`, [payment.key ?? '']);
    if (order) follow(order, payment);
  });
  // A crash may have swallowed a change, and no draft outlives its core.
  for (const order of db.all<StampOrder>(ORDERS)) {
    const payment = payments.byKey(order.key);
    if (payment) follow(order, payment);
    else close(order);
  }

  return {
    place({ kind, id }, sha256) {
      const key = `stamp:${randomUUID()}`;
      db.run('INSERT INTO stamp_orders VALUES (?, ?, ?, ?, NULL)', [key, kind, id, sha256]);
      return key;
    },
    isUnderWay: (transactionId) =>
      db.get(`${ORDERS} WHERE transaction_id = ?`, [transactionId]) !== undefined,
  };
}
