import { mapPaced } from '../../../support/pace';
import { ApiError } from '../api/api-error';
import type { Params } from '../api/params';
import type { Json } from '../codec/fields';
import { withoutPrunable, type Transaction } from '../codec/transaction';
import { writeTransactionJson } from '../codec/transaction-json';
import type { ChainStore, TransactionRow } from './store';

export class Download {
  constructor(
    readonly bytes: Uint8Array,
    readonly contentType: string,
    readonly disposition: string,
  ) {}
}

export type Answer = Json | Download;

/** A route that lists rows selects them at once, and then writes them out in slices: a page can be megabytes. */
export type Routes = Record<string, (params: Params, store: ChainStore) => Answer | Promise<Answer>>;

export const unknown = (what: string, fields?: Json): ApiError =>
  new ApiError('not-found', `Unknown ${what}`, fields);

export function confirmedOrFail(params: Params, store: ChainStore): TransactionRow {
  const row = store.confirmedRow(params.id('transaction'));
  if (!row) throw unknown('transaction');
  return row;
}

/** The node has no peers, so what it has pruned is gone. */
export const noPeerHasIt = (): ApiError => new ApiError('pruned', 'No peer has the pruned content');

/** Most calls leave out content that is past its minimum lifetime, even while it is held. */
export function readFresh(store: ChainStore, row: TransactionRow): Transaction {
  const transaction = store.read(row);
  return store.now() - transaction.timestamp < store.network.minLifetime
    ? transaction
    : withoutPrunable(transaction);
}

export function transactionsJson(
  store: ChainStore,
  rows: TransactionRow[],
  includeExpired = false,
): Promise<Json[]> {
  const top = store.tip().height;
  return mapPaced(rows, (row) => ({
    ...writeTransactionJson(includeExpired ? store.read(row) : readFresh(store, row), store.network),
    ...(row.height !== null && {
      height: row.height,
      block: row.block_id,
      blockTimestamp: row.block_time,
      transactionIndex: row.position,
      confirmations: top - row.height,
    }),
  }));
}
