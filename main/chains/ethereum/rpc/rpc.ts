import { setTimeout as sleep } from 'node:timers/promises';
import type { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import type { HttpClient } from '../../../support/network/http-client';
import type { Chain } from '../chains';
import { NodeLacksData, NodeRefusal } from './node-errors';
import { Count, Server } from './server';

/** How many blocks the nodes behind one URL are taken to be apart, at most. */
export const LAG = 12;
/** Ten blocks' time on mainnet. A head that stands still for longer gets a second opinion. */
const STALLED_MS = 120_000;
const MAX_ROUNDS = 3;
/** A longer back-off is not waited for: the caller is told that the server is busy. */
const MAX_WAIT_MS = 1500;
const CATCH_UP_MS = 200;
/** A timer can fire a millisecond or two early. */
const TIMER_SLACK_MS = 5;

export interface Rpc {
  /** `block` is the one that the question is about. Null is returned only if no server has more to say. */
  ask: <Schema extends z.ZodType>(
    method: string,
    params: unknown[],
    schema: Schema,
    block?: number,
  ) => Promise<z.output<Schema>>;
  /** The newest block. If a server is below `atLeast`, the others are asked too. */
  head: (atLeast?: number) => Promise<number>;
}

interface RpcOptions {
  http: HttpClient;
  chain: Chain;
  /** Tried in turn, beginning with the one that answered last. */
  urls: () => Promise<string[]>;
  signal?: AbortSignal;
}

interface Query<Value> {
  ask: (server: Server) => Promise<Value>;
  isEnough: (value: Value) => boolean;
  /** A node that lacks the data now may have it a moment later. */
  isRecent: boolean;
}

type Answers<Value> = [[Server, Value], ...[Server, Value][]];

const isBusy = ({ lastError, backOff }: Server): boolean =>
  lastError?.code === 'node-busy' && backOff.remainingMs > 0;

export function createRpc({ http, chain, urls, signal }: RpcOptions): Rpc {
  const servers = new Map<string, Server>();
  let preferred: Server | undefined;
  let newest: { height: number; since: number; from?: Server } = { height: 0, since: performance.now() };

  async function inOrder(): Promise<Server[]> {
    const rank = (server: Server): number => (server.lastError ? 2 : server === preferred ? 0 : 1);
    const all = (await urls()).map((url) => {
      const server = servers.get(url) ?? new Server(http, url, chain, signal);
      servers.set(url, server);
      return server;
    });
    return all.sort((a, b) => rank(a) - rank(b));
  }

  /** The last answer comes first. */
  async function askServers<Value>(query: Query<Value>, round = 1): Promise<Answers<Value>> {
    const all = await inOrder();
    const answers: [Server, Value][] = [];
    let lack: NodeLacksData | undefined;
    let failure: AppError | undefined;
    for (const server of all) {
      // A server that is down is tried as a last resort, but not waited for to give a second opinion.
      if (isBusy(server) || (server.backOff.remainingMs > 0 && (lack || answers.length > 0))) {
        failure ??= server.lastError;
        continue;
      }
      try {
        const value = await query.ask(server);
        answers.unshift([server, value]);
        if (query.isEnough(value)) break;
      } catch (error) {
        if (error instanceof NodeRefusal || !(error instanceof AppError)) throw error;
        if (error instanceof NodeLacksData) lack = error;
        else failure ??= error;
      }
    }
    const [last, ...others] = answers;
    if (last) return [last, ...others];
    const waits = lack
      ? [query.isRecent ? CATCH_UP_MS : Infinity]
      : all.filter(isBusy).map(({ backOff }) => backOff.remainingMs + TIMER_SLACK_MS);
    const wait = Math.min(...waits);
    if (round === MAX_ROUNDS || wait > MAX_WAIT_MS) throw lack ?? failure ?? new NodeLacksData(chain.name);
    await sleep(wait);
    return askServers(query, round + 1);
  }

  return {
    async ask(method, params, schema, block) {
      const needs = block ?? newest.height - LAG;
      const [[server, value]] = await askServers({
        ask: (one) => one.ask(method, params, schema, needs),
        isEnough: (answer) => answer !== null,
        isRecent: chain.kind !== 'practice' && method !== 'eth_getLogs' && needs >= newest.height - LAG,
      });
      if (value !== null) preferred = server;
      return value;
    },
    async head(atLeast = 0) {
      const before = newest;
      const isStalled = performance.now() - before.since > STALLED_MS;
      const wanted = Math.max(atLeast, isStalled ? before.height + 1 : before.height - 1);
      const answers = await askServers({
        ask: async (one) => (one.head = await one.ask('eth_blockNumber', [], Count, 0)),
        isEnough: (height) => height >= wanted,
        isRecent: false,
      });
      const [from, height] = answers.reduce((best, next) => (next[1] > best[1] ? next : best));
      // Only the server that told of a higher block can take it back, as after a private chain's reset.
      const isTakenBack = chain.kind === 'practice' || answers.some(([server]) => server === before.from);
      if (height < before.height - LAG && !isTakenBack) throw new NodeLacksData(chain.name);
      preferred = from;
      const hasMoved = height > before.height || height < before.height - LAG;
      if (hasMoved) newest = { height, from, since: performance.now() };
      return height;
    },
  };
}
