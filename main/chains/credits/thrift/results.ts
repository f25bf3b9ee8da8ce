import { base58 } from '@scure/base';
import { z } from 'zod';
import type { CreditsPool } from '../../../../shared/contract/credits';
import { AppError } from '../../../../shared/errors';
import { parseOrFail } from '../../../../shared/parse';
import { msg } from '../../../../shared/messages/message';
import { amountToUnits, commissionToUnits, ONE_COIN, unitsToCoins } from '../amounts';
import { badReply, NODE_PAGE_CAP } from '../limits';
import { MESSAGE_KIND, type ThriftReply } from './message';

const UNKNOWN_METHOD = 1n;
const STATUS = { success: 0n, notImplemented: 2n, inProgress: 4n };
const LATEST_DATE_MS = 8_640_000_000_000_000n;

const Bytes = z.instanceof(Buffer);
const Short = Bytes.refine((bytes) => bytes.length <= 64, 'too long');
const Hash = Short.transform((bytes) => bytes.toString('hex'));
const Address = Short.transform((bytes) => base58.encode(bytes));
const Count = z.bigint().min(0n).max(BigInt(Number.MAX_SAFE_INTEGER)).transform(Number);
const Time = z.bigint().min(0n).max(LATEST_DATE_MS).transform(Number);
const Amount = z
  .object({ 1: z.bigint(), 2: z.bigint().min(0n).lt(ONE_COIN) })
  .transform((amount) => amountToUnits(amount[1], amount[2]));

const Pool = z
  .object({
    1: Hash,
    2: Hash,
    3: Time,
    4: Count,
    5: Count,
    6: Address.optional(),
    7: Amount.optional(),
    8: z.array(Address).optional(),
  })
  .transform((pool): CreditsPool => ({
    sequence: pool[5],
    hash: pool[1],
    time: pool[3],
    previousHash: pool[2],
    transactionCount: pool[4],
    writer: pool[6] ?? null,
    totalFee: pool[7] === undefined ? null : unitsToCoins(pool[7]),
    confidants: pool[8] ?? null,
  }));

const Pools = z.array(Pool).max(NODE_PAGE_CAP);

/** Field 2, `result`, is false even on success. Before December 2018, field 3 was the list itself. */
export const PoolList = z
  .object({ 3: z.union([Count, Pools]), 4: Pools.default([]) })
  .transform(({ 3: third, 4: pools }) =>
    typeof third === 'number' ? { pools, chainLength: third } : { pools: third, chainLength: null },
  );

export const PoolInfo = z
  .object({ 2: z.boolean(), 3: Pool.optional() })
  .transform((info) => (info[2] ? info[3] : undefined));

const Transaction = z
  .object({
    1: z.object({ 1: Count, 2: Count }),
    2: z.object({
      2: Address,
      3: Address,
      4: Amount,
      9: z.object({ 1: z.bigint() }).optional(),
      10: Time.optional(),
      11: Bytes.optional(),
      12: z.bigint().optional(),
    }),
  })
  .transform(({ 1: id, 2: transaction }) => ({
    sequence: id[1],
    index: id[2],
    source: transaction[2],
    target: transaction[3],
    units: transaction[4],
    fee: transaction[9] && commissionToUnits(transaction[9][1]),
    time: transaction[10],
    // No longer a `Buffer` once it has come from a thread.
    data: transaction[11] as Uint8Array | undefined,
    type: transaction[12] === undefined ? undefined : Number(transaction[12]),
  }));

/** Counted first: reading thousands of transactions only to refuse them would stall the core. */
const Transactions = z.array(z.unknown()).max(NODE_PAGE_CAP).pipe(z.array(Transaction));

export const PoolTransactions = z.object({ 2: Transactions.default([]) }).transform((result) => result[2]);

export const WalletBalance = z
  .object({ 2: Amount, 3: z.object({ 1: Amount, 2: Amount }).optional() })
  .transform(({ 2: units, 3: delegated }) => ({
    units,
    delegatedIn: delegated?.[1],
    delegatedOut: delegated?.[2],
  }));

export const SyncState = z.object({ 3: Count }).transform((state) => ({ lastBlock: state[3] }));

export const RESULTS = {
  PoolListGet: PoolList,
  PoolListGetStable: PoolList,
  PoolInfoGet: PoolInfo,
  PoolTransactionsGet: PoolTransactions,
  WalletBalanceGet: WalletBalance,
  SyncStateGet: SyncState,
};
export type Method = keyof typeof RESULTS;
export type Result<Name extends Method> = z.output<(typeof RESULTS)[Name]>;

const Status = z.object({ 0: z.object({ 1: z.object({ 1: z.bigint() }) }) });

const lacks = (method: string): AppError =>
  new AppError('not-supported', msg('credits.error.methodMissing', { method }));

/** The result of `method`, or the node's refusal in our own words. */
export function readResult<Schema extends z.ZodType>(
  reply: ThriftReply,
  method: string,
  schema: Schema,
): z.output<Schema> {
  if (reply.method !== method) throw badReply(msg('credits.badReply.otherQuestion'));
  if (reply.kind === MESSAGE_KIND.exception) {
    if (reply.body[2] === UNKNOWN_METHOD) throw lacks(method);
    throw new AppError('node-error', msg('credits.error.nodeFailed', { method }));
  }
  const status = Status.safeParse(reply.body).data?.[0][1][1];
  if (reply.kind !== MESSAGE_KIND.reply || status === undefined)
    throw badReply(msg('credits.badReply.noResult'));
  if (status === STATUS.notImplemented) throw lacks(method);
  if (status === STATUS.inProgress) throw new AppError('node-busy', msg('credits.error.nodeBusy'));
  if (status !== STATUS.success)
    throw new AppError('node-refused', msg('credits.error.nodeRefused', { method }));
  return parseOrFail(schema, reply.body[0], {
    code: 'bad-reply',
    problem: msg('credits.error.badReplyField', { method }),
  });
}
