import { withPrunableJson } from '../codec/attachment-json';
import { fromHex, hash, toHex } from '../codec/bytes';
import type { Json } from '../codec/fields';
import { findFault } from '../codec/rules';
import type { Transaction } from '../codec/transaction';
import { decodeTransaction, encodeUnsigned, isSignedBySender } from '../codec/transaction-bytes';
import { readTransactionJson, writeTransactionJson } from '../codec/transaction-json';
import { orRejection, rejection } from './api-error';
import type { Params } from './params';

/** The transaction that a call was given, as bytes or as JSON. */
export function givenTransaction(params: Params, prefix: 'transaction' | 'unsignedTransaction'): Transaction {
  const name = params.oneOf(`${prefix}Bytes`, `${prefix}JSON`);
  return orRejection(() => {
    if (name.endsWith('JSON')) return readTransactionJson(params.json(name));
    const transaction = decodeTransaction(fromHex(params.text(name)), params.network);
    const beside = 'prunableAttachmentJSON';
    return params.has(beside) ? withPrunableJson(transaction, params.json(beside)) : transaction;
  });
}

export function parseTransaction(params: Params): Json & { verify: boolean } {
  const { network } = params;
  const transaction = givenTransaction(params, 'transaction');
  const reply = {
    ...writeTransactionJson(transaction, network),
    verify: isSignedBySender(transaction, network),
  };
  const fault = params.flag('validate', true) ? findFault(transaction, network) : undefined;
  return fault ? { ...rejection(fault.reason).reply, ...reply, validate: false } : reply;
}

export function calculateFullHash(params: Params): { fullHash: string } {
  const signatureHash = params.bytes('signatureHash', 32);
  // Bytes are hashed as they are, so this also serves types that cannot be decoded here.
  const unsigned = params.has('unsignedTransactionJSON')
    ? encodeUnsigned(givenTransaction(params, 'unsignedTransaction'), params.network)
    : params.bytes('unsignedTransactionBytes');
  return { fullHash: toHex(hash(unsigned, signatureHash)) };
}
