import type { Speed } from '../../../../shared/contract/payments';
import type { EthereumNode, CallRequest } from '../rpc/node';
import { unlessRefused } from '../rpc/node-errors';
import type { Fees } from '../codec/transaction';

export const PLAIN_GAS = 21_000n;
const FALLBACK_TIP = 1_000_000_000n;

/** In percent. The base fee can rise an eighth per block, so twice the present one lasts six full blocks. */
const SPEEDS: Record<Speed, { base: bigint; tip: bigint }> = {
  slow: { base: 125n, tip: 75n },
  normal: { base: 200n, tip: 100n },
  fast: { base: 300n, tip: 200n },
};

export interface GoingRate {
  base: bigint;
  tip: bigint;
}

export const larger = (a: bigint, b: bigint): bigint => (a > b ? a : b);
export const smaller = (a: bigint, b: bigint): bigint => (a < b ? a : b);

export async function goingRate(node: EthereumNode): Promise<GoingRate> {
  const [header, tip] = await Promise.all([node.header('latest'), unlessRefused(node.tip())]);
  return { base: header.baseFeePerGas ?? 0n, tip: larger(tip ?? FALLBACK_TIP, 1n) };
}

export function feesAt({ base, tip }: GoingRate, speed: Speed): Fees {
  const maxPriorityFeePerGas = larger((tip * SPEEDS[speed].tip) / 100n, 1n);
  return { maxPriorityFeePerGas, maxFeePerGas: (base * SPEEDS[speed].base) / 100n + maxPriorityFeePerGas };
}

/** Nodes take a replacement only if both prices are at least a tenth higher. */
export function outbid(earlier: Fees, rate: GoingRate): Fees {
  const raise = (price: bigint): bigint => (price * 125n) / 100n + 1n;
  const fast = feesAt(rate, 'fast');
  return {
    maxFeePerGas: larger(raise(earlier.maxFeePerGas), fast.maxFeePerGas),
    maxPriorityFeePerGas: larger(raise(earlier.maxPriorityFeePerGas), fast.maxPriorityFeePerGas),
  };
}

/** With a margin, since a contract's state can change before the block. Undefined if the call would fail. */
export async function gasNeeded(node: EthereumNode, call: CallRequest): Promise<bigint | undefined> {
  const estimate = await unlessRefused(node.estimateGas(call));
  if (estimate === undefined) return undefined;
  return estimate <= PLAIN_GAS ? PLAIN_GAS : (estimate * 125n) / 100n;
}
