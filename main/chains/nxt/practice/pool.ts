import { rejection } from '../api/api-error';
import { writePrunableJson } from '../codec/attachment-json';
import { idOf, sameBytes, toHex } from '../codec/bytes';
import { accountIdOf } from '../codec/keys';
import { canExtend, findFault } from '../codec/rules';
import {
  expiryOf,
  hasPrunedMessage,
  TYPES,
  uploadOf,
  type Body,
  type Transaction,
} from '../codec/transaction';
import { encodeTransaction, isSignedBySender } from '../codec/transaction-bytes';
import { identityFields } from '../codec/transaction-json';
import type { ChainStore } from './store';

// Clients tell refusals apart by certain words, so the reasons below keep a real node's.
const MAX_SECONDS_AHEAD = 15;
const MAX_WAITING = 2000;

function checkExtension(store: ChainStore, { uploadId, content }: Extract<Body, { kind: 'extend' }>): void {
  const row = store.confirmedRow(uploadId);
  const upload = row && store.read(row).body;
  if (!row || upload?.kind !== 'upload') throw rejection(`No such tagged data upload ${uploadId}`);
  // As on a real node, the data may be left out only while it is held beyond the present.
  if (!content && (!upload.content || row.kept_from <= store.now()))
    throw rejection('Data has been pruned prematurely');
  if (content && !sameBytes(uploadOf(content).hash, upload.hash))
    throw rejection('That is not the uploaded data');
  if (!canExtend(row.kept_from, store.now(), store.network)) throw rejection('Data already extended');
}

function checkContent(store: ChainStore, transaction: Transaction): void {
  const { body } = transaction;
  const fault = findFault(transaction, store.network);
  if (fault) throw rejection(fault.reason);
  if (hasPrunedMessage(transaction) || (body.kind === 'upload' && !body.content))
    throw rejection('Content has been pruned prematurely');
  if (body.kind === 'extend') checkExtension(store, body);
}

function checkAgainstChain(store: ChainStore, transaction: Transaction): void {
  const { timestamp, ecBlockId, ecBlockHeight, senderPublicKey, amount, fee } = transaction;
  if (timestamp > store.now() + MAX_SECONDS_AHEAD || expiryOf(transaction) < store.now())
    throw rejection('Invalid transaction timestamp');
  if (ecBlockId !== 0n && store.blockAt(ecBlockHeight)?.id !== String(ecBlockId))
    throw rejection('ecBlockHeight and ecBlockId name no block of this chain');
  const sender = accountIdOf(senderPublicKey);
  const account = store.account(sender);
  if (!account) throw rejection(`Account ${sender} does not exist yet`);
  if (account.publicKey && account.publicKey !== toHex(senderPublicKey))
    throw rejection('That account has another key');
  if (store.spendable(sender) < amount + fee) throw rejection('Insufficient balance');
  const waiting = store.db.get<{ count: number }>(
    'SELECT count(*) AS count FROM transactions WHERE height IS NULL',
  );
  if (waiting && waiting.count >= MAX_WAITING) throw rejection('Too many transactions are waiting');
}

export function checkSigned(store: ChainStore, transaction: Transaction): void {
  if (!transaction.signature) throw rejection('The transaction is not signed');
  if (transaction.deadline < 1) throw rejection('The deadline is zero');
  // A real node puts the minimum in place of a zero fee, and then finds the signature wrong.
  if (transaction.fee === 0n || !isSignedBySender(transaction, store.network))
    throw rejection('Transaction signature verification failed');
}

/** Takes a transaction into the pool, or says why not. One that is known already changes nothing. */
export function admit(store: ChainStore, transaction: Transaction): void {
  checkSigned(store, transaction);
  const { network } = store;
  const { fullHash, transaction: id } = identityFields(transaction, network);
  if (store.row(id)) return;
  checkContent(store, transaction);
  checkAgainstChain(store, transaction);
  const { body, referencedFullHash } = transaction;
  const content = writePrunableJson(transaction);
  store.db.run(
    `INSERT INTO transactions (id, full_hash, type, subtype, sender, recipient, spent, referenced_id, upload_id,
      permanent_message, prunable_message, bytes, kept_from, content) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    [
      id,
      fullHash,
      TYPES[body.kind].type,
      TYPES[body.kind].subtype,
      String(accountIdOf(transaction.senderPublicKey)),
      String(transaction.recipient),
      String(transaction.amount + transaction.fee),
      referencedFullHash ? String(idOf(referencedFullHash)) : null,
      body.kind === 'extend' ? String(body.uploadId) : null,
      Boolean(transaction.message ?? transaction.encrypted ?? transaction.toSelf),
      Boolean(transaction.prunablePlain ?? transaction.prunableEncrypted),
      encodeTransaction(transaction, network),
      transaction.timestamp,
      content ? JSON.stringify(content) : null,
    ],
  );
}
