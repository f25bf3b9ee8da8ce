import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { parseOrFail } from '../../../../shared/parse';
import { msg } from '../../../../shared/messages/message';
import type { NxtNetwork } from '../networks';
import { formatAddress } from './address';
import { readAppendices, readBody, writeAttachment } from './attachment-json';
import { fromHex, hash, idOf, toHex } from './bytes';
import { HashField, IdField, IntField, SignatureField, type Json } from './fields';
import { accountIdOf } from './keys';
import { kindOf, TYPES, type Transaction } from './transaction';
import { fullHashOf } from './transaction-bytes';

const UNCONFIRMED_HEIGHT = 2 ** 31 - 1;

const TransactionJson = z.object({
  type: IntField,
  subtype: IntField,
  version: z.literal(1),
  timestamp: IntField,
  deadline: IntField.max(0xffff),
  senderPublicKey: HashField,
  recipient: IdField.default('0'),
  amountNQT: IdField,
  feeNQT: IdField,
  referencedTransactionFullHash: HashField.optional(),
  signature: SignatureField.optional(),
  ecBlockHeight: IntField,
  ecBlockId: IdField,
  attachment: z.record(z.string(), z.unknown()).default({}),
});

export function readTransactionJson(value: unknown): Transaction {
  const json = parseOrFail(TransactionJson, value, {
    code: 'bad-transaction',
    problem: msg('nxt.error.malformedTransaction'),
  });
  const kind = kindOf(json.type, json.subtype);
  if (!kind) throw new AppError('bad-transaction', msg('nxt.error.unknownType'));
  return {
    body: readBody(kind, json.attachment),
    timestamp: json.timestamp,
    deadline: json.deadline,
    senderPublicKey: fromHex(json.senderPublicKey),
    // Tagged data has no recipient, and its signature would not cover one.
    recipient: json.type === TYPES.upload.type ? 0n : BigInt(json.recipient),
    amount: BigInt(json.amountNQT),
    fee: BigInt(json.feeNQT),
    referencedFullHash: json.referencedTransactionFullHash
      ? fromHex(json.referencedTransactionFullHash)
      : undefined,
    signature: json.signature ? fromHex(json.signature) : undefined,
    ecBlockHeight: json.ecBlockHeight,
    ecBlockId: BigInt(json.ecBlockId),
    ...readAppendices(json.attachment),
  };
}

/** The API names every account twice: `sender` and `senderRS`. */
export function accountFields(name: string, id: bigint, network: NxtNetwork): Json {
  return { [name]: String(id), [`${name}RS`]: formatAddress(id, network) };
}

export function identityFields(
  transaction: Transaction,
  network: NxtNetwork,
): { fullHash: string; transaction: string } {
  const fullHash = fullHashOf(transaction, network);
  return { fullHash: toHex(fullHash), transaction: String(idOf(fullHash)) };
}

/** As a node writes a transaction that is in no block. */
export function writeTransactionJson(transaction: Transaction, network: NxtNetwork): Json {
  const { body, recipient, referencedFullHash, signature, senderPublicKey } = transaction;
  return {
    type: TYPES[body.kind].type,
    subtype: TYPES[body.kind].subtype,
    version: 1,
    phased: false,
    timestamp: transaction.timestamp,
    deadline: transaction.deadline,
    senderPublicKey: toHex(senderPublicKey),
    ...accountFields('sender', accountIdOf(senderPublicKey), network),
    ...(recipient !== 0n && accountFields('recipient', recipient, network)),
    amountNQT: String(transaction.amount),
    feeNQT: String(transaction.fee),
    ...(referencedFullHash && { referencedTransactionFullHash: toHex(referencedFullHash) }),
    ...(signature && {
      signature: toHex(signature),
      signatureHash: toHex(hash(signature)),
      ...identityFields(transaction, network),
    }),
    ecBlockHeight: transaction.ecBlockHeight,
    ecBlockId: String(transaction.ecBlockId),
    attachment: writeAttachment(transaction),
    height: UNCONFIRMED_HEIGHT,
  };
}
