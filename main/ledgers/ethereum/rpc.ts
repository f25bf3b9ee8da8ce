import { ResponseBodyTooLargeError, RpcRequestError } from 'viem';
import { getHttpRpcClient } from 'viem/utils';
import { z } from 'zod';
import { AppError } from '../../../shared/errors';
import { parseOrFail } from '../../../shared/parse';
import { ethereumErrors } from '../../../shared/text/errors/ethereum';
import type { Chain } from './chains';

const TIMEOUT_MS = 20_000;
const MAX_REPLY_BYTES = 16 * 1024 * 1024;
const RATE_LIMITED = [-32005, 429];

const Failure = z
  .object({ code: z.number().catch(0), message: z.string().catch('') })
  .catch({ code: 0, message: '' });

export const Quantity = z
  .string()
  .regex(/^0x[0-9a-f]{1,64}$/i)
  .transform((hex) => BigInt(hex));

/** The node understood and said no. Its own words are for matching against, never for showing. */
export class NodeRefusal extends AppError {
  readonly words: string;

  constructor(words: string) {
    super('node-refused', ethereumErrors.nodeRefused);
    this.words = words.slice(0, 500);
  }
}

export type Rpc = <Schema extends z.ZodType>(
  method: string,
  params: unknown[],
  schema: Schema,
) => Promise<z.output<Schema>>;

interface RpcOptions {
  chain: Chain;
  /** Tried in turn, beginning with the one that answered last. */
  urls: () => Promise<string[]>;
  signal?: AbortSignal;
}

export function createRpc({ chain, urls, signal }: RpcOptions): Rpc {
  const checked = new Set<string>();
  let preferred: string | undefined;
  const unreadable = { code: 'bad-reply', problem: ethereumErrors.badReply(chain.name) };

  async function post(url: string, method: string, params: unknown[]): Promise<unknown> {
    const client = getHttpRpcClient(url, {
      timeout: TIMEOUT_MS,
      maxResponseBodySize: MAX_REPLY_BYTES,
      // The user agreed to this server, not to wherever it points.
      fetchOptions: { signal, redirect: 'error' },
    });
    const reply = await client.request({ body: { method, params } }).catch((cause: unknown) => {
      if (cause instanceof RpcRequestError)
        return { error: { code: cause.code, message: cause.details }, result: null };
      if (cause instanceof ResponseBodyTooLargeError)
        throw new AppError('bad-reply', ethereumErrors.replyTooLarge(chain.name));
      throw new AppError('node-unreachable', ethereumErrors.unreachable(chain.name));
    });
    if (!reply.error) return reply.result;
    const { code, message } = Failure.parse(reply.error);
    if (RATE_LIMITED.includes(code)) throw new AppError('node-busy', ethereumErrors.nodeBusy(chain.name));
    throw new NodeRefusal(message);
  }

  async function checkChain(url: string): Promise<void> {
    if (checked.has(url)) return;
    const answer = await post(url, 'eth_chainId', []).catch((error: unknown) => {
      if (!(error instanceof NodeRefusal)) throw error;
      throw new AppError('wrong-network', ethereumErrors.noChainId);
    });
    const chainId = parseOrFail(Quantity, answer, unreadable);
    if (chainId !== BigInt(chain.chainId))
      throw new AppError('wrong-network', ethereumErrors.wrongChain(chain.name, chainId, chain.chainId));
    checked.add(url);
  }

  return async (method, params, schema) => {
    const all = await urls();
    let failure: unknown;
    for (const url of [
      ...all.filter((one) => one === preferred),
      ...all.filter((one) => one !== preferred),
    ]) {
      try {
        await checkChain(url);
        const result = parseOrFail(schema, await post(url, method, params), unreadable);
        preferred = url;
        return result;
      } catch (error) {
        if (error instanceof NodeRefusal) throw error;
        // Another node may answer at that address next time.
        checked.delete(url);
        failure ??= error;
      }
    }
    throw failure;
  };
}

/** For a question to which "no" is an answer, such as a call that reverts. */
export function unlessRefused<Value>(asking: Promise<Value>): Promise<Value | undefined> {
  return asking.catch((error: unknown) => {
    if (error instanceof NodeRefusal) return undefined;
    throw error;
  });
}
