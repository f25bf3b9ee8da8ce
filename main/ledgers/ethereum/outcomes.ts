import { ethereumText } from '../../../shared/text/ethereum';
import { COIN, type Account, type Broadcast, type Outcome, type Sighting, type Signed } from '../ledger';
import { decodeCall } from './call-data';
import { feePaid, Hash, settledHead, type EthereumNode, type Receipt } from './node';
import { NodeRefusal, unlessRefused } from './rpc';
import { readTransferLog } from './tokens';
import { readFields, type Fields } from './transaction';

const { refusals } = ethereumText;
const ALREADY_KNOWN = /already ?(known|imported|exists)|^known transaction/i;
const REASONS: [pattern: RegExp, reason: string][] = [
  [/insufficient|exceeds (account )?balance/i, refusals.funds],
  [/nonce too low|oldnonce|replacement/i, refusals.turn],
  [/underpriced|fee ?too ?low|less than block base fee/i, refusals.fee],
];

export async function broadcast(node: EthereumNode, { payload, transactionId }: Signed): Promise<Broadcast> {
  try {
    await node.send(payload);
    return { accepted: true };
  } catch (error) {
    if (!(error instanceof NodeRefusal)) throw error;
    // After a lost reply, the next server may find the nonce used by this very transaction.
    if (ALREADY_KNOWN.test(error.words) || (await unlessRefused(node.transaction(transactionId))))
      return { accepted: true };
    // Never final: a node that has seen the bytes can still pass them on, until their nonce is used.
    return {
      accepted: false,
      reason: REASONS.find(([pattern]) => pattern.test(error.words))?.[1] ?? refusals.other,
    };
  }
}

/** A token that answers "false" instead of reverting leaves a successful receipt, but no event. */
function succeeded(receipt: Receipt, { to, data }: Fields): boolean {
  if (receipt.status !== 1n) return false;
  return (
    decodeCall(data).kind !== 'transfer' || receipt.logs.some((log) => readTransferLog(log)?.assetId === to)
  );
}

export async function check(
  node: EthereumNode,
  { transactionId, payload }: Signed,
  { address }: Account,
): Promise<Outcome> {
  const fields = readFields(payload);
  const settled = await settledHead(node);
  // In this order: if the nonce was used before we look for ours and ours is nowhere, another one used it.
  const turnTaken = (await node.nonce(address)) > fields.nonce;
  const takenForGood =
    turnTaken && (node.chain.depth === 1 || (await node.nonce(address, settled)) > fields.nonce);
  const known = await node.transaction(transactionId);
  const receipt = await node.receipt(transactionId);
  if (receipt && receipt.blockNumber <= settled)
    return { state: succeeded(receipt, fields) ? 'settled' : 'failed', fee: feePaid(receipt) };
  if (receipt || known) return { state: 'pending' };
  if (takenForGood) return { state: 'replaced' };
  return { state: turnTaken ? 'overtaken' : 'unknown' };
}

export async function lookUp(node: EthereumNode, transactionId: string): Promise<Sighting> {
  const hash = Hash.safeParse(transactionId).data;
  const transaction = hash && (await node.transaction(hash));
  if (!transaction) return { state: 'unknown' };
  const settled = await settledHead(node);
  const receipt = await node.receipt(hash);
  if (!receipt || receipt.blockNumber > settled) return { state: 'pending' };
  if (receipt.status !== 1n) return { state: 'failed' };
  const { to, value, input } = transaction;
  return {
    state: 'settled',
    transactionId: hash,
    height: receipt.blockNumber,
    time: (await node.header(receipt.blockNumber)).timestamp * 1000,
    call: to ? { to, data: input } : undefined,
    transfers: [
      ...(to && value > 0n ? [{ to, assetId: COIN, amount: value }] : []),
      ...receipt.logs.flatMap((log) => readTransferLog(log) ?? []),
    ],
  };
}
