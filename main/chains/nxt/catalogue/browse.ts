import type { CatalogueFilter, PublishedFile } from '../../../../shared/contract/catalogue';
import { AppError, errorCode } from '../../../../shared/errors';
import type { Accounts } from '../../../wallet/accounts';
import type { ListedData, Reply } from '../client/calls';
import type { Client } from '../client/client';
import { fetchGenuine } from '../client/verified';
import { formatAddress, requireAddress } from '../codec/address';
import { canExtend } from '../codec/rules';
import { indexedWords, parseTags } from '../codec/tags';
import { LABEL_LIMITS, toUnixMs } from '../networks';
import { withoutChecksum } from './checksum';
import { fetchFile, requireGenuine, type GenuineFile } from './genuine-file';

const PAGE = 20;
const MAX_TAGS = 24;
const FOR_EVER = 2 ** 31 - 1;

/** The user's words in Lucene's syntax, with nothing of that syntax left in them. */
function luceneQuery(query: string, tag: string): string {
  const word = (text: string): string => (/^[\p{L}\p{N}]{2,}$/u.test(text) ? `${text}*` : `"${text}"`);
  return [...indexedWords(query).map(word), ...indexedWords(tag).map((text) => `TAGS:"${text}"`)].join(
    ' AND ',
  );
}

async function list(
  client: Client,
  filter: CatalogueFilter,
  page: number,
): Promise<Reply<'getAllTaggedData'>> {
  const { query = '', tag = '' } = filter;
  const channel = filter.channel || undefined;
  const account = filter.account ? String(requireAddress(filter.account, client.network)) : undefined;
  // One more than a page, to learn whether another follows.
  const range = { firstIndex: page * PAGE, lastIndex: (page + 1) * PAGE, includeData: true };
  const search = luceneQuery(query, tag);
  if (search) return client.call('searchTaggedData', { ...range, query: search, channel, account });
  if (`${query}${tag}`.trim()) return { data: [] };
  if (channel) return client.call('getChannelTaggedData', { ...range, channel, account });
  return account
    ? client.call('getAccountTaggedData', { ...range, account })
    : client.call('getAllTaggedData', range);
}

async function verify(client: Client, listed: ListedData): Promise<GenuineFile | 'forged' | 'unchecked'> {
  try {
    return requireGenuine(listed, (await fetchGenuine(client, listed.transaction)).transaction);
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    if (errorCode(error) !== 'node-lying') return 'unchecked';
    return fetchFile(client, listed.transaction).catch(() => 'forged' as const);
  }
}

export async function browse(
  client: Client,
  filter: CatalogueFilter,
  page: number,
  accounts: Pick<Accounts, 'list'>,
): Promise<{ files: PublishedFile[]; more: boolean }> {
  const { network } = client;
  const [{ data }, { maxPrunableLifetime, time }, own] = await Promise.all([
    list(client, filter, page),
    client.call('getBlockchainStatus', {}),
    accounts.list(network.id),
  ]);

  async function view(given: ListedData): Promise<PublishedFile> {
    const verdict = await verify(client, given);
    const genuine = typeof verdict === 'string' ? undefined : verdict;
    const listed = genuine?.listed ?? given;
    const label = (name: keyof typeof LABEL_LIMITS): string => listed[name].slice(0, LABEL_LIMITS[name]);
    const publisher = formatAddress(BigInt(listed.account), network);
    const after = (seconds: number): number => toUnixMs(listed.transactionTimestamp + seconds, network);
    return {
      id: given.transaction,
      name: label('name'),
      description: withoutChecksum(label('description')),
      tags: parseTags(label('tags')),
      channel: label('channel'),
      fileName: label('filename') || label('name'),
      size: genuine?.file.data.length ?? 0,
      publisher,
      mine: genuine !== undefined && own.some(({ address, key }) => address === publisher && key !== null),
      publishedAt: genuine && toUnixMs(genuine.upload.timestamp, network),
      keptUntil: after(network.minLifetime),
      nodeKeepsUntil: maxPrunableLifetime >= FOR_EVER ? null : after(maxPrunableLifetime),
      canExtend: genuine !== undefined && canExtend(listed.transactionTimestamp, time, network),
      check: typeof verdict === 'string' ? verdict : verdict.check,
    };
  }

  const shown = data.slice(0, PAGE).filter((listed) => listed !== null);
  return { files: await Promise.all(shown.map(view)), more: data.length > PAGE };
}

export async function listTags(client: Client, prefix: string): Promise<Reply<'getDataTags'>['tags']> {
  const range = { firstIndex: 0, lastIndex: MAX_TAGS - 1 };
  const tagPrefix = prefix.trim().toLowerCase();
  const { tags } = await (tagPrefix.length < 2
    ? client.call('getDataTags', range)
    : client.call('getDataTagsLike', { ...range, tagPrefix }));
  return tags.slice(0, MAX_TAGS);
}
