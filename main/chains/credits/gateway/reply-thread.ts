import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { CreditsBlock } from '../../../../shared/contract/credits';
import { AppError, type Failure } from '../../../../shared/errors';
import { bundledFile } from '../../../bundled-file';
import { readGatewayReply } from './reply';

/** Exact JSON is slow to parse: a reply of this length takes some tens of milliseconds. */
const MAX_INLINE_LENGTH = 100_000;

export interface RawReply {
  status: number;
  body: string;
}

export type ThreadAnswer = { blocks: CreditsBlock[] | undefined } | { failure: Failure };

/** As `readGatewayReply`, but a long reply is read in a thread, so that the core keeps answering. */
export async function readWithoutStalling(reply: RawReply): Promise<CreditsBlock[] | undefined> {
  if (reply.body.length <= MAX_INLINE_LENGTH) return readGatewayReply(reply.status, reply.body);
  const worker = new Worker(bundledFile('gateway-reply.worker.cjs'), { workerData: reply });
  const [answer] = (await once(worker, 'message')) as [ThreadAnswer];
  if ('failure' in answer) throw new AppError(answer.failure.code, answer.failure.reason);
  return answer.blocks;
}
