import { z } from 'zod';
import { AppError } from '../../../../shared/errors';
import { msg } from '../../../../shared/messages/message';
import { fault } from '../../../../shared/parse';
import { isAddress } from './address';
import { jsonHash, omit, storedLength } from './canonical';
import { sign } from './keys';
import { total, type Coin, type AssetOutput } from './payments';
import { badPost, checkWellFormed } from './posts';
import {
  BYTES,
  Hash,
  hashToSign,
  Seconds,
  UNHASHED_FIELDS,
  unitHash,
  Whole,
  type Unit,
  type UnitMessage,
} from './unit';

const MAX_AUTHORS = 16;
export const MAX_INPUTS = 128;
const MAX_OUTPUTS = 128;
const MAX_MESSAGES = 128;
const MAX_AMOUNT = 9_000_000_000_000_000n;
/** The key `parent_units` and two hashes, however many parents there are. */
const PARENTS_SIZE = 100;
/** The official wallets refuse extra fees above this many times a unit's size. */
const MAX_SURCHARGE_RATIO = 100;
const UNSIGNED = '-'.repeat(88);

export const ParentsQuote = z.looseObject({
  timestamp: Seconds,
  parent_units: z
    .array(Hash)
    .min(1)
    .max(16)
    .refine(
      (units) => units.every((unit, index) => unit > (units[index - 1] ?? '')),
      fault('obyte.fieldFault.expectedSorted'),
    ),
  last_stable_mc_ball: Hash,
  last_stable_mc_ball_unit: Hash,
  last_stable_mc_ball_mci: Whole,
  tps_fee: Whole,
});
export type ParentsQuote = z.infer<typeof ParentsQuote>;

export interface UnitPlan {
  version: string;
  alt: string;
  quote: ParentsQuote;
  thresholdSize: number;
  /** `definition` only for an address that has no unit at or below the quote's last ball. */
  authors: { address: string; definition?: unknown }[];
  posts: { app: string; payload: unknown }[];
  transfers: AssetOutput[];
  coins: Coin[];
  changeAddress: string;
}

export function oversizeFee(size: number, thresholdSize: number): number {
  if (size <= thresholdSize) return 0;
  return Math.ceil(size * (Number(Math.exp(size / thresholdSize - 1).toPrecision(15)) - 1));
}

export function commissionsOf(unit: Unit): { headers_commission: number; payload_commission: number } {
  return {
    headers_commission:
      storedLength(omit(unit, [...UNHASHED_FIELDS, 'messages', 'parent_units'])) + PARENTS_SIZE,
    payload_commission: storedLength({ messages: unit.messages }),
  };
}

function inline({ app, payload }: { app: string; payload: unknown }): UnitMessage {
  return { app, payload_location: 'inline', payload_hash: jsonHash(payload), payload };
}

function byAddressThenAmount(a: Omit<AssetOutput, 'asset'>, b: Omit<AssetOutput, 'asset'>): number {
  if (a.address !== b.address) return a.address < b.address ? -1 : 1;
  return Number(a.amount - b.amount);
}

function payment(plan: UnitPlan, asset: string, change: bigint): UnitMessage {
  const inputs = plan.coins
    .filter((coin) => coin.asset === asset)
    .map(({ unit, message_index, output_index }) => ({ unit, message_index, output_index }));
  const outputs = [
    ...plan.transfers.filter((transfer) => transfer.asset === asset),
    ...(change > 0n ? [{ address: plan.changeAddress, amount: change }] : []),
  ]
    .sort(byAddressThenAmount)
    .map(({ address, amount }) => ({ address, amount: Number(amount) }));
  if (inputs.length > MAX_INPUTS || outputs.length > MAX_OUTPUTS)
    throw new AppError('too-many-coins', msg('obyte.error.tooManyCoins'));
  return inline({ app: 'payment', payload: { ...(asset === BYTES ? {} : { asset }), inputs, outputs } });
}

function surplus({ coins, transfers }: UnitPlan, asset: string): bigint {
  const isOfAsset = (each: AssetOutput): boolean => each.asset === asset;
  return total(coins.filter(isOfAsset)) - total(transfers.filter(isOfAsset));
}

function assemble(plan: UnitPlan, bytesChange: bigint): Unit {
  const { version, alt, quote, posts, transfers } = plan;
  const authors = [...plan.authors]
    .sort((a, b) => (a.address < b.address ? -1 : 1))
    .map((author) => ({ ...author, authentifiers: { r: UNSIGNED } }));
  const assets = [...new Set(transfers.map(({ asset }) => asset))].filter((asset) => asset !== BYTES);
  const firstAuthorEarns = [{ address: authors[0]?.address, earned_headers_commission_share: 100 }];
  const unit: Unit = {
    unit: '',
    version,
    alt,
    timestamp: quote.timestamp,
    parent_units: quote.parent_units,
    last_ball: quote.last_stable_mc_ball,
    last_ball_unit: quote.last_stable_mc_ball_unit,
    tps_fee: quote.tps_fee,
    authors,
    messages: [
      ...posts.map(inline),
      ...assets.map((asset) => payment(plan, asset, surplus(plan, asset))),
      payment(plan, BYTES, bytesChange),
    ],
    ...(authors.length > 1 ? { earned_headers_commission_recipients: firstAuthorEarns } : {}),
  };
  const commissions = commissionsOf(unit);
  const oversize = oversizeFee(
    commissions.headers_commission + commissions.payload_commission,
    plan.thresholdSize,
  );
  return { ...unit, ...commissions, ...(oversize > 0 ? { oversize_fee: oversize } : {}) };
}

function boundedFee(unit: Unit): bigint {
  const size = (unit.headers_commission ?? 0) + (unit.payload_commission ?? 0);
  const { tps_fee: congestion = 0 } = unit;
  const oversize = unit.oversize_fee ?? 0;
  if (oversize > MAX_SURCHARGE_RATIO * size) throw badPost(msg('obyte.error.postTooLarge'));
  if (congestion + oversize > MAX_SURCHARGE_RATIO * size) {
    throw new AppError('absurd-fee', msg('obyte.error.feeTooHigh'));
  }
  return BigInt(size + congestion + oversize);
}

/** The fee of this plan, with or without an output for the change in bytes. */
export function feeOf(plan: UnitPlan, { withChange }: { withChange: boolean }): bigint {
  return boundedFee(assemble(plan, withChange ? 1n : 0n));
}

/** The whole unit but for its signatures and its hash, or how many bytes the plan's coins are short of. */
export function composeUnit(plan: UnitPlan): { unit: Unit } | { short: bigint } {
  for (const { address, asset, amount } of plan.transfers) {
    if (!isAddress(address)) throw new AppError('bad-address', msg('obyte.error.notAnAddress'));
    if (amount <= 0n || amount > MAX_AMOUNT) throw new AppError('bad-amount', msg('obyte.error.badAmount'));
    if (asset !== BYTES && surplus(plan, asset) < 0n)
      throw new Error('The plan has too few coins of an asset');
  }
  if (plan.authors.length > MAX_AUTHORS)
    throw new AppError('too-many-coins', msg('obyte.error.tooManyAddresses'));

  const spare = surplus(plan, BYTES);
  const paysBytes = plan.transfers.some(({ asset }) => asset === BYTES);
  const isExact = paysBytes && spare === feeOf(plan, { withChange: false });
  const change = isExact ? 0n : spare - feeOf(plan, { withChange: true });
  if (!isExact && change < 1n) return { short: 1n - change };

  const unit = assemble(plan, change);
  if ((unit.messages?.length ?? 0) > MAX_MESSAGES) throw badPost(msg('obyte.error.tooManyMessages'));
  // A hub counts depth and nodes from the joint, one level above the unit.
  checkWellFormed({ unit });
  return { unit };
}

export function signUnit(unsigned: Unit, secretOf: (address: string) => Uint8Array): Unit {
  const hash = hashToSign(unsigned);
  const authors = unsigned.authors.map((author) => ({
    ...author,
    authentifiers: { r: sign(hash, secretOf(author.address)) },
  }));
  return { ...unsigned, authors, unit: unitHash({ ...unsigned, authors }) };
}
