import type { CreditsPool } from '../../../../shared/contract/credits';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { askThread } from '../../../support/threads';
import type { Endpoint } from '../endpoint';
import { MAX_INLINE_LENGTH, NODE_PAGE_CAP } from '../limits';
import { createBinaryReplyReader, encodeBinaryCall } from './binary';
import { decodeJsonReply, encodeJsonCall } from './json';
import type { ThriftCall, ThriftReply } from './message';
import { readResult, RESULTS, type Method, type Result } from './results';
import type { ReadThriftReply } from './thrift-reply.worker';
import { exchangeOverSocket, postJson, type RequestOptions } from '../transport';

type PoolPage = Result<'PoolListGet'>;

/** A node's Thrift API. Lists come newest first, and leave out blocks that the node cannot read. */
export interface NodeClient {
  /** From `offset` blocks behind the newest. Past the node's cap, it pages by sequence, which does not shift. */
  newest(offset: number, limit: number): Promise<PoolPage>;
  /** One page, from `sequence` downwards. */
  from(sequence: number, limit: number): Promise<CreditsPool[]>;
  pool(sequence: number): Promise<CreditsPool | undefined>;
  transactions(sequence: number, offset: number, limit: number): Promise<Result<'PoolTransactionsGet'>>;
  balance(key: Uint8Array): Promise<Result<'WalletBalanceGet'>>;
  height(): Promise<number>;
}

/** For a call that older nodes lack. */
export function ifSupported<Result>(asking: Promise<Result>): Promise<Result | undefined> {
  return asking.catch((error: unknown) => {
    if (errorCode(error) === 'not-supported') return undefined;
    throw error;
  });
}

async function exchange(
  endpoint: Endpoint,
  call: ThriftCall & { method: Method },
  options: RequestOptions,
): Promise<unknown> {
  const { method } = call;
  const read = (reply: ThriftReply): unknown => readResult(reply, method, RESULTS[method]);
  if (endpoint.kind === 'socket')
    return read(
      await exchangeOverSocket(endpoint, encodeBinaryCall(call), createBinaryReplyReader(), options),
    );
  const { status, body } = await postJson(endpoint.url, encodeJsonCall(call), options);
  if (status !== 200) throw new AppError('node-error', msg('credits.error.notANode', { status }));
  return body.length > MAX_INLINE_LENGTH
    ? askThread<ReadThriftReply>('thrift-reply.worker.cjs', { method, body })
    : read(decodeJsonReply(body));
}

export function createNodeClient(endpoint: Endpoint, options: RequestOptions): NodeClient {
  async function ask<Name extends Method>(method: Name, given: (number | Buffer)[]): Promise<Result<Name>> {
    const args = given.map((arg) => (typeof arg === 'number' ? BigInt(arg) : arg));
    return (await exchange(endpoint, { method, sequenceId: 1, args }, options)) as Result<Name>;
  }

  const list = (offset: number, limit: number): Promise<PoolPage> => ask('PoolListGet', [offset, limit]);

  async function heightByList(): Promise<number> {
    const [top] = (await list(0, 1)).pools;
    if (!top) throw new AppError('node-error', msg('credits.error.noBlocks'));
    return top.sequence;
  }

  /** Blocks that arrive between the two calls push the page upwards, so it is trimmed and asked for again. */
  async function fromByOffset(sequence: number, limit: number): Promise<CreditsPool[]> {
    let offset = (await heightByList()) - sequence;
    for (let tries = 0; offset >= 0 && tries < 5; tries++) {
      const { pools } = await list(offset, Math.min(limit + tries * 10, NODE_PAGE_CAP));
      const wanted = pools.filter((pool) => pool.sequence <= sequence);
      if (wanted.length > 0 || !pools[0]) return wanted.slice(0, limit);
      offset += pools[0].sequence - sequence;
    }
    return [];
  }

  async function from(sequence: number, limit: number): Promise<CreditsPool[]> {
    const stable = (await ifSupported(ask('PoolListGetStable', [sequence, limit])))?.pools ?? [];
    const wanted = stable.filter((pool) => pool.sequence <= sequence).slice(0, limit);
    // An older node wants a hash there, and finds nothing for a sequence.
    return wanted.length > 0 ? wanted : fromByOffset(sequence, limit);
  }

  return {
    from,
    async newest(offset, limit) {
      const first = await list(offset, Math.min(limit, NODE_PAGE_CAP));
      const pools = first.pools.slice(0, limit);
      for (let page = pools; limit > NODE_PAGE_CAP && pools.length < limit && page.length > 0;) {
        const lowest = Math.min(...page.map((pool) => pool.sequence));
        page = lowest === 0 ? [] : await from(lowest - 1, Math.min(limit - pools.length, NODE_PAGE_CAP));
        pools.push(...page);
      }
      return { pools, chainLength: first.chainLength };
    },
    async pool(sequence) {
      const found = await ifSupported(ask('PoolInfoGet', [sequence, 0]));
      // Until August 2019 that call, too, took a hash.
      const [pool] = found ? [found] : await fromByOffset(sequence, 1);
      return pool?.sequence === sequence ? pool : undefined;
    },
    transactions: (sequence, offset, limit) => ask('PoolTransactionsGet', [sequence, offset, limit]),
    // Any other length than 32 bytes would be read as a wallet's number.
    balance: (key) => ask('WalletBalanceGet', [Buffer.from(key)]),
    height: async () => (await ifSupported(ask('SyncStateGet', [])))?.lastBlock ?? heightByList(),
  };
}
