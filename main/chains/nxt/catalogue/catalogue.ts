import type { Catalogue } from '../../../ledgers/catalogue/catalogue';
import type { Content } from '../../../ledgers/ledger';
import type { Accounts } from '../../../wallet/accounts';
import type { Client } from '../client/client';
import { formatAddress } from '../codec/address';
import { browse, listTags } from './browse';
import { fetchFile } from './genuine-file';
import { extendContent, publishContent } from './publish';

/** Nxt calls a published file "tagged data". */
export function createCatalogue(client: Client, accounts: Pick<Accounts, 'list'>): Catalogue<Content> {
  return {
    browse: (filter, page) => browse(client, filter, page, accounts),
    tags: (prefix) => listTags(client, prefix),
    async download(id) {
      const { file, listed } = await fetchFile(client, id);
      const publisher = formatAddress(BigInt(listed.account), client.network);
      return { fileName: file.filename || file.name, bytes: file.data, publisher };
    },
    publishContent,
    extendContent: (id) => extendContent(client, id),
  };
}
