import { z } from 'zod';
import type {
  BlockList,
  BlockSummary,
  ExplorerAmount,
  ExplorerCheck,
  ExplorerFactData,
  TransactionPageData,
  TransactionSummaryData,
} from '../../../shared/contract/explorer';
import type { Asset } from '../../../shared/contract/networks';
import { errorCode } from '../../../shared/errors';
import { msg, type Message } from '../../../shared/messages/message';
import { parseOrFail } from '../../../shared/parse';
import type { Explorer, Paging } from '../../ledgers/explorer/explorer';
import { chash160, isAddress } from './codec/address';
import { satisfies } from './codec/definition';
import { concerns, outputsOf, statedFee } from './codec/payments';
import type { CheckedUnit } from './codec/proof';
import { Hash, hashToSign, type Unit } from './codec/unit';
import { isRefusal } from './hub/refusal';
import type { LightClient } from './light-client';
import { unitAtIndex } from './main-chain';
import { GBYTE } from './networks';
import { factsOf, kindLabel, kindOf, labelOf, linesOf, postsIn } from './posts/post-view';
import { assetNamer } from './wallet/assets';

const MAX_IN_CURSOR = 40;
const MAX_OF_ADDRESS = 25;
const INDEX = /^\d{1,15}$/;
const Cursor = z.tuple([z.array(Hash).max(MAX_IN_CURSOR), z.array(Hash).max(MAX_IN_CURSOR)]);

const amountOf = (units: bigint | number, { decimals, symbol }: Asset): ExplorerAmount => ({
  units: String(units),
  decimals,
  symbol,
});
const timeOf = ({ timestamp }: Unit): number | null => (timestamp ? timestamp * 1000 : null);
const indexOf = (unit: Unit): number => unit.main_chain_index ?? Number.MAX_SAFE_INTEGER;

function kindOfUnit(unit: Unit): Message {
  if (!unit.messages) return msg('obyte.kinds.void');
  const kinds = [...new Set(postsIn(unit).map(kindOf))];
  return kinds.length > 0
    ? msg('obyte.kinds.list', { kinds: kinds.map(kindLabel) })
    : msg('obyte.kinds.payment');
}

function blockSummary(unit: Unit): BlockSummary {
  const height = unit.main_chain_index?.toString() ?? null;
  return { id: unit.unit, hash: unit.unit, height, time: timeOf(unit), transactionCount: null };
}

/** Tells a proof that failed from one that could not be had. */
function unproven(error: unknown): ExplorerCheck[] {
  if (errorCode(error) === 'bad-proof') return [{ what: 'proof', passed: false }];
  if (isRefusal(error) || errorCode(error) === 'witnesses-changed') return [];
  throw error;
}

export function createExplorer(client: LightClient): Explorer {
  async function summaries(units: Unit[]): Promise<TransactionSummaryData[]> {
    const named = await assetNamer(
      client,
      units.flatMap(outputsOf).map(({ asset }) => asset),
    );
    return units.map((unit) => ({
      id: unit.unit,
      kind: kindOfUnit(unit),
      from: unit.authors[0]?.address ?? null,
      transfers: outputsOf(unit)
        .filter(({ address }) => !unit.authors.some((author) => author.address === address))
        .map(({ address, asset, amount }) => ({ to: address, amount: amountOf(amount, named(asset)) })),
      time: timeOf(unit),
    }));
  }

  /** Nothing where an author's definition is unknown, or is more than one key and so may rest on the DAG. */
  async function checkSignatures(unit: Unit): Promise<ExplorerCheck[]> {
    for (const { address, definition: own, authentifiers } of unit.authors) {
      if (!authentifiers) return [];
      const definition = own ?? (await client.request('light/get_definition', address));
      if (!Array.isArray(definition) || definition[0] !== 'sig' || chash160(definition) !== address)
        return [];
      if (!satisfies(definition, authentifiers, hashToSign(unit)))
        return [{ what: 'signature', passed: false }];
    }
    return [{ what: 'signature', passed: true }];
  }

  // A search is followed at once by its page, and the walk is long.
  let lastFound: { index: string; hash: string } | undefined;
  async function hashOf(id: string): Promise<string> {
    if (!INDEX.test(id)) return id;
    if (lastFound?.index !== id) lastFound = { index: id, hash: await unitAtIndex(client, Number(id)) };
    return lastFound.hash;
  }

  async function unitPage(given: string): Promise<{ unit: Unit; page: TransactionPageData } | undefined> {
    const id = await hashOf(given);
    const fetched = (await client.fetch(id))?.unit;
    if (!fetched) return undefined;
    let found: CheckedUnit = { unit: fetched, state: 'pending' };
    let proof: ExplorerCheck[] = [];
    try {
      // The proof's copy, since the other may be a final unit with its content withheld.
      found = (await client.prove(id)) ?? found;
      if (found.state !== 'pending') proof = [{ what: 'proof', passed: true }];
    } catch (error) {
      proof = unproven(error);
    }
    const { unit, state } = found;
    // The network took a final unit's signatures, so one that does not fit the address is by a later key.
    const signatures = (await checkSignatures(unit)).filter(({ passed }) => passed || state === 'pending');
    const checks: ExplorerCheck[] = [{ what: 'hash', passed: true }, ...signatures, ...proof];
    const [summary] = await summaries([unit]);
    const facts: ExplorerFactData[] = [
      ...unit.authors.slice(1).map(({ address }): ExplorerFactData => ({
        label: msg('obyte.facts.author'),
        value: { kind: 'address', id: address },
      })),
      { label: msg('obyte.facts.version'), value: unit.version },
    ];
    const status = ({ pending: 'pending', final: 'confirmed', void: 'failed' } as const)[state];
    const contents = postsIn(unit).map((message) => ({
      label: labelOf(message),
      form: message.payload === undefined ? ('pruned' as const) : ('text' as const),
      content: linesOf(factsOf(message)),
    }));
    const fee = unit.messages ? amountOf(statedFee(unit), GBYTE) : null;
    return (
      summary && {
        unit,
        page: { ...summary, status, blockId: id, confirmations: null, fee, contents, facts, checks },
      }
    );
  }

  async function tips(): Promise<string[]> {
    const anyone = (await client.systemVars()).op_list.slice(0, 1);
    const wanted = { from_addresses: anyone, output_addresses: anyone };
    return (await client.request('light/get_parents_and_last_ball_and_witness_list_unit', wanted))
      .parent_units;
  }

  /** A light client cannot ask by index, so this walks from the DAG's tips through each unit's parents. */
  async function latest({ cursor, limit }: Paging): Promise<BlockList> {
    const [start, shown] = cursor
      ? parseOrFail(
          Cursor,
          cursor.split('|').map((part) => part.split(',').filter(Boolean)),
          { code: 'bad-input', problem: msg('obyte.error.badCursor') },
        )
      : [await tips(), []];
    const seen = new Set(shown);
    const frontier: Unit[] = [];
    async function reach(hashes: string[]): Promise<void> {
      const fresh = hashes.filter((hash) => !seen.has(hash));
      for (const hash of fresh) seen.add(hash);
      for (const joint of await Promise.all(fresh.map(client.fetch))) if (joint) frontier.push(joint.unit);
      frontier.sort((a, b) => indexOf(b) - indexOf(a) || (b.timestamp ?? 0) - (a.timestamp ?? 0));
    }
    await reach(start);
    const page: Unit[] = [];
    for (let unit; page.length < limit && (unit = frontier.shift());) {
      page.push(unit);
      await reach(unit.parent_units ?? []);
    }
    const lists = [frontier.slice(0, MAX_IN_CURSOR), page.slice(-MAX_IN_CURSOR)];
    const next = lists.map((units) => units.map(({ unit }) => unit).join(',')).join('|');
    return { blocks: page.map(blockSummary), next: frontier.length > 0 ? next : null };
  }

  return {
    blockName: 'unit',
    latest,
    interpret(query) {
      if (isAddress(query)) return [{ kind: 'address', id: query }];
      if (INDEX.test(query)) return [{ kind: 'block', id: query }];
      return Hash.safeParse(query).success ? [{ kind: 'transaction', id: query }] : [];
    },
    transaction: async (id) => (await unitPage(id))?.page,
    async block(id) {
      const found = await unitPage(id);
      if (!found) return undefined;
      const { unit, page } = found;
      const { facts, checks } = page;
      return {
        ...blockSummary(unit),
        parentIds: unit.parent_units ?? [],
        transactions: [page],
        next: null,
        facts,
        checks,
      };
    },
    async address(address) {
      const held = Object.entries(
        (await client.request('light/get_balances', [address]))[address] ?? {},
      ).slice(0, 100);
      const named = await assetNamer(
        client,
        held.map(([asset]) => asset),
      );
      const balances = held.map(([asset, { stable }]) => amountOf(stable, named(asset)));
      const facts = held
        .filter(([, { pending }]) => pending > 0)
        .map(([asset, { pending }]) => ({
          label: msg('obyte.facts.notFinal'),
          value: amountOf(pending, named(asset)),
        }));
      const page = { address, balances: balances.length > 0 ? balances : [amountOf(0, GBYTE)], facts };
      try {
        const units = (await client.history({ addresses: [address] }))
          .filter(({ unit }) => concerns(unit, address))
          .slice(0, MAX_OF_ADDRESS);
        // The balances are the hub's word, so this page claims no proof even where its units have one.
        return { ...page, transactions: await summaries(units.map(({ unit }) => unit)), checks: [] };
      } catch (error) {
        return { ...page, transactions: null, checks: unproven(error) };
      }
    },
  };
}
