import {
  BlockFlags,
  type BlocksRequest,
  type BlocksResult,
  type CreditsBlock,
} from '../../../../shared/contract/credits';
import { AppError, errorCode } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { askThread } from '../../../support/threads';
import { getBlocksUrl, type Endpoint } from '../endpoint';
import type { ReadGatewayReply } from './gateway-reply.worker';
import { badReply, MAX_INLINE_LENGTH } from '../limits';
import { sequencesOf, splitRange } from './ranges';
import { readGatewayReply } from './reply';
import { postJson, type RequestOptions } from '../transport';

const MAX_RANGE_BYTES = 64_000_000;
const ALL_PARTS: BlockFlags = {
  Transactions: true,
  ConsensusInfo: true,
  ContractsApproval: true,
  Signatures: true,
  Hashes: true,
};

function notThere(sequences: number[]): AppError {
  const [first = 0] = sequences;
  const reason =
    sequences.length === 1
      ? msg('credits.error.blockUnreadable', { height: first })
      : msg('credits.error.blocksUnreadable', { first, last: sequences.at(-1) ?? first });
  return new AppError('no-such-block', reason);
}

async function readRange(url: URL, request: BlocksRequest, options: RequestOptions): Promise<BlocksResult> {
  const asked = BlockFlags.parse(request);
  const blocks: CreditsBlock[] = [];
  let bytes = 0;
  for (const bounds of splitRange(request)) {
    const expected = sequencesOf(bounds);
    const reply = await postJson(url, JSON.stringify({ ...request, ...bounds }), options);
    if ((bytes += reply.body.length) > MAX_RANGE_BYTES)
      throw new AppError(
        'reply-too-large',
        msg('credits.error.rangeTooLarge', { megabytes: MAX_RANGE_BYTES / 1e6 }),
      );
    const page =
      reply.body.length > MAX_INLINE_LENGTH
        ? await askThread<ReadGatewayReply>('gateway-reply.worker.cjs', reply)
        : readGatewayReply(reply.status, reply.body);
    if (!page || blocks.length + page.length === 0) throw notThere(expected);
    if (page.some((block, index) => block.sequence !== expected[index]))
      throw badReply(msg('credits.badReply.otherBlocks'));
    blocks.push(...page);
    const missingFrom = expected[page.length];
    if (missingFrom !== undefined) return { blocks, asked, missingFrom };
  }
  return { blocks, asked, missingFrom: null };
}

/** GetBlocks over any range, in as many requests as the gateway's cap makes necessary. */
export async function getBlocks(
  endpoint: Endpoint,
  request: BlocksRequest,
  options: RequestOptions,
): Promise<BlocksResult> {
  const url = getBlocksUrl(endpoint);
  try {
    return await readRange(url, request, options);
  } catch (error) {
    // With these two, the gateway fails on a block that a trusted node did not sign, unless all five are on.
    const mayBeUnsigned =
      request.ConsensusInfo && request.Signatures && Object.values(BlockFlags.parse(request)).includes(false);
    if (!mayBeUnsigned || !['node-error', 'no-such-block'].includes(errorCode(error) ?? '')) throw error;
    return readRange(url, { ...request, ...ALL_PARTS }, options);
  }
}
