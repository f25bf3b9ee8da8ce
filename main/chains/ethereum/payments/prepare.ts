import { getAddress } from 'viem';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { COIN, type Order, type Signed, type Spender } from '../../../ledgers/ledger';
import { encodeTransfer, parseCallData } from '../codec/call-data';
import { feesAt, gasNeeded, goingRate, larger, outbid, PLAIN_GAS, smaller } from './fees';
import type { EthereumNode } from '../rpc/node';
import { tokenBalance } from '../tokens';
import {
  maxFeeOf,
  readFields,
  transfersOf,
  writeUnsigned,
  type TransactionFields,
} from '../codec/transaction';

/** The protocol's cap on one transaction (EIP-7825). */
const MAX_GAS = 2n ** 24n;
const MAX_GAS_PRICE = 10n ** 24n;
/** For a transaction that cannot be estimated because it would fail. */
const GUESSED_GAS = 200_000n;

/** A payment that the node refused holds no nonce: the next one takes it, so the two can never both pay. */
const nonceHolders = ({ pending }: Spender): TransactionFields[] =>
  pending.filter(({ refused }) => !refused).map(({ payload }) => readFields(payload));

export async function nextNonce(node: EthereumNode, spender: Spender): Promise<number> {
  const held = new Set(nonceHolders(spender).map(({ nonce }) => nonce));
  let nonce = await node.nonce(spender.account.address, 'pending');
  while (held.has(nonce)) nonce++;
  return nonce;
}

/** What the node shows, less the most that our payments outside a block can still take. */
export async function spendable(node: EthereumNode, spender: Spender): Promise<Map<string, bigint>> {
  const { address } = spender.account;
  const held = nonceHolders(spender);
  // Asked before the balances, so that a block in between makes the result too low rather than too high.
  const included = held.length > 0 ? await node.nonce(address) : 0;
  // The coin first and alone, since each request made beside another opens a connection of its own.
  const balances = new Map([[COIN, await node.balance(address)]]);
  await Promise.all(
    spender.assets.map(async ({ id }) => {
      const balance = id === COIN ? undefined : await tokenBalance(node, id, address);
      if (balance !== undefined) balances.set(id, balance);
    }),
  );
  for (const fields of held.filter(({ nonce }) => nonce >= included)) {
    for (const { assetId, amount } of [...transfersOf(fields), { assetId: COIN, amount: maxFeeOf(fields) }]) {
      const balance = balances.get(assetId);
      if (balance !== undefined) balances.set(assetId, larger(balance - amount, 0n));
    }
  }
  return balances;
}

function callOf({ to, assetId, amount, content }: Order): Pick<TransactionFields, 'to' | 'value' | 'data'> {
  if (!to) throw new AppError('bad-address', msg('ethereum.error.noRecipient'));
  if (content && (content.kind !== 'call' || assetId !== COIN))
    throw new AppError('not-supported', msg('ethereum.error.dataNotCarried'));
  if (assetId !== COIN)
    return { to: getAddress(assetId), value: 0n, data: encodeTransfer(getAddress(to), amount) };
  return { to: getAddress(to), value: amount, data: content ? parseCallData(content.data) : '0x' };
}

export async function prepare(node: EthereumNode, order: Order, spender: Spender): Promise<string> {
  const call = callOf(order);
  const [nonce, rate, needed] = await Promise.all([
    nextNonce(node, spender),
    goingRate(node),
    gasNeeded(node, { ...call, from: getAddress(spender.account.address) }),
  ]);
  const guessed = call.data === '0x' ? PLAIN_GAS : GUESSED_GAS;
  // An asker may raise the fee, which the dialog then warns of, but not lower it to where the payment would stick.
  const gas = smaller(larger(needed ?? guessed, order.askedFee?.limit ?? 0n), MAX_GAS);
  const usual = feesAt(rate, order.speed ?? 'normal');
  const price = smaller(order.askedFee?.price ?? 0n, MAX_GAS_PRICE);
  const fees = price > usual.maxFeePerGas ? { maxFeePerGas: price, maxPriorityFeePerGas: price } : usual;
  return writeUnsigned({ ...call, ...fees, chainId: node.chain.chainId, nonce, gas });
}

/** The same nonce, so that a block can hold only one of the two. */
export async function prepareReplacement(
  node: EthereumNode,
  latest: Signed,
  how: 'speed-up' | 'cancel',
  spender: Spender,
): Promise<string> {
  const { account } = spender;
  const earlier = readFields(latest.payload);
  // Outbidding this payment would also outbid the pending one that has taken its nonce.
  const isTaken = nonceHolders(spender).some(({ nonce }) => nonce === earlier.nonce);
  if (isTaken && !(await node.transaction(latest.transactionId)))
    throw new AppError('too-late', msg('ethereum.error.nonceTaken'));
  if ((await node.nonce(account.address)) > earlier.nonce)
    throw new AppError('too-late', msg('ethereum.error.tooLateToChange'));
  const nothingToSelf = { to: getAddress(account.address), value: 0n, data: '0x', gas: PLAIN_GAS } as const;
  return writeUnsigned({
    ...earlier,
    ...(how === 'cancel' && nothingToSelf),
    ...outbid(earlier, await goingRate(node)),
  });
}
