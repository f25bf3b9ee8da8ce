import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { parseAsyncOrFail } from '../../../../shared/parse';
import { msg } from '../../../../shared/messages/message';
import { HttpError, type HttpClient } from '../../../support/network/http-client';
import { pace } from '../../../support/pace';
import { BackOff } from './back-off';
import type { Chain } from '../chains';
import { NodeLacksData, NodeRefusal, unlessLacking } from './node-errors';
import { readReply, type Reply } from './reply';

const LIMITS = { maxBytes: 16 * 1024 * 1024, stallMs: 20_000, timeoutMs: 120_000 };
const BACK_OFF = { firstMs: 250, factor: 2, longestMs: 5 * 60_000 };

export const Quantity = z
  .string()
  .regex(/^0x[0-9a-f]{1,64}$/i)
  .transform((hex) => BigInt(hex));
export const Count = Quantity.transform(Number).pipe(z.number().int());

/** One URL, and what is known of it. Several nodes may stand behind it. */
export class Server {
  /** The newest block that the server last reported. */
  head = 0;
  /** Why the server was last backed off from. */
  lastError?: AppError;
  readonly backOff = new BackOff(BACK_OFF);
  private isChecked = false;

  constructor(
    private readonly http: HttpClient,
    private readonly url: string,
    private readonly chain: Chain,
    private readonly signal?: AbortSignal,
  ) {}

  /** Asks only if the server has block `needs`: a node that is behind cuts a range of logs short, and does not say so. */
  async ask<Schema extends z.ZodType>(
    method: string,
    params: unknown[],
    schema: Schema,
    needs: number,
  ): Promise<z.output<Schema>> {
    try {
      if (!this.isChecked) await this.checkChain();
      if (this.head < needs) this.head = await this.send('eth_blockNumber', [], Count);
      if (this.head < needs) throw new NodeLacksData(this.chain.name);
      const result = await this.send(method, params, schema);
      // An answer that was under way when the back-off began does not end the back-off.
      if (this.backOff.remainingMs === 0) this.recover();
      return result;
    } catch (error) {
      if (error instanceof AppError && !(error instanceof NodeRefusal || error instanceof NodeLacksData)) {
        // Another node may answer at that address next time.
        if (error.code !== 'node-busy') this.isChecked = false;
        this.lastError = error;
        this.backOff.failed();
      }
      throw error;
    }
  }

  private recover(): void {
    this.backOff.reset();
    this.lastError = undefined;
  }

  private async checkChain(): Promise<void> {
    const { name, chainId } = this.chain;
    const found = await unlessLacking(this.send('eth_chainId', [], Quantity));
    if (found === undefined) throw new AppError('wrong-network', msg('ethereum.error.noChainId'));
    if (found !== BigInt(chainId))
      throw new AppError(
        'wrong-network',
        msg('ethereum.error.wrongChain', { network: name, found: String(found), expected: chainId }),
      );
    this.isChecked = true;
  }

  private async post(method: string, params: unknown[]): Promise<Reply> {
    try {
      const { status, headers, body } = await this.http.request({
        ...LIMITS,
        url: this.url,
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }),
        signal: this.signal,
      });
      // Joining, parsing and checking a long reply each take tens of milliseconds, so they are kept apart.
      await pace();
      return readReply(method, {
        status,
        retryAfter: headers['retry-after']?.toString(),
        body: body.toString(),
      });
    } catch (error) {
      return { kind: error instanceof HttpError && error.kind === 'too-large' ? 'too-large' : 'unusable' };
    }
  }

  private async send<Schema extends z.ZodType>(
    method: string,
    params: unknown[],
    schema: Schema,
  ): Promise<z.output<Schema>> {
    const { name } = this.chain;
    const reply = await this.post(method, params);
    // Hours without a connection must not lengthen the back-off after a first throttle.
    if (reply.kind !== 'unusable' && this.lastError?.code === 'node-unreachable') this.recover();
    switch (reply.kind) {
      case 'result':
        await pace();
        if (reply.result === null && !schema.safeParse(null).success) throw new NodeLacksData(name);
        return parseAsyncOrFail(schema, reply.result, {
          code: 'bad-reply',
          problem: msg('ethereum.error.badReply', { network: name }),
        });
      case 'refused':
        throw new NodeRefusal(reply.nodeMessage);
      case 'lacking':
        throw new NodeLacksData(name);
      case 'busy':
        this.backOff.failed(reply.seconds * 1000);
        throw new AppError('node-busy', msg('ethereum.error.nodeBusy', { network: name }));
      case 'too-large':
        if (method === 'eth_getLogs') throw new NodeLacksData(name);
        throw new AppError('bad-reply', msg('ethereum.error.replyTooLarge', { network: name }));
      case 'unusable':
        throw new AppError('node-unreachable', msg('ethereum.error.unreachable', { network: name }));
    }
  }
}
