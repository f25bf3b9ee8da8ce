import {
  BlockFlags,
  type BlocksRequest,
  type BlocksResult,
  type CreditsBlock,
} from '../../../shared/contract/credits';
import { AppError, errorCode } from '../../../shared/errors';
import { getBlocksUrl, type Endpoint } from './endpoint';
import { readGatewayReply } from './gateway-reply';
import { badReply } from './limits';
import { sequencesOf, splitRange } from './ranges';
import { postJson, type Patience } from './transport';

const MAX_RANGE_BYTES = 64_000_000;
const ALL_PARTS: BlockFlags = {
  Transactions: true,
  ConsensusInfo: true,
  ContractsApproval: true,
  Signatures: true,
  Hashes: true,
};

function notThere(sequences: number[]): AppError {
  const which =
    sequences.length === 1 ? `block ${sequences[0]}` : `blocks ${sequences[0]} to ${sequences.at(-1)}`;
  return new AppError(
    'no-such-block',
    `The Credits gateway could not read ${which}: that goes past the chain’s end, or its node is down.`,
  );
}

async function readRange(url: URL, request: BlocksRequest, patience: Patience): Promise<BlocksResult> {
  const asked = BlockFlags.parse(request);
  const blocks: CreditsBlock[] = [];
  let bytes = 0;
  for (const bounds of splitRange(request)) {
    const expected = sequencesOf(bounds);
    const reply = await postJson(url, JSON.stringify({ ...request, ...bounds }), patience);
    if ((bytes += reply.body.length) > MAX_RANGE_BYTES)
      throw new AppError(
        'reply-too-large',
        `Those blocks come to over ${MAX_RANGE_BYTES / 1e6} MB. Ask for fewer.`,
      );
    const page = readGatewayReply(reply.status, reply.body);
    if (!page || blocks.length + page.length === 0) throw notThere(expected);
    if (page.some((block, index) => block.sequence !== expected[index]))
      throw badReply('it holds other blocks than were asked for');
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
  patience: Patience,
): Promise<BlocksResult> {
  const url = getBlocksUrl(endpoint);
  try {
    return await readRange(url, request, patience);
  } catch (error) {
    // With these two, the gateway fails on a block that a trusted node did not sign, unless all five are on.
    const mayBeUnsigned =
      request.ConsensusInfo && request.Signatures && Object.values(BlockFlags.parse(request)).includes(false);
    if (!mayBeUnsigned || !['node-error', 'no-such-block'].includes(errorCode(error) ?? '')) throw error;
    return readRange(url, { ...request, ...ALL_PARTS }, patience);
  }
}
