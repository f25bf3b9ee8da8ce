import { z } from 'zod';
import { withPrunableJson, writePrunableJson } from '../codec/attachment-json';
import { fromHex, toHex } from '../codec/bytes';
import type { Transaction } from '../codec/transaction';
import { decodeTransaction, encodeTransaction } from '../codec/transaction-bytes';
import type { NxtNetwork } from '../networks';

const Payload = z.object({
  version: z.literal(1),
  bytes: z.string(),
  prunable: z.record(z.string(), z.unknown()).default({}),
});

/** A transaction as the payment path keeps it, signed or not: its very bytes, and the content beside them. */
export function writePayload(transaction: Transaction, network: NxtNetwork): string {
  return JSON.stringify({
    version: 1,
    bytes: toHex(encodeTransaction(transaction, network)),
    prunable: writePrunableJson(transaction),
  });
}

export function readPayload(payload: string, network: NxtNetwork): Transaction {
  const { bytes, prunable } = Payload.parse(JSON.parse(payload));
  return withPrunableJson(decodeTransaction(fromHex(bytes), network), prunable);
}
