import { mapPaced } from '../../../support/pace';
import { ApiError } from '../api/api-error';
import { encryptedFrom, plainFrom } from '../api/create';
import { missing, type Params } from '../api/params';
import { decryptToApiString, prunableMessageBytes, readMessageReply } from '../api/read-message';
import { writePrunableJson } from '../codec/attachment-json';
import { sameBytes, toApiString, toHex } from '../codec/bytes';
import type { Json } from '../codec/fields';
import { hasPrunedMessage, prunableEncrypted, prunablePlain, type Transaction } from '../codec/transaction';
import { accountFields } from '../codec/transaction-json';
import { confirmedOrFail, Download, noPeerHasIt, type Routes } from './route';
import { NEWEST_FIRST, type ChainStore, type TransactionRow } from './store';

const sharedKeyOf = (params: Params): Uint8Array | undefined =>
  params.has('sharedKey') ? params.bytes('sharedKey', 32) : undefined;

function readOrRetrieve(params: Params, store: ChainStore, row: TransactionRow): Transaction {
  const transaction = store.read(row);
  if (params.flag('retrieve') && hasPrunedMessage(transaction)) throw noPeerHasIt();
  return transaction;
}

function prunableMessageJson(params: Params, store: ChainStore, row: TransactionRow): Json {
  const transaction = readOrRetrieve(params, store, row);
  const [plain, encrypted] = [transaction.prunablePlain?.content, transaction.prunableEncrypted?.content];
  const key = sharedKeyOf(params);
  if (!plain && !encrypted) return {};
  return {
    transaction: row.id,
    transactionTimestamp: transaction.timestamp,
    blockTimestamp: row.block_time,
    ...accountFields('sender', BigInt(row.sender), store.network),
    ...(transaction.recipient !== 0n && accountFields('recipient', transaction.recipient, store.network)),
    ...(!(plain && encrypted) && { isText: (plain ?? encrypted)?.isText }),
    ...(plain && { message: toApiString(plain.bytes, plain.isText), messageIsText: plain.isText }),
    ...(encrypted && {
      encryptedMessage: { data: toHex(encrypted.data), nonce: toHex(encrypted.nonce) },
      encryptedMessageIsText: encrypted.isText,
      isCompressed: encrypted.isCompressed,
      decryptedMessage: key && decryptToApiString(encrypted, key),
    }),
  };
}

async function list(params: Params, store: ChainStore, parties: (string | null)[]): Promise<Json> {
  const rows = store.rows(
    `WHERE prunable_message AND content IS NOT NULL AND block_time >= ?3
      AND ((sender = coalesce(?1, sender) AND recipient = coalesce(?2, recipient)) OR (recipient = ?1 AND sender = coalesce(?2, sender)))
      ${NEWEST_FIRST} LIMIT ?4 OFFSET ?5`,
    [...parties, params.integerOr('timestamp', 0), ...params.page()],
  );
  return { prunableMessages: await mapPaced(rows, (row) => prunableMessageJson(params, store, row)) };
}

function needsPassphrase(): never {
  throw missing('secretPhrase');
}

export const messageRoutes: Routes = {
  // A passphrase is refused before any route, so these four can only ever be done by the client.
  signTransaction: needsPassphrase,
  encryptTo: needsPassphrase,
  decryptFrom: needsPassphrase,
  getSharedKey: needsPassphrase,

  readMessage: (params, store) =>
    readMessageReply(readOrRetrieve(params, store, confirmedOrFail(params, store)), {
      shared: sharedKeyOf(params),
    }),

  getPrunableMessage(params, store) {
    const row = store.confirmedRow(params.id('transaction'));
    return row ? prunableMessageJson(params, store, row) : {};
  },

  getAllPrunableMessages: (params, store) => list(params, store, [null, null]),

  getPrunableMessages: (params, store) =>
    list(params, store, [
      String(params.account('account')),
      params.has('otherAccount') ? String(params.account('otherAccount')) : null,
    ]),

  downloadPrunableMessage(params, store) {
    const id = params.id('transaction');
    const row = store.confirmedRow(id);
    const bytes = prunableMessageBytes(row && readOrRetrieve(params, store, row), sharedKeyOf(params));
    return new Download(
      bytes,
      'text/plain;charset=utf-8',
      `${params.flag('save') ? 'attachment' : 'inline'}; filename=${id}`,
    );
  },

  verifyPrunableMessage(params, store) {
    const transaction = store.read(confirmedOrFail(params, store));
    const encrypted = encryptedFrom(params, 'encrypted');
    const part =
      params.oneOf('message', 'encryptedMessageData') === 'message' ? 'prunablePlain' : 'prunableEncrypted';
    const given = encrypted ? prunableEncrypted(encrypted) : prunablePlain(plainFrom(params, 'message'));
    const signed = transaction[part];
    if (!signed) throw new ApiError('no-message', 'The transaction has no such prunable message');
    if (!sameBytes(signed.hash, given.hash)) throw new ApiError('hash-mismatch', 'The hashes differ');
    const others = {
      prunablePlain: undefined,
      prunableEncrypted: undefined,
      body: { kind: 'message' },
    } as const;
    return { ...writePrunableJson({ ...transaction, ...others, [part]: signed }), verify: true };
  },
};
