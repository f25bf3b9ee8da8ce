import pLimit from 'p-limit';
import { getAddress, numberToHex } from 'viem';
import { z } from 'zod';
import type {
  AddressPageData,
  BlockPageData,
  BlockSummary,
  ExplorerAmountData,
  ExplorerFactData,
  ExplorerTarget,
  TransactionPageData,
  TransactionSummaryData,
} from '../../../../shared/contract/explorer';
import type { Asset } from '../../../../shared/contract/networks';
import { formatCount } from '../../../../shared/format';
import { msg } from '../../../../shared/messages/message';
import { readNumberCursor } from '../../../ledgers/explorer/cursor';
import { describeData } from '../../../ledgers/explorer/describe-data';
import type { Explorer, Paging } from '../../../ledgers/explorer/explorer';
import { parseAddress } from '../codec/address';
import { decodeCall, type Call } from '../codec/call-data';
import { checkHeader, checkTransaction } from './checks';
import { receiptIn } from '../search/inclusions';
import { feePaid, Hash, type EthereumNode, type Receipt, type Transaction } from '../rpc/node';
import { unlessLacking } from '../rpc/node-errors';
import { Quantity } from '../rpc/server';
import { findToken, readTransferLog, tokenBalance } from '../tokens';

// Public nodes refuse a burst.
const PARALLEL_REQUESTS = 5;
const MAX_TOKEN_TRANSFERS = 50;
const LAST_SECOND = 8_640_000_000_000;
const HEIGHT = /^\d{1,15}$/;

const KINDS = {
  none: 'payment',
  transfer: 'tokenPayment',
  approve: 'approval',
  increaseAllowance: 'approval',
  setApprovalForAll: 'approval',
  unknown: 'call',
} as const satisfies Record<Call['kind'], string>;

type Denomination = Omit<ExplorerAmountData, 'units'>;

const RawReply = z.record(z.string(), z.unknown()).nullable();
const ListedBlock = z.object({
  number: Quantity.transform(Number),
  hash: Hash,
  timestamp: Quantity.transform(Number).pipe(z.number().max(LAST_SECOND)),
  transactions: z.array(z.unknown()),
});

const amountOf = (units: bigint, { symbol, decimals }: Denomination): ExplorerAmountData => ({
  units: String(units),
  symbol,
  decimals,
});

const bytesOf = (hex: string): Buffer => Buffer.from(hex.slice(2), 'hex');

function interpret(query: string): ExplorerTarget[] {
  if (HEIGHT.test(query)) return [{ kind: 'block', id: String(Number(query)) }];
  if (/^(0x)?[\da-f]{40}$/i.test(query))
    return [{ kind: 'address', id: parseAddress(`0x${query.slice(-40)}`) }];
  if (!/^(0x)?[\da-f]{64}$/i.test(query)) return [];
  const id = `0x${query.slice(-64).toLowerCase()}`;
  return [
    { kind: 'transaction', id },
    { kind: 'block', id },
  ];
}

function blockSummary({ number, hash, timestamp, transactions }: z.infer<typeof ListedBlock>): BlockSummary {
  return {
    id: String(number),
    height: String(number),
    hash,
    time: timestamp * 1000,
    transactionCount: transactions.length,
  };
}

function summarise(
  { hash, from, to, value, input }: Transaction,
  time: number | null,
  coin: Asset,
): TransactionSummaryData {
  const isNote = describeData(bytesOf(input))[0]?.form === 'text' && value > 0n;
  const callKind = isNote ? 'none' : decodeCall(input).kind;
  const kind = msg(`ethereum.kind.${to ? KINDS[callKind] : 'newContract'}`);
  const transfers = to && (value > 0n || input === '0x') ? [{ to, amount: amountOf(value, coin) }] : [];
  return { id: hash, kind, from, transfers, time };
}

export function createExplorer(node: EthereumNode): Explorer {
  const throttled = pLimit(PARALLEL_REQUESTS);

  /** Any contract can call itself ETH, so one that is not built in is always shown with its address. */
  async function assetAt(address: string): Promise<Denomination> {
    const known = node.chain.tokens.find(({ id }) => id === address);
    if (known) return known;
    const token = await throttled(() => findToken(node, getAddress(address)));
    if (!token) return { symbol: msg('ethereum.explorer.unnamedToken', { address }), decimals: 0 };
    const { symbol, decimals } = token;
    return { symbol: msg('ethereum.explorer.unlistedToken', { address, symbol }), decimals };
  }

  async function tokenTransfers(
    receipt: Receipt | null,
    sender: string,
  ): Promise<Pick<TransactionPageData, 'transfers' | 'facts'>> {
    const all = receipt?.logs.flatMap((log) => readTransferLog(log) ?? []) ?? [];
    const shown = all.slice(0, MAX_TOKEN_TRANSFERS);
    const addresses = [...new Set(shown.map(({ assetId }) => assetId))];
    const assets = await Promise.all(addresses.map(assetAt));
    const transfers = shown.flatMap(({ assetId, from, to, amount }) => {
      const asset = assets[addresses.indexOf(assetId)];
      return asset ? [{ to, amount: amountOf(amount, asset), from: from === sender ? undefined : from }] : [];
    });
    const left = all.length - shown.length;
    return {
      transfers,
      facts: left > 0 ? [{ label: msg('ethereum.explorer.moreTransfers'), value: formatCount(left) }] : [],
    };
  }

  /** A node without an index cannot find a transaction by its id, but the wallet may know its block. */
  async function seenByWallet(id: string): Promise<Transaction | undefined> {
    const height = node.cache.settled.get(id)?.height;
    if (height === undefined) return undefined;
    return (await node.knownBlock(height)).transactions.find(({ hash }) => hash === id);
  }

  async function transaction(id: string): Promise<TransactionPageData | undefined> {
    const found = (await node.transaction(id)) ?? (await seenByWallet(id));
    if (!found) return undefined;
    const { blockNumber } = found;
    const receipt =
      (await node.receipt(id)) ?? (blockNumber ? await receiptIn(node, id, blockNumber) : null) ?? null;
    const [signed, header, head, tokens] = await Promise.all([
      unlessLacking(node.rpc('eth_getTransactionByHash', [id], RawReply)),
      receipt && node.header(receipt.blockNumber),
      node.head(),
      tokenTransfers(receipt, found.from),
    ]);
    const summary = summarise(found, header && header.timestamp * 1000, node.chain.coin);
    const confirmations = receipt && Math.max(head - receipt.blockNumber + 1, 1);
    // As deep as the wallet asks of its own payments: a newer block can still be undone.
    const isSettled = (confirmations ?? 0) >= node.chain.depth;
    const fee = receipt ? feePaid(receipt) : undefined;
    const contract: ExplorerFactData[] =
      found.to && found.input !== '0x'
        ? [{ label: msg('ethereum.explorer.sentTo'), value: { kind: 'address', id: found.to } }]
        : [];
    return {
      ...summary,
      transfers: [...summary.transfers, ...tokens.transfers],
      // Receipts from before October 2017 have no status.
      status: receipt?.status === 0n ? 'failed' : isSettled ? 'confirmed' : 'pending',
      blockId: receipt && String(receipt.blockNumber),
      confirmations,
      fee: fee === undefined ? null : amountOf(fee, node.chain.coin),
      contents: describeData(bytesOf(found.input)),
      facts: [
        ...contract,
        ...tokens.facts,
        { label: msg('ethereum.explorer.nonce'), value: formatCount(found.nonce) },
      ],
      checks: signed ? await checkTransaction(signed, found) : [],
    };
  }

  async function block(id: string, { cursor, limit }: Paging): Promise<BlockPageData | undefined> {
    const offset = readNumberCursor(cursor) ?? 0;
    const found = await node.block(HEIGHT.test(id) ? Number(id) : Hash.parse(id));
    if (!found || ![String(found.number), found.hash].includes(id)) return undefined;
    const { number, hash, timestamp, transactions } = found;
    const header = await node.rpc('eth_getBlockByHash', [hash, false], RawReply);
    return {
      ...blockSummary(found),
      parentIds: number > 0 ? [String(number - 1)] : [],
      transactions: transactions
        .slice(offset, offset + limit)
        .map((each) => summarise(each, timestamp * 1000, node.chain.coin)),
      next: offset + limit < transactions.length ? String(offset + limit) : null,
      facts: [],
      checks: header ? checkHeader(header, found) : [],
    };
  }

  async function address(id: string): Promise<AddressPageData> {
    const [balance, nonce, code, tokens] = await Promise.all([
      node.balance(id),
      node.nonce(id),
      node.code(getAddress(id)),
      Promise.all(
        node.chain.tokens.map(async (token) => ({ token, units: await tokenBalance(node, token.id, id) })),
      ),
    ]);
    const held = tokens.flatMap(({ token, units }) => (units ? [amountOf(units, token)] : []));
    const fact =
      code === '0x'
        ? { label: msg('ethereum.explorer.sent'), value: formatCount(nonce) }
        : { label: msg('ethereum.explorer.accountKind'), value: msg('ethereum.explorer.hasCode') };
    return {
      address: id,
      balances: [amountOf(balance, node.chain.coin), ...held],
      transactions: null,
      facts: [fact],
      checks: [],
    };
  }

  return {
    blockName: 'block',
    interpret,
    block,
    transaction,
    address,
    async latest({ cursor, limit }) {
      const top = Math.min(readNumberCursor(cursor) ?? Infinity, await node.head());
      const heights = Array.from({ length: Math.min(limit, top + 1) }, (_, index) => top - index);
      const headers = await throttled.map(heights, (height) =>
        node.rpc('eth_getBlockByNumber', [numberToHex(height), false], ListedBlock, height),
      );
      return {
        blocks: headers.map(blockSummary),
        next: top >= limit ? String(top - limit) : null,
      };
    },
  };
}
