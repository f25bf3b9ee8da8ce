import type { CreditsPool } from '../../../shared/contract/credits';
import type {
  BlockPageData,
  BlockSummary,
  ExplorerAmountData,
  ExplorerFactData,
  TransactionPageData,
} from '../../../shared/contract/explorer';
import { formatCount } from '../../../shared/format';
import { msg } from '../../../shared/messages/message';
import { describeData } from '../../ledgers/explorer/describe-data';
import { COIN_SYMBOL, coinsToUnits, DECIMALS } from './amounts';

/** By the number that a node gives as a transaction's type. */
const KINDS = [
  'payment',
  'newContract',
  'contractCall',
  'contractState',
  'contractTopUp',
  'newToken',
  'tokenPayment',
  'delegation',
  'delegationRevoked',
  'hold',
  'holdReleased',
  'holdCancelled',
  'delayedPayment',
  'nodeListUpdate',
  'settingsUpdate',
  'malformed',
  'contractPayment',
] as const;

/** What the explorer shows of a block, whether a node or a gateway told it. */
export interface BlockInfo extends Omit<CreditsPool, 'time' | 'transactionCount'> {
  time: number | null;
  transactionCount: number | null;
}

export interface TransactionInfo {
  sequence: number;
  index: number;
  source: string;
  target: string;
  units: bigint;
  fee?: bigint;
  time?: number;
  data?: Uint8Array;
  type?: number;
}

export const coins = (units: bigint): ExplorerAmountData => ({
  units: String(units),
  decimals: DECIMALS,
  symbol: COIN_SYMBOL,
});

export function blockSummary({ sequence, hash, time, transactionCount }: BlockInfo): BlockSummary {
  return { id: String(sequence), height: String(sequence), hash, time, transactionCount };
}

export function transactionPage(transaction: TransactionInfo): TransactionPageData {
  const { sequence, index, source, target, units, fee, time, data, type } = transaction;
  return {
    id: `${sequence}.${index}`,
    kind: msg(`credits.kind.${KINDS[type ?? -1] ?? 'other'}`),
    from: source || null,
    transfers: target ? [{ to: target, amount: coins(units) }] : [],
    time: time ?? null,
    status: 'confirmed',
    blockId: String(sequence),
    confirmations: null,
    fee: fee === undefined ? null : coins(fee),
    contents: describeData(data && Buffer.from(data)),
    facts: [],
    checks: [],
  };
}

export function blockPage(block: BlockInfo, transactions: TransactionInfo[], offset: number): BlockPageData {
  const { sequence, writer, totalFee, confidants, transactionCount } = block;
  const facts: ExplorerFactData[] = [];
  if (writer) facts.push({ label: msg('credits.writer'), value: { kind: 'address', id: writer } });
  if (totalFee !== null) facts.push({ label: msg('credits.totalFee'), value: coins(coinsToUnits(totalFee)) });
  if (confidants?.length)
    facts.push({ label: msg('credits.trustedNodes'), value: formatCount(confidants.length) });
  const shown = offset + transactions.length;
  return {
    ...blockSummary(block),
    parentIds: sequence > 0 ? [String(sequence - 1)] : [],
    transactions: transactions.map(transactionPage),
    next: transactions.length > 0 && shown < (transactionCount ?? 0) ? String(shown) : null,
    facts,
    checks: [],
  };
}
