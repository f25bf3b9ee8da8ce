import { fromApiString, toHex } from '../codec/bytes';
import { minimumFee } from '../codec/fees';
import type { Json } from '../codec/fields';
import { findFault, MAX_DEADLINE } from '../codec/rules';
import {
  prunableEncrypted,
  prunablePlain,
  type Appendices,
  type EncryptedMessage,
  type PlainMessage,
  type TaggedData,
  type Transaction,
} from '../codec/transaction';
import { encodeUnsigned } from '../codec/transaction-bytes';
import { writeTransactionJson } from '../codec/transaction-json';
import { orRejection, rejection } from './api-error';
import { incorrect, type Params } from './params';

export function plainFrom(params: Params, name: string): PlainMessage {
  const isText = params.flag(`${name}IsText`, true);
  return { bytes: orRejection(() => fromApiString(params.text(name), isText)), isText };
}

/** The API's names for the two encrypted appendices, before and after encryption. */
export const ENCRYPTED_NAMES = {
  encrypted: { plain: 'messageToEncrypt', sealed: 'encryptedMessage', compress: 'compressMessageToEncrypt' },
  toSelf: {
    plain: 'messageToEncryptToSelf',
    sealed: 'encryptToSelfMessage',
    compress: 'compressMessageToEncryptToSelf',
  },
};

export function encryptedFrom(
  params: Params,
  part: keyof typeof ENCRYPTED_NAMES,
): EncryptedMessage | undefined {
  const { plain, sealed, compress } = ENCRYPTED_NAMES[part];
  if (!params.has(`${sealed}Data`)) return undefined;
  return {
    data: params.bytes(`${sealed}Data`),
    nonce: params.bytes(`${sealed}Nonce`, 32),
    isText: params.flag(`${plain}IsText`, true),
    isCompressed: params.flag(compress, true),
  };
}

/** Exactly as given: nothing is trimmed or guessed. */
export function taggedDataFrom(params: Params): TaggedData {
  if (!params.has('data')) throw incorrect('data', 'is empty');
  const label = (name: string): string => params.optional(name) ?? '';
  const isText = params.flag('isText', true);
  return {
    name: params.text('name'),
    description: label('description'),
    tags: label('tags'),
    type: label('type'),
    channel: label('channel'),
    isText,
    filename: label('filename'),
    data: orRejection(() => fromApiString(params.text('data'), isText)),
  };
}

export type GivenFields = Pick<
  Transaction,
  'body' | 'timestamp' | 'senderPublicKey' | 'ecBlockHeight' | 'ecBlockId'
> &
  Pick<Appendices, 'encrypted' | 'toSelf'>;

function appendicesFrom(params: Params, given: GivenFields): Appendices {
  const message = params.has('message') ? plainFrom(params, 'message') : undefined;
  const encrypted = given.encrypted ?? encryptedFrom(params, 'encrypted');
  return {
    ...(message && params.flag('messageIsPrunable')
      ? { prunablePlain: prunablePlain(message) }
      : { message }),
    ...(encrypted && params.flag('encryptedMessageIsPrunable')
      ? { encrypted: undefined, prunableEncrypted: prunableEncrypted(encrypted) }
      : { encrypted }),
    toSelf: given.toSelf ?? encryptedFrom(params, 'toSelf'),
    announcedKey: params.has('recipientPublicKey') ? params.bytes('recipientPublicKey', 32) : undefined,
  };
}

/** Builds what `sendMoney`, `sendMessage`, `uploadTaggedData` or `extendTaggedData` asks for. A fee of 0 means the minimum. */
export function transactionFrom(params: Params, given: GivenFields): Transaction {
  const { kind } = given.body;
  if (params.flag('phased')) throw incorrect('phased', 'is not supported');
  const addressed = kind === 'payment' || (kind === 'message' && params.has('recipient'));
  const reference = 'referencedTransactionFullHash';
  const transaction: Transaction = {
    ...given,
    ...appendicesFrom(params, given),
    recipient: addressed ? params.account('recipient') : 0n,
    amount: kind === 'payment' ? params.id('amountNQT') : 0n,
    fee: params.has('feeNQT') ? params.id('feeNQT') : 0n,
    deadline: params.has('deadline') ? params.integer('deadline', 1, MAX_DEADLINE) : 1440,
    referencedFullHash: params.has(reference) ? params.bytes(reference, 32) : undefined,
  };
  if (kind === 'payment' && transaction.amount === 0n) throw incorrect('amountNQT');
  return { ...transaction, fee: transaction.fee || minimumFee(transaction, params.network) };
}

/** The reply of a create call, which fails with the same fields if no node would take the transaction. */
export function createReply(transaction: Transaction, { network }: Params): Json {
  const reply = {
    transactionJSON: writeTransactionJson(transaction, network),
    unsignedTransactionBytes: toHex(encodeUnsigned(transaction, network)),
    broadcasted: false,
  };
  const fault = findFault(transaction, network);
  if (fault) throw rejection(fault.reason, reply);
  return reply;
}
