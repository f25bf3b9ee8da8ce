import { AppError, errorCode } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import { fromHex } from '../codec/bytes';
import { checkTransaction, type Verification, type ReportedTransaction } from '../codec/check-transaction';
import { accountIdOf } from '../codec/keys';
import type { Transaction } from '../codec/transaction';
import type { NxtNetwork } from '../networks';
import type { Block, Pinned, WithOutcome } from './calls';
import type { Client } from './client';

export type CheckedTransaction = Verification & { reported: ReportedTransaction };

export const nodeLying = (reason: Text): AppError => new AppError('node-lying', reason);

/** For what a node may simply not have. */
export async function unlessAbsent<Result>(asking: Promise<Result>): Promise<Result | undefined> {
  try {
    return await asking;
  } catch (error) {
    if (errorCode(error) === 'not-found') return undefined;
    throw error;
  }
}

/** By id or full hash, from the first node that does not lie about it. */
export function fetchTransaction(
  client: Client,
  id: string,
  options?: Pinned & WithOutcome,
): Promise<CheckedTransaction | undefined> {
  const which = id.length === 64 ? { fullHash: id } : { transaction: id };
  return unlessAbsent(
    client.call('getTransaction', { ...which, ...options }, (reported) => {
      const checked = checkTransaction(reported, client.network);
      if (checked.verdict === 'forged' || ![reported.transaction, reported.fullHash].includes(id))
        throw nodeLying(msg('nxt.notGenuine.transaction'));
      return { ...checked, reported };
    }),
  );
}

/** The same transaction from a node that does not lie about it, if there is one. */
export function refetchTransaction(
  client: Client,
  id: string,
  options?: WithOutcome,
): Promise<CheckedTransaction | undefined> {
  return fetchTransaction(client, id, options).catch((error: unknown) => {
    if (error instanceof AppError) return undefined;
    throw error;
  });
}

export async function fetchGenuine(
  client: Client,
  id: string,
  pins?: Pinned,
): Promise<{ transaction: Transaction; reported: ReportedTransaction }> {
  const fetched = await fetchTransaction(client, id, pins);
  if (!fetched)
    throw new AppError('not-found', msg('nxt.error.noSuchTransaction', { network: client.network.name }));
  if (!fetched.transaction) throw new AppError('unverifiable', msg('nxt.error.cannotVerify'));
  return { transaction: fetched.transaction, reported: fetched.reported };
}

/** Undefined until the account has sent something, or its key was announced. */
export function fetchPublicKey(client: Client, account: bigint): Promise<Uint8Array | undefined> {
  return client.call('getAccountPublicKey', { account: String(account) }, ({ publicKey }) => {
    if (publicKey && accountIdOf(fromHex(publicKey)) !== account)
      throw nodeLying(msg('nxt.notGenuine.publicKey'));
    return publicKey ? fromHex(publicKey) : undefined;
  });
}

export function isSettled(
  { blockTimestamp, confirmations = -1, height, phased, executionHeight = Infinity }: ReportedTransaction,
  network: NxtNetwork,
): boolean {
  // A phased transaction is decided in a later block than its own.
  const wait = phased ? Math.max(executionHeight - height, 0) : 0;
  // The newest block counts as no confirmation.
  return blockTimestamp !== undefined && confirmations + 1 - wait >= network.settledDepth;
}

/** The newest block that is deep enough to stay, on a chain whose last block is at `height`. */
export function fetchSettledBlock(client: Client, height: number): Promise<Block> {
  return client.call('getBlock', { height: Math.max(0, height + 1 - client.network.settledDepth) });
}
