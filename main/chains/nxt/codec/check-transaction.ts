import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import type { NxtNetwork } from '../networks';
import { HashField, IdField, IntField } from './fields';
import { accountIdOf } from './keys';
import { kindOf, type Transaction } from './transaction';
import { isSignedBySender } from './transaction-bytes';
import { identityFields, readTransactionJson } from './transaction-json';

/** What a node says of a transaction of any type. Its place in a block is only ever the node's word. */
export const ReportedTransaction = z.looseObject({
  transaction: IdField,
  fullHash: HashField,
  type: IntField,
  subtype: IntField,
  version: IntField,
  timestamp: IntField,
  deadline: IntField,
  sender: IdField,
  recipient: IdField.optional(),
  amountNQT: IdField,
  feeNQT: IdField,
  phased: z.boolean().optional(),
  /** With `includePhasingResult`, once a phased transaction has been carried out or turned down. */
  approved: z.boolean().optional(),
  executionHeight: IntField.optional(),
  height: IntField,
  block: IdField.optional(),
  blockTimestamp: IntField.optional(),
  transactionIndex: IntField.optional(),
  confirmations: IntField.optional(),
});
export type ReportedTransaction = z.infer<typeof ReportedTransaction>;

export type Verification =
  | { verdict: 'verified'; transaction: Transaction }
  /** `unknown`: of a kind that cannot be rebuilt here. `forged`: not what its sender signed. */
  | { verdict: 'unknown' | 'forged'; transaction?: undefined };

function isGenuine(transaction: Transaction, reported: ReportedTransaction, network: NxtNetwork): boolean {
  const identity = identityFields(transaction, network);
  return (
    identity.fullHash === reported.fullHash &&
    identity.transaction === reported.transaction &&
    String(accountIdOf(transaction.senderPublicKey)) === reported.sender &&
    String(transaction.recipient) === (reported.recipient ?? '0') &&
    isSignedBySender(transaction, network)
  );
}

/** Rebuilds the signed bytes from the node's JSON. That proves author and content, not inclusion. */
export function checkTransaction(reported: ReportedTransaction, network: NxtNetwork): Verification {
  if (reported.version !== 1 || reported.phased || !kindOf(reported.type, reported.subtype))
    return { verdict: 'unknown' };
  try {
    const transaction = readTransactionJson(reported);
    if (isGenuine(transaction, reported, network)) return { verdict: 'verified', transaction };
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
  }
  // An honest node writes U+FFFD for text that was not UTF-8, and the signed bytes are then lost.
  return { verdict: JSON.stringify(reported.attachment ?? '').includes('\uFFFD') ? 'unknown' : 'forged' };
}
