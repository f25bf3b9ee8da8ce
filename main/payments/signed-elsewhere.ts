import type { Signed } from '../ledgers/ledger';
import type { Books } from './books';
import { ledgerTimeOf } from './ledger-clock';
import type { Since } from './payments';

const MAX_EXPLAINED = 50;

/** A cancellation that worked is on the ledger, though its payment counts as replaced. */
const OWN = `SELECT payment_attempts.transaction_id AS transactionId, payload,
    state IN ('settled', 'failed') AND payment_attempts.transaction_id = payments.transaction_id AS included
  FROM payments JOIN payment_attempts ON payment_id = payments.id
  WHERE account_id = ? AND (state NOT IN ('replaced', 'expired') OR cancelling)`;

/** Whether another copy of this wallet has used any of its accounts on that network. `explained` is newest first. */
export async function wasSignedElsewhere(
  books: Books,
  networkId: string,
  { height, moment }: Since,
  explained: string[],
): Promise<boolean> {
  const { db } = books.context;
  const wallet = await books.walletOf(networkId);
  const since = { height, time: height === undefined ? await ledgerTimeOf(books, networkId, moment) : 0 };
  // The other copy may have paid from an account that it added itself.
  await books.accounts.discover(networkId, wallet);
  for (const account of await books.accounts.list(networkId)) {
    if (account.key === null) continue;
    books.closing.throwIfAborted();
    const own = db
      .all<Signed & { included: number }>(OWN, [account.id])
      .map((row) => ({ ...row, included: row.included === 1 }));
    const ownIds = new Set(own.map(({ transactionId }) => transactionId));
    const others = explained.filter((id) => !ownIds.has(id)).slice(0, MAX_EXPLAINED);
    const { cursor } = books.accounts.seen(account.id);
    if (await wallet.signedElsewhere?.({ account, own, explained: others, since, cursor })) return true;
  }
  return false;
}
