import type { BlockName, explorerCalls, ExplorerTarget } from '../../../shared/contract/explorer';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Feature } from '../../context';
import type { Ledgers } from '../feature';
import type { Explorer } from './explorer';

const PAGE_SIZE = 25;
const MAX_ID_LENGTH = 256;

interface Uses {
  ledgers: Pick<Ledgers, 'open' | 'network'>;
}

/** Without what comes along from a chat or a printed page: spaces, invisible marks, `#`, and `1,234,567`. */
function cleanQuery(query: string): string {
  const bare = query.replace(/[\s\p{Cf}]/gu, '').replace(/^#(?=\d)/, '');
  return /^\d{1,3}(,\d{3})+$/.test(bare) ? bare.replaceAll(',', '') : bare;
}

function lookUp(explorer: Explorer, { kind, id }: ExplorerTarget): Promise<object | undefined> {
  return kind === 'block' ? explorer.block(id, { cursor: undefined, limit: 1 }) : explorer[kind](id);
}

/** Picks the sentence that says what was not found. */
function sought(kinds: ExplorerTarget['kind'][], blockName: BlockName): string {
  const [first = 'block', ...others] = new Set(kinds);
  if (others.length === 0) return first === 'block' ? blockName : first;
  return kinds.includes('address') ? 'anything' : 'transactionOrBlock';
}

export function createExplorer({ ledgers }: Uses): Feature<typeof explorerCalls> {
  async function explorerOf(networkId: string): Promise<Explorer> {
    const { explorer } = await ledgers.open(networkId);
    if (explorer) return explorer;
    throw new AppError(
      'no-explorer',
      msg('explorer.error.noExplorer', { network: ledgers.network(networkId).name }),
    );
  }

  async function interpret(explorer: Explorer, query: string): Promise<ExplorerTarget[]> {
    const text = cleanQuery(query);
    return text && text.length <= MAX_ID_LENGTH ? explorer.interpret(text) : [];
  }

  function notFound(networkId: string, kinds: ExplorerTarget['kind'][], blockName: BlockName): AppError {
    const network = ledgers.network(networkId).name;
    return new AppError(
      'not-found',
      msg('explorer.error.notFound', { network, sought: sought(kinds, blockName) }),
    );
  }

  async function page<Page>(
    { networkId, id }: { networkId: string; id: string },
    kind: ExplorerTarget['kind'],
    read: (explorer: Explorer, id: string) => Promise<Page | undefined>,
  ): Promise<Page> {
    const explorer = await explorerOf(networkId);
    const targets = await interpret(explorer, id);
    const isSameThing = (other: ExplorerTarget): boolean =>
      other.kind === kind ||
      (explorer.blockName === 'unit' && kind !== 'address' && other.kind !== 'address');
    const target = targets.find(isSameThing);
    const found = target && (await read(explorer, target.id));
    if (found) return found;
    throw notFound(networkId, [kind], explorer.blockName);
  }

  return {
    handlers: {
      'explorer.latest': async ({ networkId, cursor }) => {
        const explorer = await explorerOf(networkId);
        return { ...(await explorer.latest({ cursor, limit: PAGE_SIZE })), blockName: explorer.blockName };
      },
      'explorer.block': ({ cursor, ...which }) =>
        page(which, 'block', async (explorer, id) => {
          const block = await explorer.block(id, { cursor, limit: PAGE_SIZE });
          return block && { ...block, blockName: explorer.blockName };
        }),
      'explorer.transaction': (which) =>
        page(which, 'transaction', async (explorer, id) => {
          const transaction = await explorer.transaction(id);
          return transaction && { ...transaction, blockName: explorer.blockName };
        }),
      'explorer.address': (which) => page(which, 'address', (explorer, id) => explorer.address(id)),
      'explorer.search': async ({ networkId, query }) => {
        const explorer = await explorerOf(networkId);
        const targets = await interpret(explorer, query);
        if (targets.length === 0) {
          const { name } = ledgers.network(networkId);
          throw new AppError('bad-query', msg('explorer.error.badQuery', { network: name }));
        }
        for (const target of targets) if (await lookUp(explorer, target)) return target;
        throw notFound(
          networkId,
          targets.map(({ kind }) => kind),
          explorer.blockName,
        );
      },
    },
  };
}
