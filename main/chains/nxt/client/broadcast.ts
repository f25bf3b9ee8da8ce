import { msg } from '../../../../shared/messages/message';
import { writePrunableJson } from '../codec/attachment-json';
import { toHex } from '../codec/bytes';
import type { Transaction } from '../codec/transaction';
import { encodeTransaction } from '../codec/transaction-bytes';
import { identityFields, writeTransactionJson } from '../codec/transaction-json';
import type { NxtNetwork } from '../networks';
import type { Requests } from './calls';
import type { Client } from './client';
import { nodeLying } from './verified';

/** Jupiter allows longer encrypted messages than its byte parser reads. */
const MAX_ENCRYPTED_AS_BYTES = 1000;

export function broadcastParams(
  transaction: Transaction,
  network: NxtNetwork,
): Requests['broadcastTransaction'] {
  if (
    [transaction.encrypted, transaction.toSelf].some(
      (part) => part && part.data.length > MAX_ENCRYPTED_AS_BYTES,
    )
  )
    return { transactionJSON: JSON.stringify(writeTransactionJson(transaction, network)) };
  const prunable = writePrunableJson(transaction);
  const transactionBytes = toHex(encodeTransaction(transaction, network));
  return { transactionBytes, ...(prunable && { prunableAttachmentJSON: JSON.stringify(prunable) }) };
}

/** Sending the same transaction again succeeds, and pays once. */
export async function broadcast(client: Client, transaction: Transaction): Promise<void> {
  const { network } = client;
  await client.call('broadcastTransaction', broadcastParams(transaction, network), ({ fullHash }) => {
    if (fullHash !== identityFields(transaction, network).fullHash)
      throw nodeLying(msg('nxt.notGenuine.sentTransaction'));
  });
}
