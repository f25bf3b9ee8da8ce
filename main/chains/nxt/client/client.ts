import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { AppError, errorCode } from '../../../../shared/errors';
import { parseOrFail } from '../../../../shared/parse';
import { msg } from '../../../../shared/messages/message';
import type { HttpClient } from '../../../support/network/http-client';
import { ERROR_NUMBERS } from '../api/api-error';
import type { Json } from '../codec/fields';
import type { NxtNetwork } from '../networks';
import { replies, type Reply, type Requests } from './calls';
import { askNode } from './http';
import { refusalOf } from './refusals';

const TIMEOUT_MS = 15_000;
const RECHECK_MS = 10 * 60_000;
const PARALLEL_REQUESTS = 4;
const BUSY_RETRIES = 3;
const BUSY_PAUSE_MS = 250;
const HANDOVER_RETRIES = 10;
const HANDOVER_PAUSE_MS = 100;
const BUSY_NUMBERS: unknown[] = [ERROR_NUMBERS['node-busy'], ERROR_NUMBERS['not-allowed']];
/** Failures that are one node's own, so that another may do better. */
const NODE_FAULTS = new Set(
  'node-unreachable node-slow node-behind node-lying node-busy node-is-light wrong-network bad-reply not-allowed call-disabled pruned'.split(
    ' ',
  ),
);

export function isNodeFault(error: unknown): boolean {
  return NODE_FAULTS.has(errorCode(error) ?? '');
}

export interface ClientOptions {
  http: HttpClient;
  network: NxtNetwork;
  endpoints: () => string[] | Promise<string[]>;
  /** Whether a node must first show that it is on this network. */
  checkNodes: boolean;
  /** Lets a testnet's node pass for its main network's, and never the reverse. */
  allowTestnet?: boolean;
  timeoutMs?: number;
}

export interface Client {
  network: NxtNetwork;
  /** `accept` may throw `node-lying`, and the next node is then asked. */
  call<Name extends keyof Requests, Result = Reply<Name>>(
    name: Name,
    params: Requests[Name],
    accept?: (reply: Reply<Name>) => Result,
  ): Promise<Result>;
  /** Any call, with the reply as it came. An error reply is thrown, in our words. */
  raw(params: URLSearchParams): Promise<Json>;
  close(): void;
}

/** Opens a network of the family, and throws if it is off. */
export type ClientOf = (networkId: string) => Promise<Client>;

interface NodeCheck {
  at: number;
  /** Rejects if the node cannot be used at all. */
  isStalled: Promise<boolean>;
  used?: boolean;
}

function toSearchParams(requestType: string, params: object): URLSearchParams {
  const pairs = Object.entries(params).flatMap(([name, value]: [string, unknown]) =>
    [value].flat().flatMap((item) => (item === undefined ? [] : [[name, `${item as string}`]])),
  );
  return new URLSearchParams([['requestType', requestType], ...pairs]);
}

function parseReply<Name extends keyof Requests>(name: Name, json: Json): Reply<Name> {
  const problem = msg('nxt.error.malformedReply', { call: name });
  return parseOrFail(replies[name], json, { code: 'bad-reply', problem }) as Reply<Name>;
}

export function createClient({
  http,
  network,
  endpoints,
  checkNodes,
  allowTestnet,
  timeoutMs = TIMEOUT_MS,
}: ClientOptions): Client {
  const closing = new AbortController();
  const { signal } = closing;
  setMaxListeners(0, signal);
  const inTurn = pLimit(network.fragile ? 1 : PARALLEL_REQUESTS);
  const checks = new Map<string, NodeCheck>();
  let preferred: string | undefined;

  async function ask(endpoint: string, params: URLSearchParams): Promise<Json> {
    for (let retries = network.fragile ? BUSY_RETRIES : 0; ; retries--) {
      const reply = await inTurn(() => askNode(http, endpoint, params, { signal, timeoutMs }));
      if (reply.errorCode === undefined) return reply;
      if (retries === 0 || !BUSY_NUMBERS.includes(reply.errorCode)) throw refusalOf(reply);
      await sleep(BUSY_PAUSE_MS);
    }
  }

  async function checkNode(endpoint: string): Promise<boolean> {
    const about = async <Name extends 'getConstants' | 'getBlockchainStatus'>(
      name: Name,
    ): Promise<Reply<Name>> => parseReply(name, await ask(endpoint, toSearchParams(name, {})));
    const { host } = new URL(endpoint);
    const { epochBeginning, genesisAccountId } = await about('getConstants');
    const status = await about('getBlockchainStatus');
    const isOurs = epochBeginning === network.epochMs && genesisAccountId === String(network.genesisAccount);
    const isRightKind = status.isTestnet ? network.kind !== 'main' || allowTestnet : network.kind === 'main';
    if (!isOurs || !isRightKind)
      throw new AppError('wrong-network', msg('nxt.error.wrongNetwork', { host, network: network.name }));
    if (status.isDownloading)
      throw new AppError('node-behind', msg('nxt.error.nodeBehind', { host, network: network.name }));
    // Said, with no download going on, by a node whose last block is over ten minutes old.
    return status.blockchainState === 'DOWNLOADING';
  }

  function checkOf(endpoint: string): NodeCheck {
    let check = checks.get(endpoint);
    if (!check || Math.abs(Date.now() - check.at) > RECHECK_MS)
      checks.set(endpoint, (check = { at: Date.now(), isStalled: checkNode(endpoint) }));
    return check;
  }

  async function withFailover<Result>(
    params: URLSearchParams,
    accept: (json: Json) => Result,
  ): Promise<Result> {
    const listed = await endpoints();
    const failures: unknown[] = [];
    const queue = [...listed].sort((a, b) => Number(b === preferred) - Number(a === preferred));
    for (const [turn, endpoint] of queue.entries()) {
      let isOurs = !checkNodes;
      try {
        if (checkNodes) {
          const check = checkOf(endpoint);
          // A stalled node may have lost its peers, or the whole chain may be idle, so it serves when no other does.
          if ((await check.isStalled) && !check.used && turn < listed.length) {
            queue.push(endpoint);
            continue;
          }
          check.used = true;
        }
        isOurs = true;
        preferred = endpoint;
        return accept(await ask(endpoint, params));
      } catch (error) {
        if (isOurs && !isNodeFault(error)) throw error;
        if (errorCode(error) !== 'node-lying') checks.delete(endpoint);
        failures.push(error);
      }
    }
    // That one node lied matters more than that another was down.
    throw failures.find((error) => errorCode(error) === 'node-lying') ?? failures[0];
  }

  /** The practice node goes with the process that ran it, and a moment later another serves it elsewhere. */
  async function request<Result>(params: URLSearchParams, accept: (json: Json) => Result): Promise<Result> {
    for (let retries = network.kind === 'practice' ? HANDOVER_RETRIES : 0; ; retries--) {
      try {
        return await withFailover(params, accept);
      } catch (error) {
        if (retries === 0 || errorCode(error) !== 'node-unreachable') throw error;
        await sleep(HANDOVER_PAUSE_MS);
      }
    }
  }

  return {
    network,
    call: <Name extends keyof Requests, Result>(
      name: Name,
      params: Requests[Name],
      accept?: (reply: Reply<Name>) => Result,
    ) =>
      request(toSearchParams(name, params), (json) => {
        const reply = parseReply(name, json);
        return accept ? accept(reply) : (reply as Result);
      }),
    raw: (params) => request(params, (json) => json),
    close: () =>
      closing.abort(new AppError('network-off', msg('nxt.error.closed', { network: network.name }))),
  };
}
