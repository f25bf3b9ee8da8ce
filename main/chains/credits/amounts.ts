import { formatUnits } from '../../../shared/amounts';

export const COIN_SYMBOL = 'CS';
export const DECIMALS = 18;
export const ONE_COIN = 10n ** BigInt(DECIMALS);

/** The fraction always counts upwards, so -0.5 is (-1, 0.5). */
export function amountToUnits(integral: bigint, fraction: bigint): bigint {
  return integral * ONE_COIN + fraction;
}

/** A fee is a 16-bit decimal float: m / 1024 × 10^(e - 18). What is below the smallest unit is dropped. */
export function commissionToUnits(commission: bigint): bigint {
  const bits = BigInt.asUintN(16, commission);
  const magnitude = ((bits & 0x3ffn) * 10n ** ((bits >> 10n) & 0x1fn)) / 1024n;
  return bits >> 15n ? -magnitude : magnitude;
}

export const COINS_PATTERN = /^-?\d{1,20}(\.\d{1,18})?$/;

/** `coins` matches `COINS_PATTERN`. */
export function coinsToUnits(coins: string): bigint {
  const [whole = '', fraction = ''] = coins.split('.');
  return BigInt(whole + fraction.padEnd(DECIMALS, '0'));
}

export function unitsToCoins(units: bigint): string {
  return units < 0n ? `-${formatUnits(-units, DECIMALS)}` : formatUnits(units, DECIMALS);
}
