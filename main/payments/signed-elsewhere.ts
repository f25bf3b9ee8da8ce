import type { Context } from '../context';
import type { Ledgers } from '../ledgers/feature';
import type { Signed } from '../ledgers/ledger';
import { ledgerTimeOf } from '../ledgers/ledger-clock';
import type { Wallet } from '../wallet/wallet';
import type { IncomingCheck } from './incoming';
import type { ExpectedPayment, PaymentPath, Since } from './payments';

const MAX_EXPLAINED = 50;

/** A cancellation that worked is on the ledger, though its payment counts as replaced. */
const OWN = `SELECT payment_attempts.transaction_id AS transactionId, payload,
    state IN ('settled', 'failed') AND payment_attempts.transaction_id = payments.transaction_id AS included
  FROM payments JOIN payment_attempts ON payment_id = payments.id
  WHERE account_id = ? AND (state NOT IN ('replaced', 'expired') OR cancelling)`;

interface Uses {
  ledgers: Pick<Ledgers, 'open'>;
  wallet: Pick<Wallet, 'accounts' | 'onLedger'>;
  incoming: Pick<IncomingCheck, 'isAsExpected'>;
}

/** Whether another copy of this wallet has used any of its accounts on that network. `explained` is newest first. */
export function createSpendingCheck(
  { db, scheduler }: Pick<Context, 'db' | 'scheduler'>,
  { ledgers, wallet, incoming }: Uses,
): PaymentPath['wasSignedElsewhere'] {
  /** What a transaction was for is an asker's word, which must not be able to silence a warning. */
  async function checkExplained(explained: ExpectedPayment[]): Promise<string[]> {
    const isOwn = 'SELECT 1 FROM payment_attempts WHERE transaction_id = ?';
    const others = explained.filter(({ transactionId }) => !db.get(isOwn, [transactionId]));
    const proven: string[] = [];
    for (const expected of others.slice(0, MAX_EXPLAINED))
      if (await incoming.isAsExpected(expected)) proven.push(expected.transactionId);
    return proven;
  }

  return async function wasSignedElsewhere(
    networkId: string,
    { height, moment }: Since,
    explained: ExpectedPayment[],
  ): Promise<boolean> {
    const ledger = await wallet.onLedger(networkId);
    const since = { height, time: height === undefined ? await ledgerTimeOf(ledgers, networkId, moment) : 0 };
    let proven: string[] | undefined;
    // The other copy may have paid from an account that it added itself.
    await wallet.accounts.discover(networkId, ledger);
    for (const account of await wallet.accounts.list(networkId)) {
      if (account.key === null) continue;
      scheduler.closing.throwIfAborted();
      const own = db
        .all<Signed & { included: number }>(OWN, [account.id])
        .map((row) => ({ ...row, included: row.included === 1 }));
      const query = { account, own, since, cursor: wallet.accounts.seen(account.id).cursor };
      if (!(await ledger.signedElsewhere({ ...query, explained: [] }))) continue;
      proven ??= await checkExplained(explained);
      if (proven.length === 0 || (await ledger.signedElsewhere({ ...query, explained: proven }))) return true;
    }
    return false;
  };
}
