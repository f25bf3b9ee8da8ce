import { BlocksRequest, type CreditsBlock } from '../../../../shared/contract/credits';
import { errorCode } from '../../../../shared/errors';
import { coinsToUnits } from '../amounts';
import type { Endpoint } from '../endpoint';
import { getBlocks } from './client';
import type { RequestOptions } from '../transport';
import type { BlockInfo, TransactionInfo } from '../views';

const TEXT_FIELD = 1;

export interface WholeBlock {
  block: BlockInfo;
  transactions: TransactionInfo[];
}

function toWholeBlock({ sequence, time, ...given }: CreditsBlock): WholeBlock {
  const transactions = (given.transactions ?? []).map(
    ({ source, target, sum, actualFee, userFields }, index) => ({
      sequence,
      index,
      source: source ?? '',
      target: target ?? '',
      units: coinsToUnits(sum),
      fee: actualFee === null ? undefined : coinsToUnits(actualFee),
      time: time ?? undefined,
      data: Buffer.from(userFields?.find((field) => field.key === TEXT_FIELD)?.bytes ?? '', 'hex'),
    }),
  );
  const block = {
    sequence,
    time,
    hash: given.hash ?? '',
    previousHash: given.previousHash ?? '',
    transactionCount: given.transactions?.length ?? null,
    writer: null,
    totalFee: given.roundCost,
    confidants: null,
  };
  return { block, transactions };
}

/** One block with its transactions, from a gateway. */
export async function readGatewayBlock(
  endpoint: Endpoint,
  sequence: number,
  options: RequestOptions,
): Promise<WholeBlock | undefined> {
  const request = BlocksRequest.parse({ BeginSequence: sequence, EndSequence: sequence, Transactions: true });
  try {
    return (await getBlocks(endpoint, request, options)).blocks.map(toWholeBlock)[0];
  } catch (error) {
    if (errorCode(error) === 'no-such-block') return undefined;
    throw error;
  }
}
