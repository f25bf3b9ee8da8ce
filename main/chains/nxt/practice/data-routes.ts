import { isUtf8 } from 'node:buffer';
import { mapPaced } from '../../../support/pace';
import { ApiError, rejection } from '../api/api-error';
import { taggedDataFrom } from '../api/create';
import { incorrect, missing, type Params } from '../api/params';
import { writePrunableJson, writeTaggedData } from '../codec/attachment-json';
import { sameBytes, toHex } from '../codec/bytes';
import type { Json } from '../codec/fields';
import { taggedDataFault } from '../codec/rules';
import { parseTags } from '../codec/tags';
import { taggedDataOf, uploadOf, type TaggedData } from '../codec/transaction';
import { accountFields } from '../codec/transaction-json';
import { confirmedOrFail, Download, noPeerHasIt, transactionsJson, type Routes } from './route';
import { toFtsQuery } from './search-query';
import type { ChainStore, TransactionRow } from './store';
import { quote } from './transaction-routes';

const MAX_QUERY_CHARACTERS = 2000;
const SIGNATURES = {
  '89504e47': 'image/png',
  ffd8ff: 'image/jpeg',
  '25504446': 'application/pdf',
  '504b0304': 'application/zip',
};

/** Like a real node, this overrides `isText`, fills in the type and trims, which is why a wallet hashes for itself. */
function sniffed(params: Params): TaggedData {
  const given = taggedDataFrom(params);
  const start = toHex(given.data.subarray(0, 4));
  const known = Object.entries(SIGNATURES).find(([magic]) => start.startsWith(magic))?.[1];
  const isText = !known && isUtf8(given.data) && given.data.every((byte) => byte >= 9);
  const type = given.type.trim() || (known ?? (isText ? 'text/plain' : 'application/octet-stream'));
  const file = {
    ...given,
    name: given.name.trim(),
    channel: given.channel.trim(),
    filename: given.filename.trim(),
    type,
    isText,
  };
  const fault = taggedDataFault(file, params.network);
  if (fault) throw new ApiError('bad-parameter', fault.reason);
  return file;
}

function heldUpload(
  params: Params,
  store: ChainStore,
): { row: TransactionRow; file: TaggedData } | undefined {
  const row = store.confirmedRow(params.id('transaction'));
  const body = row && store.read(row).body;
  if (!row || body?.kind !== 'upload') return undefined;
  if (!body.content && params.flag('retrieve')) throw noPeerHasIt();
  return body.content && { row, file: body.content };
}

function uploadJson(store: ChainStore, row: TransactionRow, includeData: boolean): Json {
  const file = taggedDataOf(store.read(row));
  return {
    ...(file && { ...writeTaggedData(file), parsedTags: parseTags(file.tags) }),
    ...(!includeData && { data: undefined }),
    ...accountFields('account', BigInt(row.sender), store.network),
    transaction: row.id,
    transactionTimestamp: row.kept_from,
    blockTimestamp: store.db.get<Json>('SELECT listed_at FROM uploads WHERE arrival = ?', [row.arrival])
      ?.listed_at,
  };
}

async function listUploads(params: Params, store: ChainStore, matching?: string): Promise<Json> {
  const account = params.has('account') ? String(params.account('account')) : null;
  const rows = store.rows(
    `JOIN uploads USING (arrival) WHERE sender = coalesce(?, sender) AND channel = coalesce(?, channel)
      ${matching ? 'AND arrival IN (SELECT rowid FROM upload_words(?))' : ''} ORDER BY listed_at DESC, arrival DESC LIMIT ? OFFSET ?`,
    [account, params.optional('channel') ?? null, ...(matching ? [matching] : []), ...params.page()],
  );
  return { data: await mapPaced(rows, (row) => uploadJson(store, row, params.flag('includeData'))) };
}

function listTags(params: Params, { db }: ChainStore, prefix: string): Json {
  const order = prefix ? 'tag' : 'count DESC, tag';
  const sql = `SELECT tag, count(*) AS count FROM tags WHERE substr(tag, 1, length(?1)) = ?1 GROUP BY tag ORDER BY ${order} LIMIT ?2 OFFSET ?3`;
  return { tags: db.all(sql, [prefix, ...params.page()]) };
}

/** The list of all uploads, once the filter that the call demands is there. */
function listBy(required: string): Routes[string] {
  return (params, store) => {
    if (!params.has(required)) throw missing(required);
    return listUploads(params, store);
  };
}

export const dataRoutes: Routes = {
  uploadTaggedData: (params, store) => quote(params, store, uploadOf(sniffed(params))),

  extendTaggedData(params, store) {
    const uploadId = BigInt(confirmedOrFail(params, store).id);
    return quote(params, store, {
      kind: 'extend',
      uploadId,
      content: heldUpload(params, store)?.file ?? sniffed(params),
    });
  },

  verifyTaggedData(params, store) {
    const transaction = store.read(confirmedOrFail(params, store));
    if (transaction.body.kind !== 'upload') throw incorrect('transaction');
    if (!sameBytes(uploadOf(sniffed(params)).hash, transaction.body.hash))
      throw new ApiError('hash-mismatch', 'The hashes differ');
    return { ...writePrunableJson(transaction), verify: true };
  },

  getTaggedData(params, store) {
    const held = heldUpload(params, store);
    return held ? uploadJson(store, held.row, params.flag('includeData', true)) : {};
  },

  downloadTaggedData(params, store) {
    const file = heldUpload(params, store)?.file;
    if (!file) throw incorrect('transaction', 'names no tagged data that is held');
    const name = encodeURIComponent(file.filename || file.name).replaceAll('%2F', '/');
    const type = /^[\w.+-]+\/[\w.+-]+$/.test(file.type) ? file.type : 'application/octet-stream';
    return new Download(file.data, type, `attachment; filename*=UTF-8''${name}`);
  },

  getAllTaggedData: (params, store) => listUploads(params, store),
  getAccountTaggedData: listBy('account'),
  getChannelTaggedData: listBy('channel'),

  async searchTaggedData(params, store) {
    const [query, tag] = [params.optional('query'), params.optional('tag')];
    const whole = query && tag ? `TAGS:${tag} AND (${query})` : tag ? `TAGS:${tag}` : query;
    if (!whole) throw missing('query', 'tag');
    if (whole.length > MAX_QUERY_CHARACTERS) throw incorrect('query', 'is too long');
    try {
      return await listUploads(params, store, toFtsQuery(whole));
    } catch (error) {
      throw error instanceof Error && /fts5|syntax/.test(error.message)
        ? rejection('The query cannot be parsed')
        : error;
    }
  },

  getDataTagCount: (_params, { db }) => ({
    ...db.get<Json>('SELECT count(DISTINCT tag) AS numberOfDataTags FROM tags'),
  }),
  getDataTags: (params, store) => listTags(params, store, ''),

  getDataTagsLike(params, store) {
    if (params.text('tagPrefix').length < 2) throw incorrect('tagPrefix', 'needs two characters');
    return listTags(params, store, params.text('tagPrefix'));
  },

  async getTaggedDataExtendTransactions(params, store) {
    const rows = store.rows('WHERE upload_id = ? AND height IS NOT NULL ORDER BY height, position', [
      String(params.id('transaction')),
    ]);
    const extensions = await transactionsJson(store, rows);
    return { extendTransactions: extensions.map(({ attachment, ...rest }) => rest) };
  },
};
