import type { Signed } from '../ledgers/ledger';
import type { Books } from './books';
import { isBorneOut } from './incoming';
import { ledgerTimeOf } from '../ledgers/ledger-clock';
import type { ExpectedPayment, Since } from './payments';

const MAX_EXPLAINED = 50;

/** A cancellation that worked is on the ledger, though its payment counts as replaced. */
const OWN = `SELECT payment_attempts.transaction_id AS transactionId, payload,
    state IN ('settled', 'failed') AND payment_attempts.transaction_id = payments.transaction_id AS included
  FROM payments JOIN payment_attempts ON payment_id = payments.id
  WHERE account_id = ? AND (state NOT IN ('replaced', 'expired') OR cancelling)`;

/** What a transaction was for is an asker's word, which must not be able to silence a warning. */
async function checkExplained(books: Books, explained: ExpectedPayment[]): Promise<string[]> {
  const isOwn = 'SELECT 1 FROM payment_attempts WHERE transaction_id = ?';
  const others = explained.filter(({ transactionId }) => !books.context.db.get(isOwn, [transactionId]));
  const proven: string[] = [];
  for (const expected of others.slice(0, MAX_EXPLAINED))
    if (await isBorneOut(books, expected)) proven.push(expected.transactionId);
  return proven;
}

/** Whether another copy of this wallet has used any of its accounts on that network. `explained` is newest first. */
export async function wasSignedElsewhere(
  books: Books,
  networkId: string,
  { height, moment }: Since,
  explained: ExpectedPayment[],
): Promise<boolean> {
  const { db } = books.context;
  const wallet = await books.walletOf(networkId);
  const since = { height, time: height === undefined ? await ledgerTimeOf(books, networkId, moment) : 0 };
  let proven: string[] | undefined;
  // The other copy may have paid from an account that it added itself.
  await books.accounts.discover(networkId, wallet);
  for (const account of await books.accounts.list(networkId)) {
    if (account.key === null) continue;
    books.closing.throwIfAborted();
    const own = db
      .all<Signed & { included: number }>(OWN, [account.id])
      .map((row) => ({ ...row, included: row.included === 1 }));
    const query = { account, own, since, cursor: books.accounts.seen(account.id).cursor };
    if (!(await wallet.signedElsewhere({ ...query, explained: [] }))) continue;
    proven ??= await checkExplained(books, explained);
    if (proven.length === 0 || (await wallet.signedElsewhere({ ...query, explained: proven }))) return true;
  }
  return false;
}
