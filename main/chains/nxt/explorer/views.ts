import type {
  BlockSummary,
  ExplorerAmount,
  ExplorerCheck,
  ExplorerFactData,
  TransactionPageData,
  TransactionSummaryData,
} from '../../../../shared/contract/explorer';
import { AppError } from '../../../../shared/errors';
import { msg, type Text } from '../../../../shared/messages/message';
import { pace } from '../../../support/pace';
import type { Block } from '../client/calls';
import type { CheckedTransaction } from '../client/verified';
import { formatAddress } from '../codec/address';
import { hash, toApiString, toHex } from '../codec/bytes';
import { checkTransaction, type ReportedTransaction } from '../codec/check-transaction';
import {
  encryptedPartOf,
  expiryOf,
  kindOf,
  plainPartOf,
  taggedDataOf,
  type Transaction,
} from '../codec/transaction';
import { encodeTransaction } from '../codec/transaction-bytes';
import { readTransactionJson } from '../codec/transaction-json';
import { toUnixMs, type NxtNetwork } from '../networks';

export const money = (units: string, { decimals, symbol }: NxtNetwork): ExplorerAmount => ({
  units,
  decimals,
  symbol,
});

export function summarise(reported: ReportedTransaction, network: NxtNetwork): TransactionSummaryData {
  const { transaction, type, subtype, sender, recipient, amountNQT, blockTimestamp, timestamp } = reported;
  return {
    id: transaction,
    kind: msg(`nxt.explorer.kinds.${kindOf(type, subtype) ?? 'other'}`),
    from: formatAddress(BigInt(sender), network),
    transfers: recipient
      ? [{ to: formatAddress(BigInt(recipient), network), amount: money(amountNQT, network) }]
      : [],
    time: toUnixMs(blockTimestamp ?? timestamp, network),
  };
}

/** A phased payment is in a block long before it is carried out, if it ever is. */
export function statusOf({ block, phased, approved }: ReportedTransaction): TransactionPageData['status'] {
  if (!block || (phased && approved === undefined)) return 'pending';
  return phased && !approved ? 'failed' : 'confirmed';
}

export function summariseBlock(block: Block, network: NxtNetwork): BlockSummary {
  const { height, timestamp, numberOfTransactions: transactionCount } = block;
  return {
    id: String(height),
    height: String(height),
    hash: block.block,
    time: toUnixMs(timestamp, network),
    transactionCount,
  };
}

export function contentsOf(transaction: Transaction): TransactionPageData['contents'] {
  const { body, prunablePlain, prunableEncrypted, toSelf } = transaction;
  const [plain, file] = [plainPartOf(transaction), taggedDataOf(transaction)];
  const shown = (label: Text, bytes: Uint8Array, isText: boolean): TransactionPageData['contents'] => [
    { label, form: isText ? 'text' : 'hex', content: toApiString(bytes, isText) },
  ];
  const hidden = (
    when: unknown,
    label: Text,
    form: 'encrypted' | 'pruned',
  ): TransactionPageData['contents'] => (when ? [{ label, form, content: '' }] : []);
  return [
    ...(plain
      ? shown(msg('nxt.explorer.message'), plain.bytes, plain.isText)
      : hidden(prunablePlain, msg('nxt.explorer.message'), 'pruned')),
    ...(encryptedPartOf(transaction)
      ? hidden(true, msg('nxt.explorer.message'), 'encrypted')
      : hidden(prunableEncrypted, msg('nxt.explorer.message'), 'pruned')),
    ...hidden(toSelf, msg('nxt.explorer.note'), 'encrypted'),
    // An extension's signature covers only the upload's id, so its copy of the file is not shown.
    ...(body.kind !== 'upload'
      ? []
      : file
        ? shown(msg('nxt.explorer.file'), file.data, file.isText)
        : hidden(true, msg('nxt.explorer.file'), 'pruned')),
  ];
}

export function factsOf(
  { reported, transaction }: CheckedTransaction,
  network: NxtNetwork,
): ExplorerFactData[] {
  const body = transaction?.body;
  const file = body?.kind === 'upload' ? body.content : undefined;
  const facts: (ExplorerFactData | false | undefined)[] = [
    file && { label: msg('nxt.explorer.name'), value: file.name },
    file && file.filename !== '' && { label: msg('nxt.explorer.fileName'), value: file.filename },
    body?.kind === 'extend' && {
      label: msg('nxt.explorer.extends'),
      value: { kind: 'transaction', id: String(body.uploadId) },
    },
    !kindOf(reported.type, reported.subtype) && {
      label: msg('nxt.explorer.type'),
      value: `${reported.type}.${reported.subtype}`,
    },
    reported.phased && {
      label: msg('nxt.explorer.condition'),
      value: msg(`nxt.explorer.phased.${statusOf(reported)}`),
    },
    !reported.block && {
      label: msg('nxt.explorer.expires'),
      value: msg('nxt.explorer.expiresAt', { time: toUnixMs(expiryOf(reported), network) }),
    },
    { label: msg('nxt.explorer.fullHash'), value: reported.fullHash },
  ];
  return facts.filter((fact) => typeof fact === 'object');
}

export const isReported = (entry: Block['transactions'][number]): entry is ReportedTransaction =>
  typeof entry === 'object' && entry !== null;

export async function verdictsOf(
  transactions: ReportedTransaction[],
  network: NxtNetwork,
): Promise<CheckedTransaction['verdict'][]> {
  const verdicts: CheckedTransaction['verdict'][] = [];
  for (const reported of transactions) {
    await pace();
    verdicts.push(checkTransaction(reported, network).verdict);
  }
  return verdicts;
}

export function signatureChecks(verdicts: CheckedTransaction['verdict'][]): ExplorerCheck[] {
  const passed = !verdicts.includes('forged');
  if (verdicts.length === 0 || (passed && verdicts.includes('unknown'))) return [];
  return [
    { what: 'hash', passed },
    { what: 'signature', passed },
  ];
}

/** Whether the listed transactions are the ones that the block's maker signed for, if all can be rebuilt. */
export async function payloadChecks(block: Block, network: NxtNetwork): Promise<ExplorerCheck[]> {
  try {
    const bytes = block.transactions.map((entry) => encodeTransaction(readTransactionJson(entry), network));
    const passed = toHex(hash(...bytes)) === block.payloadHash;
    const verdicts = passed ? [] : await verdictsOf(block.transactions.filter(isReported), network);
    return verdicts.includes('unknown') ? [] : [{ what: 'data', passed }];
  } catch (error) {
    if (error instanceof AppError) return [];
    throw error;
  }
}
