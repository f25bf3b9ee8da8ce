import { writePrunableJson } from '../codec/attachment-json';
import { encodeBlock, encodeUnsignedBlock } from '../codec/block';
import { fromHex, hash, idOf, toHex } from '../codec/bytes';
import { keysOf, sign, type KeyPair } from '../codec/keys';
import { fullSize } from '../codec/rules';
import { indexedWords, parseTags } from '../codec/tags';
import { expiryOf, uploadOf, type TaggedData, type Transaction } from '../codec/transaction';
import type { ChainStore, StoredBlock, TransactionRow } from './store';

/** No secret: this account makes the blocks and holds all of the play money. */
export const bank: KeyPair = keysOf('satchel practice bank');
const SUPPLY = 10n ** 17n;
const MAX_PER_BLOCK = 255;
export const MAX_LIFETIME = 90 * 86_400;

interface Entry {
  row: TransactionRow;
  transaction: Transaction;
  size: number;
}

function makeBlock(previous: StoredBlock | undefined, timestamp: number, entries: Entry[]): StoredBlock {
  const total = (part: 'amount' | 'fee'): string =>
    String(entries.reduce((sum, { transaction }) => sum + transaction[part], 0n));
  const unsigned = {
    version: 3,
    timestamp,
    ...(previous && {
      previousBlock: previous.id,
      previousBlockHash: toHex(hash(encodeBlock(previous.header))),
    }),
    numberOfTransactions: entries.length,
    totalAmountNQT: total('amount'),
    totalFeeNQT: total('fee'),
    payloadLength: entries.reduce((sum, { size }) => sum + size, 0),
    payloadHash: toHex(hash(...entries.map(({ row }) => row.bytes))),
    generatorPublicKey: toHex(bank.publicKey),
    generationSignature: toHex(hash(fromHex(previous?.header.generationSignature ?? ''), bank.publicKey)),
  };
  const header = { ...unsigned, blockSignature: toHex(sign(encodeUnsignedBlock(unsigned), bank)) };
  return { height: previous ? previous.height + 1 : 0, id: String(idOf(hash(encodeBlock(header)))), header };
}

export function addGenesis(store: ChainStore): void {
  store.db.transaction(() => {
    store.addBlock(makeBlock(undefined, 0, []));
    store.changeAccount(bank.accountId, { balance: SUPPLY, publicKey: toHex(bank.publicKey) });
  });
}

/** An extension lists its upload afresh, under the time of the newer block. */
function listUpload(store: ChainStore, arrival: number, file: TaggedData): void {
  const { db } = store;
  db.run('DELETE FROM uploads WHERE arrival = ?', [arrival]);
  db.run('INSERT INTO uploads VALUES (?, ?, ?)', [arrival, file.channel, store.tip().header.timestamp]);
  for (const tag of parseTags(file.tags)) db.run('INSERT INTO tags VALUES (?, ?)', [tag, arrival]);
  const words = [file.name, file.description, file.tags].map((text) => indexedWords(text).join(' '));
  db.run('INSERT INTO upload_words (rowid, name, description, tags) VALUES (?, ?, ?, ?)', [
    arrival,
    ...words,
  ]);
}

function extend(
  store: ChainStore,
  { timestamp }: Transaction,
  uploadId: bigint,
  content: TaggedData | undefined,
): void {
  const row = store.confirmedRow(uploadId);
  if (!row || !content) return;
  const { minLifetime } = store.network;
  const keptFrom = timestamp - minLifetime > row.kept_from ? timestamp : row.kept_from + minLifetime;
  const restored = JSON.stringify(writePrunableJson({ ...store.read(row), body: uploadOf(content) }));
  store.db.run('UPDATE transactions SET kept_from = ?, content = ? WHERE id = ?', [
    keptFrom,
    restored,
    row.id,
  ]);
  listUpload(store, row.arrival, content);
}

function apply(store: ChainStore, { row, transaction }: Entry): void {
  const { body, amount, fee, recipient, senderPublicKey, announcedKey } = transaction;
  store.changeAccount(BigInt(row.sender), { balance: -amount - fee, publicKey: toHex(senderPublicKey) });
  if (recipient !== 0n)
    store.changeAccount(recipient, { balance: amount, publicKey: announcedKey && toHex(announcedKey) });
  if (body.kind === 'upload' && body.content) listUpload(store, row.arrival, body.content);
  if (body.kind === 'extend') extend(store, transaction, body.uploadId, body.content);
}

/** What fits in a block, oldest first. What has outlived its deadline is dropped. */
function chooseForBlock(store: ChainStore, timestamp: number): Entry[] {
  const chosen: Entry[] = [];
  let room = store.network.limits.transaction;
  for (const row of store.pool()) {
    if (chosen.length === MAX_PER_BLOCK) break;
    const transaction = store.read(row);
    const reference = transaction.referencedFullHash;
    const size = fullSize(transaction, store.network);
    if (expiryOf(transaction) < timestamp) store.db.run('DELETE FROM transactions WHERE id = ?', [row.id]);
    else if (
      size <= room &&
      (!reference || store.confirmedRow(idOf(reference))?.full_hash === toHex(reference))
    ) {
      chosen.push({ row, transaction, size });
      room -= size;
    }
  }
  return chosen;
}

/** Makes the next block, and returns how many transactions it holds. */
export function forge(store: ChainStore): number {
  return store.db.transaction(() => {
    const previous = store.tip();
    const timestamp = Math.max(store.now(), previous.header.timestamp + 1);
    const entries = chooseForBlock(store, timestamp);
    const block = makeBlock(previous, timestamp, entries);
    store.addBlock(block);
    for (const [position, entry] of entries.entries()) {
      store.db.run(
        'UPDATE transactions SET height = ?, position = ?, block_id = ?, block_time = ? WHERE id = ?',
        [block.height, position, block.id, timestamp, entry.row.id],
      );
      apply(store, entry);
    }
    const fees = BigInt(block.header.totalFeeNQT);
    store.changeAccount(bank.accountId, { balance: fees, forged: fees });
    return entries.length;
  });
}

export function prune({ db, now }: ChainStore): void {
  const old = 'content IS NOT NULL AND kept_from < ?';
  const before = now() - MAX_LIFETIME;
  if (!db.get(`SELECT 1 FROM transactions WHERE ${old} LIMIT 1`, [before])) return;
  db.transaction(() => {
    db.run(`DELETE FROM uploads WHERE arrival IN (SELECT arrival FROM transactions WHERE ${old})`, [before]);
    db.run(`UPDATE transactions SET content = NULL WHERE ${old}`, [before]);
  });
}
