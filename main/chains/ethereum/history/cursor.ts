import { z } from 'zod';
import { COIN, type HistoryGap } from '../../../ledgers/ledger';

const Height = z.number().int().min(0);
/** An account's balance and nonce, as `balance,nonce`. While they stay, no coin has moved. */
const State = z.string().regex(/^\d{1,80},\d{1,16}$/);
export const UNUSED = '0,0';

/** Blocks `from` to `to`, both included. The times are theirs, where the node has told them. */
const Range = z.object({
  from: Height,
  to: Height,
  fromTime: z.number().optional(),
  toTime: z.number().optional(),
  /** Nothing older was read either. */
  isFirst: z.boolean().optional(),
});
export type Range = z.infer<typeof Range>;

/** `before` is the state just below the range, and `after` the state at its top. */
const CoinRange = Range.extend({ before: State, after: State });
export type CoinRange = z.infer<typeof CoinRange>;

/** `isQuiet`: the account signed nothing there and its balances came out the same, so the user is not troubled. */
const TokenRange = Range.extend({ tokens: z.array(z.string()), isQuiet: z.boolean() });
export type TokenRange = z.infer<typeof TokenRange>;

/** Release 0.1.0 stored only the first three fields, and reads no others. */
const Cursor = z.object({
  /** The newest block that was synced. All below it was read, but for the ranges listed here, which are newest first. */
  block: Height,
  state: State,
  tokens: z.string(),
  unreadCoin: z.array(CoinRange).default([]),
  unreadTokens: z.array(TokenRange).default([]),
  /** Each token that is followed, with its balance at `block` as far as that is known. */
  held: z
    .record(
      z.string(),
      z
        .string()
        .regex(/^-?\d+$/)
        .nullable(),
    )
    .default({}),
  /** By this block and time, the account had sent this many transactions. Oldest first. */
  checkpoints: z.array(z.object({ block: Height, time: z.number(), nonce: Height })).default([]),
});
export type Cursor = z.infer<typeof Cursor>;

/** A damaged cursor is none: reading again records nothing twice. */
export function readCursor(text: string | undefined): Cursor | undefined {
  try {
    return Cursor.parse(JSON.parse(text ?? ''));
  } catch {
    return undefined;
  }
}

export function readState(state: string): { balance: bigint; nonce: number } {
  const [balance = '0', nonce = '0'] = state.split(',');
  return { balance: BigInt(balance), nonce: Number(nonce) };
}

export function historyGaps(text: string): HistoryGap[] {
  const { unreadCoin = [], unreadTokens = [] } = readCursor(text) ?? {};
  return [
    ...unreadCoin.map((range) => ({ ...range, tokens: [COIN] })),
    ...unreadTokens.filter(({ isQuiet }) => !isQuiet),
  ]
    .sort((a, b) => b.to - a.to)
    .map(({ tokens, fromTime, toTime, isFirst }) => ({
      assetIds: tokens,
      from: isFirst ? undefined : fromTime,
      until: toTime,
    }));
}
