import { basename, extname } from 'node:path';
import type { catalogueCalls, PublishSource } from '../../../shared/contract/catalogue';
import type { DraftData } from '../../../shared/contract/payments';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Feature } from '../../context';
import type { LibraryService } from '../../library/library';
import { fs } from '../../support/files';
import type { Ledgers } from '../feature';
import type { Content } from '../ledger';
import type { Catalogue, CatalogueLimits } from './catalogue';

const MAX_EXTENSION = 12;

interface Uses {
  ledgers: Pick<Ledgers, 'open' | 'network'>;
  library: Pick<LibraryService, 'publicText' | 'importDownload'>;
  /** `payments/` lies above this folder, and provides this member. */
  payments: { draft: (request: { networkId: string; content: Content }) => Promise<DraftData> };
}

interface SourceFile {
  name: string;
  size: number;
  read: () => Promise<Uint8Array>;
}

function shortFileName(name: string, maxLength: number): string {
  if (name.length <= maxLength) return name;
  const extension = extname(name).slice(0, MAX_EXTENSION);
  return name.slice(0, maxLength - extension.length).replace(/\p{Surrogate}$/u, '') + extension;
}

export function createCatalogue({ ledgers, library, payments }: Uses): Feature<typeof catalogueCalls> {
  function refuse(networkId: string): never {
    const { name } = ledgers.network(networkId);
    throw new AppError('not-supported', msg('catalogue.error.notSupported', { network: name }));
  }

  const limitsOf = (networkId: string): CatalogueLimits =>
    ledgers.network(networkId).catalogueLimits ?? refuse(networkId);
  const catalogueOf = async (networkId: string): Promise<Catalogue<Content>> =>
    (await ledgers.open(networkId)).catalogue ?? refuse(networkId);

  async function openSource(source: PublishSource): Promise<SourceFile> {
    if ('projectId' in source) {
      const { name, bytes } = await library.publicText(source.projectId);
      return { name, size: bytes.length, read: () => Promise.resolve(bytes) };
    }
    const status = await fs.promises.stat(source.path);
    if (!status.isFile()) throw new AppError('not-a-file', msg('catalogue.error.notAFile'));
    return { name: basename(source.path), size: status.size, read: () => fs.promises.readFile(source.path) };
  }

  return {
    handlers: {
      'catalogue.browse': async ({ networkId, page, ...filter }) =>
        (await catalogueOf(networkId)).browse(filter, page),
      'catalogue.tags': async ({ networkId, prefix = '' }) => (await catalogueOf(networkId)).tags(prefix),
      'catalogue.download': async ({ networkId, id }) => {
        const { fileName, bytes, publisher } = await (await catalogueOf(networkId)).download(id);
        const taken = await library.importDownload({ name: fileName, bytes, sender: { name: publisher } });
        return 'path' in taken ? taken : {};
      },
      'catalogue.measure': async ({ networkId, source }) => {
        const { maxBytes, maxFileNameLength, keptSeconds } = limitsOf(networkId);
        const { name, size } = await openSource(source);
        return { name: shortFileName(name, maxFileNameLength), size, maxBytes, keptSeconds };
      },
      'catalogue.draftPublish': async ({ networkId, source, ...labels }) => {
        const { maxBytes, maxFileNameLength } = limitsOf(networkId);
        if (maxBytes === 0) refuse(networkId);
        const { name, size, read } = await openSource(source);
        if (size > maxBytes)
          throw new AppError('too-large', msg('catalogue.publish.tooLarge', { size, limit: maxBytes }));
        const file = { fileName: shortFileName(name, maxFileNameLength), bytes: await read() };
        const content = (await catalogueOf(networkId)).publishContent({ ...labels, ...file });
        return payments.draft({ networkId, content });
      },
      'catalogue.draftExtend': async ({ networkId, id }) =>
        payments.draft({ networkId, content: await (await catalogueOf(networkId)).extendContent(id) }),
    },
  };
}
