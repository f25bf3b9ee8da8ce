import type { PaymentState } from '../../shared/contract/payments';
import { AppError } from '../../shared/errors';
import { msg, type Text } from '../../shared/messages/message';
import type { Context } from '../context';
import type { Pending, Signed } from '../ledgers/ledger';
import { readStoredText, storeText } from '../storage/stored-text';
import type { WalletHistory, OwnPayment } from '../wallet/history/history';
import type { Payment } from './payments';

const PENDING = "state IN ('signed', 'sent')";
const SELECT = `SELECT id, key, network_id AS networkId, account_id AS accountId, state, transaction_id AS transactionId,
  problem, refused, cancelling, confirmed_at AS confirmedAt FROM payments`;

interface Row extends Omit<Payment, 'key' | 'problem' | 'cancelling'> {
  key: string | null;
  problem: string | null;
  refused: number;
  cancelling: number;
}

/** Signed bytes of a payment: the first, or a later one of which at most one can be included. */
export interface Attempt extends Signed {
  cancels: boolean;
}

export interface PaymentUpdate {
  state?: PaymentState;
  /** The attempt that the ledger took. */
  attempt?: Attempt;
  problem?: Text;
  refused?: boolean;
  fee?: bigint;
  /** When the payment was included, by the ledger. */
  time?: number;
}

/** Every method that changes a payment has it on disk, with its history rows, before it returns. */
export interface PaymentStore {
  get(paymentId: string): Payment;
  byKey: (key: string) => Payment | undefined;
  /** The payment that confirming this draft made or changed. */
  byDraft(draftId: string): Payment | undefined;
  /** Oldest first, which is the order in which a ledger can take them. */
  pending(): Payment[];
  /** What holds an account's nonces or inputs, but for one payment that is being replaced. */
  held: (accountId: string, except?: string) => Pending[];
  /** Newest first. */
  attempts(paymentId: string): Attempt[];
  create(payment: Omit<OwnPayment, 'transactionId'> & { key?: string }, signed: Signed): void;
  addAttempt(paymentId: string, draftId: string, attempt: Attempt): void;
  advance(paymentId: string, progress: PaymentUpdate): void;
  onChange: (listener: (payment: Payment) => void) => void;
}

export const isPending = ({ state }: Payment): boolean => state === 'signed' || state === 'sent';

function toPayment({ key, problem, cancelling, refused, ...row }: Row): Payment {
  return { ...row, key: key ?? undefined, problem: readStoredText(problem), cancelling: cancelling === 1 };
}

export function createPaymentStore(
  { db, events, log }: Pick<Context, 'db' | 'events' | 'log'>,
  history: Pick<WalletHistory, 'addOwn' | 'followOwn'>,
): PaymentStore {
  const listeners: ((payment: Payment) => void)[] = [];

  function rowOf(paymentId: string): Row {
    const row = db.get<Row>(`${SELECT} WHERE id = ?`, [paymentId]);
    if (row) return row;
    throw new AppError('unknown-payment', msg('payments.error.noSuchPayment'));
  }

  const find = (where: string, value: string): Payment | undefined =>
    db.all<Row>(`${SELECT} WHERE ${where}`, [value]).map(toPayment)[0];

  const attempts = (paymentId: string): Attempt[] =>
    db
      .all<Signed & { cancels: number }>(
        'SELECT transaction_id AS transactionId, payload, cancels FROM payment_attempts WHERE payment_id = ? ORDER BY position DESC',
        [paymentId],
      )
      .map((row) => ({ ...row, cancels: row.cancels === 1 }));

  function insertAttempt(
    paymentId: string,
    draftId: string,
    { transactionId, payload, cancels }: Attempt,
  ): void {
    // Signing is deterministic, so two drafts that are the same in every byte are one transaction.
    if (db.get('SELECT 1 FROM payment_attempts WHERE transaction_id = ?', [transactionId]))
      throw new AppError('same-transaction', msg('payments.error.samePayment'));
    db.run(
      'INSERT INTO payment_attempts (draft_id, payment_id, position, transaction_id, payload, cancels) VALUES (?, ?, ?, ?, ?, ?)',
      [draftId, paymentId, attempts(paymentId).length, transactionId, payload, cancels],
    );
  }

  function commit(paymentId: string, write: () => void): void {
    db.transaction(write);
    events.emit('payments.changed');
    events.emit('wallet.changed');
    const payment = toPayment(rowOf(paymentId));
    for (const listener of listeners) {
      try {
        listener(payment);
      } catch (error) {
        log.error('A listener of the payments failed', error);
      }
    }
  }

  return {
    get: (paymentId) => toPayment(rowOf(paymentId)),
    byKey: (key) => find('key = ?', key),
    byDraft: (draftId) => find('id = (SELECT payment_id FROM payment_attempts WHERE draft_id = ?)', draftId),
    pending: () => db.all<Row>(`${SELECT} WHERE ${PENDING} ORDER BY +confirmed_at`).map(toPayment),
    held: (accountId, except = '') =>
      db
        .all<Row>(`${SELECT} WHERE account_id = ? AND ${PENDING} AND id <> ?`, [accountId, except])
        .flatMap(({ id, refused }) =>
          attempts(id)
            .filter((attempt, _index, all) => attempt === (all.find(({ cancels }) => !cancels) ?? all[0]))
            .map(({ transactionId, payload }) => ({ transactionId, payload, refused: refused === 1 })),
        ),
    attempts,
    create({ key, ...payment }, signed) {
      const { id, account } = payment;
      commit(id, () => {
        db.run(
          "INSERT INTO payments (id, key, network_id, account_id, state, transaction_id, confirmed_at) VALUES (?, ?, ?, ?, 'signed', ?, ?)",
          [id, key ?? null, account.networkId, account.id, signed.transactionId, Date.now()],
        );
        insertAttempt(id, id, { ...signed, cancels: false });
        history.addOwn({ ...payment, transactionId: signed.transactionId });
      });
    },
    addAttempt: (paymentId, draftId, attempt) =>
      commit(paymentId, () => {
        insertAttempt(paymentId, draftId, attempt);
        const row = rowOf(paymentId);
        // A cancellation is not the payment, so whoever follows the payment is never told its id.
        const transactionId = attempt.cancels ? row.transactionId : attempt.transactionId;
        db.run(
          'UPDATE payments SET transaction_id = ?, cancelling = ?, problem = NULL, refused = 0 WHERE id = ?',
          [transactionId, attempt.cancels, paymentId],
        );
        history.followOwn(paymentId, { state: row.state, transactionId });
      }),
    advance(paymentId, { attempt, fee, time, ...progress }) {
      const row = rowOf(paymentId);
      const next = {
        state: progress.state ?? row.state,
        transactionId: attempt && !attempt.cancels ? attempt.transactionId : row.transactionId,
        problem: storeText(progress.problem),
        refused: Number(progress.refused ?? row.refused),
        cancelling: Number(attempt?.cancels ?? row.cancelling),
      };
      if (Object.entries(next).every(([name, value]) => row[name as keyof Row] === value)) return;
      commit(paymentId, () => {
        db.run(
          'UPDATE payments SET state = ?, transaction_id = ?, problem = ?, refused = ?, cancelling = ? WHERE id = ?',
          [...Object.values(next), paymentId],
        );
        history.followOwn(paymentId, { ...next, fee, time });
      });
    },
    onChange: (listener) => listeners.push(listener),
  };
}
