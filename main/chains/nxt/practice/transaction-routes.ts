import { ApiError } from '../api/api-error';
import { createReply, transactionFrom } from '../api/create';
import { calculateFullHash, givenTransaction, parseTransaction } from '../api/given-transaction';
import { incorrect, missing, type Params } from '../api/params';
import { writePrunableJson } from '../codec/attachment-json';
import { idOf, toHex } from '../codec/bytes';
import type { Json } from '../codec/fields';
import { accountIdOf } from '../codec/keys';
import { hasPrunedMessage, taggedDataOf, type Body, type Transaction } from '../codec/transaction';
import { encodeUnsigned, signTransaction } from '../codec/transaction-bytes';
import { identityFields } from '../codec/transaction-json';
import { referenceBlock } from './chain-routes';
import { bank } from './forge';
import { admit, checkSigned } from './pool';
import { confirmedOrFail, noPeerHasIt, readFresh, transactionsJson, unknown, type Routes } from './route';
import { NEWEST_FIRST, type ChainStore, type TransactionRow } from './store';

const FAUCET_AMOUNT = 1000n * 10n ** 8n;
let giftsMade = 0;

function anchor(store: ChainStore): Pick<Transaction, 'timestamp' | 'ecBlockHeight' | 'ecBlockId'> {
  const { height, id } = referenceBlock(store, store.now());
  return { timestamp: store.now(), ecBlockHeight: height, ecBlockId: BigInt(id) };
}

/** The unsigned transaction of a create call. This node signs for nobody. */
export function quote(params: Params, store: ChainStore, body: Body): Json {
  const senderPublicKey = params.bytes('publicKey', 32);
  const sender = accountIdOf(senderPublicKey);
  if (!store.account(sender)) throw unknown('account');
  if (params.has('messageToEncrypt') || params.has('messageToEncryptToSelf'))
    throw missing('encryptedMessageData');
  const transaction = transactionFrom(params, { body, senderPublicKey, ...anchor(store) });
  if (transaction.amount + transaction.fee > store.spendable(sender))
    throw new ApiError('conflict', 'Not enough funds');
  return createReply(transaction, params);
}

function findRow(params: Params, store: ChainStore): TransactionRow {
  const fullHash =
    params.has('transaction') || !params.has('fullHash') ? undefined : params.bytes('fullHash', 32);
  const row = fullHash ? store.confirmedRow(idOf(fullHash)) : store.row(params.id('transaction'));
  if (!row || (fullHash && row.full_hash !== toHex(fullHash))) throw unknown('transaction');
  return row;
}

async function wholeTransactionJson(store: ChainStore, row: TransactionRow): Promise<Json> {
  const [json] = await transactionsJson(store, [row], true);
  return { ...json };
}

function waitingFor(params: Params, store: ChainStore): TransactionRow[] {
  const accounts = params.accounts('account').map(String);
  return store
    .pool()
    .filter(
      (row) => accounts.length === 0 || accounts.includes(row.sender) || accounts.includes(row.recipient),
    );
}

async function history(params: Params, store: ChainStore): Promise<Json> {
  const account = String(params.account('account'));
  const top = store.tip().height;
  const depth = params.has('numberOfConfirmations') ? params.integer('numberOfConfirmations', 0, top) : 0;
  const includeExpired = params.flag('includeExpiredPrunable');
  const wanted = (name: string): number | null => (params.has(name) ? params.integer(name) : null);
  const [oldest] = store.blocks('WHERE timestamp >= ? ORDER BY timestamp LIMIT 1', [
    params.integerOr('timestamp', 0),
  ]);
  const matching = (side: 'sender' | 'recipient'): string =>
    `SELECT height, arrival FROM transactions WHERE ${side} = ?1 AND height BETWEEN ?3 AND ?2
      AND (?4 IS NULL OR type = ?4) AND (?5 IS NULL OR subtype = ?5)
      AND (NOT ?6 OR permanent_message OR (prunable_message AND kept_from > ?7 AND content IS NOT NULL))`;
  // A block's transactions are in order of arrival, so the two indexes are merged as they lie. Sorting instead
  // would read the account's whole history for each page, on the core's thread.
  const rows = store.rows(
    `WHERE arrival IN (SELECT arrival FROM (
      ${matching('sender')} UNION ${matching('recipient')} ORDER BY height DESC, arrival DESC LIMIT ?8 OFFSET ?9
    )) ${NEWEST_FIRST}`,
    [
      account,
      top - depth,
      oldest?.height ?? top + 1,
      wanted('type'),
      wanted('subtype'),
      Number(params.flag('withMessage')),
      includeExpired ? -1 : store.now() - store.network.minLifetime,
      ...params.page(),
    ],
  );
  return { transactions: await transactionsJson(store, rows, includeExpired) };
}

export const transactionRoutes: Routes = {
  parseTransaction,
  calculateFullHash,
  getBlockchainTransactions: history,
  sendMoney: (params, store) => quote(params, store, { kind: 'payment' }),
  sendMessage: (params, store) => quote(params, store, { kind: 'message' }),

  broadcastTransaction(params, store) {
    const transaction = givenTransaction(params, 'transaction');
    admit(store, transaction);
    return identityFields(transaction, store.network);
  },

  /** Meant for peers only, past the node's own pool. There are none here, so any password will do. */
  sendTransaction(params, store) {
    params.text('adminPassword');
    const transaction = givenTransaction(params, 'transaction');
    checkSigned(store, transaction);
    return identityFields(transaction, store.network);
  },

  getTransaction: (params, store) => wholeTransactionJson(store, findRow(params, store)),

  getTransactionBytes(params, store) {
    const row = findRow(params, store);
    const transaction = readFresh(store, row);
    return {
      transactionBytes: toHex(row.bytes),
      unsignedTransactionBytes: toHex(encodeUnsigned(transaction, store.network)),
      prunableAttachmentJSON: writePrunableJson(transaction),
      confirmations: row.height === null ? undefined : store.tip().height - row.height,
    };
  },

  async getUnconfirmedTransactions(params, store) {
    const [limit, offset] = params.page();
    return {
      unconfirmedTransactions: await transactionsJson(
        store,
        waitingFor(params, store).slice(offset, offset + limit),
      ),
    };
  },

  getExpectedTransactions: async (params, store) => ({
    expectedTransactions: await transactionsJson(store, waitingFor(params, store)),
  }),

  async getReferencingTransactions(params, store) {
    const values = [String(params.id('transaction')), ...params.page()];
    const rows = store.rows(
      `WHERE referenced_id = ? AND height IS NOT NULL ${NEWEST_FIRST} LIMIT ? OFFSET ?`,
      values,
    );
    return { transactions: await transactionsJson(store, rows) };
  },

  retrievePrunedTransaction(params, store) {
    const row = confirmedOrFail(params, store);
    const transaction = store.read(row);
    const isData = transaction.body.kind === 'upload' || transaction.body.kind === 'extend';
    if (hasPrunedMessage(transaction) || (isData && !taggedDataOf(transaction))) throw noPeerHasIt();
    return wholeTransactionJson(store, row);
  },

  /** The faucet: an ordinary payment from the bank, which announces the recipient's key if it is given. */
  requestFunds(params, store) {
    const announcedKey = params.has('publicKey') ? params.bytes('publicKey', 32) : undefined;
    const recipient = params.account('account');
    if (recipient === 0n) throw incorrect('account');
    const unsigned: Transaction = {
      body: { kind: 'payment' },
      ...anchor(store),
      // Two gifts in one second would else be one transaction.
      deadline: 60 + (giftsMade++ % 1000),
      senderPublicKey: bank.publicKey,
      recipient,
      announcedKey,
      amount: FAUCET_AMOUNT,
      fee: 10n ** 8n,
    };
    const transaction = signTransaction(unsigned, bank, store.network);
    admit(store, transaction);
    return identityFields(transaction, store.network);
  },
};
