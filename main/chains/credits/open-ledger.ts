import { base58 } from '@scure/base';
import type {
  AddressPageData,
  BlockPageData,
  ExplorerTarget,
  TransactionPageData,
} from '../../../shared/contract/explorer';
import { AppError, errorCode } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { HttpClient } from '../../support/network/http-client';
import { readNumberCursor } from '../../ledgers/explorer/cursor';
import type { Explorer, Paging } from '../../ledgers/explorer/explorer';
import type { Ledger, LedgerTime } from '../../ledgers/ledger';
import { parseEndpoint, THRIFT_PREFIX, type Endpoint } from './endpoint';
import { readGatewayBlock } from './gateway/blocks';
import { NODE_PAGE_CAP } from './limits';
import { createNodeClient, ifSupported, type NodeClient } from './thrift/client';
import type { RequestOptions } from './transport';
import { blockPage, blockSummary, coins, transactionPage } from './views';

const KEY_BYTES = 32;
const HEIGHT = /^\d{1,15}$/;

/** What both a node and a gateway can answer. */
interface BlockSource {
  block(sequence: number, offset: number, limit: number): Promise<BlockPageData | undefined>;
  transaction(sequence: number, index: number): Promise<TransactionPageData | undefined>;
}

function nodeSource(node: NodeClient): BlockSource {
  return {
    async block(sequence, offset, limit) {
      const pool = await node.pool(sequence);
      if (!pool) return undefined;
      const listed =
        pool.transactionCount > 0 && (await ifSupported(node.transactions(sequence, offset, limit)));
      return blockPage(pool, listed || [], offset);
    },
    async transaction(sequence, index) {
      const [found] = await node.transactions(sequence, index, 1);
      return found?.sequence === sequence && found.index === index ? transactionPage(found) : undefined;
    },
  };
}

function gatewaySource(endpoint: Endpoint, options: RequestOptions): BlockSource {
  return {
    async block(sequence, offset, limit) {
      const whole = await readGatewayBlock(endpoint, sequence, options);
      return whole && blockPage(whole.block, whole.transactions.slice(offset, offset + limit), offset);
    },
    async transaction(sequence, index) {
      const found = (await readGatewayBlock(endpoint, sequence, options))?.transactions[index];
      return found && transactionPage(found);
    },
  };
}

/** Asks each server in turn until one answers, and otherwise fails as the first did. */
async function firstAnswer<Server, Answer>(
  servers: Server[],
  ask: (server: Server) => Promise<Answer>,
): Promise<Answer> {
  const [server, ...others] = servers;
  if (!server) throw new AppError('needs-node', msg('credits.error.heightOnly'));
  return ask(server).catch((error: unknown) => {
    if (others.length === 0 || errorCode(error) === 'cancelled') throw error;
    return firstAnswer(others, ask).catch(() => {
      throw error;
    });
  });
}

function interpret(query: string): ExplorerTarget[] {
  if (HEIGHT.test(query) || /^[\da-f]{64}$/i.test(query)) return [{ kind: 'block', id: query.toLowerCase() }];
  if (/^\d{1,15}\.\d{1,9}$/.test(query)) return [{ kind: 'transaction', id: query }];
  const isKey = /^[1-9A-HJ-NP-Za-km-z]{32,44}$/.test(query) && base58.decode(query).length === KEY_BYTES;
  return isKey ? [{ kind: 'address', id: query }] : [];
}

function createExplorer(nodes: NodeClient[], sources: BlockSource[]): Explorer {
  // Blocks come so fast that one may leave the latest while its page is still being read.
  const sequences = new Map<string, number>();
  async function sequenceOfHash(hash: string): Promise<number> {
    const known = sequences.get(hash);
    if (known !== undefined) return known;
    const { pools } = await firstAnswer(nodes, (node) => node.newest(0, NODE_PAGE_CAP));
    const found = pools.find((pool) => pool.hash === hash);
    if (!found)
      throw new AppError('not-found', msg('credits.error.hashNotRecent', { searched: NODE_PAGE_CAP }));
    sequences.set(hash, found.sequence);
    return found.sequence;
  }

  async function block(id: string, { cursor, limit }: Paging): Promise<BlockPageData | undefined> {
    const offset = readNumberCursor(cursor) ?? 0;
    const sequence = HEIGHT.test(id) ? Number(id) : await sequenceOfHash(id);
    return firstAnswer(sources, (source) => source.block(sequence, offset, limit));
  }

  async function address(id: string): Promise<AddressPageData> {
    const { units, delegatedIn, delegatedOut } = await firstAnswer(nodes, (node) =>
      node.balance(base58.decode(id)),
    );
    const facts = [
      { label: msg('credits.delegatedIn'), units: delegatedIn },
      { label: msg('credits.delegatedOut'), units: delegatedOut },
    ].flatMap((fact) => (fact.units ? [{ label: fact.label, value: coins(fact.units) }] : []));
    return { address: id, balances: [coins(units)], transactions: null, facts, checks: [] };
  }

  return {
    blockName: 'block',
    interpret,
    block,
    address,
    async latest({ cursor, limit }) {
      const top = readNumberCursor(cursor);
      const pools = await firstAnswer(nodes, async (node) =>
        top === undefined ? (await node.newest(0, limit)).pools : node.from(top, limit),
      );
      const lowest = pools.at(-1)?.sequence ?? 0;
      return { blocks: pools.map(blockSummary), next: lowest > 0 ? String(lowest - 1) : null };
    },
    transaction(id) {
      const [sequence = 0, index = 0] = id.split('.').map(Number);
      return firstAnswer(sources, (source) => source.transaction(sequence, index));
    },
  };
}

/** A node tells no time but its blocks', and it may have stopped getting them. */
async function newestBlockTime(node: NodeClient): Promise<LedgerTime> {
  const [newest] = (await node.newest(0, 1)).pools;
  return { time: newest?.time ?? 0, current: false };
}

export function openCreditsLedger(http: HttpClient, endpoints: string[]): Ledger {
  const closing = new AbortController();
  const options = { http, signal: closing.signal };
  const isGateway = (text: string): boolean =>
    parseEndpoint(text).kind === 'http' && !text.startsWith(THRIFT_PREFIX);
  const nodes = endpoints
    .filter((text) => !isGateway(text))
    .map((text) => createNodeClient(parseEndpoint(text), options));
  const gateways = endpoints.filter(isGateway).map((text) => gatewaySource(parseEndpoint(text), options));
  return {
    height: () => firstAnswer(nodes, (node) => node.height()),
    time: () => firstAnswer(nodes, newestBlockTime),
    explorer: createExplorer(nodes, [...nodes.map(nodeSource), ...gateways]),
    close: () => closing.abort(),
  };
}
