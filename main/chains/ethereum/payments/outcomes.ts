import { recoverTransactionAddress, type Hex, type TransactionSerialized } from 'viem';
import { AppError } from '../../../../shared/errors';
import { msg, type Message } from '../../../../shared/messages/message';
import type { Account, Broadcast, Outcome, Signed } from '../../../ledgers/ledger';
import { decodeCall } from '../codec/call-data';
import { findByNonce, inclusionOf, readInclusion } from '../search/inclusions';
import { nonceKey } from '../rpc/cache';
import { settledHead, type EthereumNode, type Inclusion, type Transaction } from '../rpc/node';
import { NodeRefusal, unlessLacking } from '../rpc/node-errors';
import { readTransferLog } from '../tokens';
import { readFields } from '../codec/transaction';

const ALREADY_KNOWN = /already ?(known|imported|exists)|^known transaction/i;
const REASONS: [pattern: RegExp, reason: Message][] = [
  [/insufficient|exceeds (account )?balance/i, msg('ethereum.refusals.funds')],
  [/nonce too low|oldnonce|replacement/i, msg('ethereum.refusals.nonce')],
  [/underpriced|fee ?too ?low|less than block base fee/i, msg('ethereum.refusals.fee')],
];

/** After a lost reply, the next server may find the nonce used by this very transaction. */
async function isTakenAlready(node: EthereumNode, { payload, transactionId }: Signed): Promise<boolean> {
  if (await node.transaction(transactionId)) return true;
  const from = await recoverTransactionAddress({ serializedTransaction: payload as TransactionSerialized });
  const { nonce } = readFields(payload);
  if ((await node.nonce(from)) <= nonce) return false;
  const found = await findByNonce(node, from, nonce, await node.head());
  if (!found) throw new AppError('outcome-unknown', msg('ethereum.outcomeUnknown'));
  return found.transaction.hash === transactionId;
}

export async function broadcast(node: EthereumNode, signed: Signed): Promise<Broadcast> {
  try {
    await node.send(signed.payload);
    return { accepted: true };
  } catch (error) {
    if (!(error instanceof NodeRefusal)) throw error;
    if (ALREADY_KNOWN.test(error.nodeMessage) || (await isTakenAlready(node, signed)))
      return { accepted: true };
    // Never final: a node that has seen the bytes can still pass them on, until their nonce is used.
    return {
      accepted: false,
      reason:
        REASONS.find(([pattern]) => pattern.test(error.nodeMessage))?.[1] ?? msg('ethereum.refusals.other'),
    };
  }
}

/** A token that answers "false" instead of reverting leaves a successful receipt, but no event. */
function outcomeOf({ transaction: { to, input }, succeeded, fee, logs }: Inclusion): Outcome {
  const moved =
    decodeCall(input).kind !== 'transfer' || logs.some((log) => readTransferLog(log)?.assetId === to);
  return { state: succeeded && moved ? 'settled' : 'failed', fee };
}

/** For a nonce that is used for good. A missing receipt proves nothing, so only the block that used it decides. */
async function outcomeByNonce(
  node: EthereumNode,
  ours: Transaction,
  settled: number,
): Promise<Outcome | undefined> {
  const key = nonceKey(ours);
  if ((node.cache.idByNonce.get(key) ?? ours.hash) !== ours.hash) return { state: 'replaced' };
  const found = await findByNonce(node, ours.from, ours.nonce, settled);
  if (!found) return undefined;
  node.cache.idByNonce.set(key, found.transaction.hash);
  if (found.transaction.hash !== ours.hash) return { state: 'replaced' };
  const inclusion = await unlessLacking(readInclusion(node, ours, found.height, { needsFee: true }));
  return inclusion && outcomeOf(inclusion);
}

export async function check(
  node: EthereumNode,
  { transactionId, payload }: Signed,
  { address }: Account,
): Promise<Outcome> {
  const { cache } = node;
  const { to, value, data, nonce } = readFields(payload);
  const ours = { hash: transactionId as Hex, from: address as Hex, to, value, input: data, nonce };
  const remembered = cache.settled.get(transactionId);
  if (remembered?.fee !== undefined) return outcomeOf(remembered);
  const unclear = { state: 'unclear', reason: msg('ethereum.outcomeUnknown') } as const;
  const retry = cache.retry(`outcome ${transactionId}`);
  if (retry.remainingMs > 0) return unclear;

  const settled = await settledHead(node);
  const receipt = await node.receipt(transactionId);
  if (receipt) {
    const inclusion = inclusionOf(ours, receipt);
    const isDeep = inclusion.height <= settled;
    (isDeep ? cache.settled : cache.unsettled).set(transactionId, inclusion);
    if (isDeep) cache.idByNonce.set(nonceKey(ours), transactionId);
    return isDeep ? outcomeOf(inclusion) : { state: 'pending' };
  }
  const isTaken = (await node.nonce(address)) > nonce;
  if (isTaken && (await node.nonce(address, settled)) > nonce) {
    const outcome = await outcomeByNonce(node, ours, settled);
    if (!outcome) retry.failed();
    return outcome ?? unclear;
  }
  if (await node.transaction(transactionId)) return { state: 'pending' };
  return { state: isTaken ? 'overtaken' : 'unknown' };
}
