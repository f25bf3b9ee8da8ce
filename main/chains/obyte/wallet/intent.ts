import { z } from 'zod';
import type { Content, Pending } from '../../../ledgers/ledger';
import { inputsOf, type Coin, type OutputRef, type Transfer } from '../codec/payments';
import type { Post } from '../codec/posts';
import type { BlindedFields } from '../codec/private-profile';
import type { Unit } from '../codec/unit';
import type { Payer } from '../codec/uri';

const STAMP_FIELD = 'satchel_stamp_v1';
const Stamp = z.strictObject({ [STAMP_FIELD]: z.string().regex(/^[0-9a-f]{64}$/) });

/** What a unit is to do. */
export interface Intent extends Payer {
  transfers: Transfer[];
  posts: Post[];
  /** The fields behind its private attestations, which stay on this computer. */
  privateFields?: BlindedFields[];
}

export const asContent = (intent: Intent): Content => ({ kind: 'own', value: intent });

/** A draft, as JSON. It lives in memory only. */
export interface Unsigned {
  unit: Unit;
  privateFields: BlindedFields[];
  /** A unit must build on all that its author posted before, so any newer one makes this draft stale. */
  ownUnitCount: number;
}

export const readUnsigned = (text: string): Unsigned => JSON.parse(text) as Unsigned;

/** A signed payload is the unit's own JSON, which carries its version. */
export const readSigned = ({ payload }: Pick<Pending, 'payload'>): Unit => JSON.parse(payload) as Unit;

export const stampPost = (hash: string): Post => ({
  app: 'data',
  payload: Stamp.parse({ [STAMP_FIELD]: hash }),
});

export function stampIn({ app, payload }: { app: string; payload?: unknown }): string | undefined {
  return app === 'data' ? Stamp.safeParse(payload).data?.[STAMP_FIELD] : undefined;
}

const nameOf = ({ unit, message_index, output_index }: OutputRef): string =>
  `${unit} ${message_index} ${output_index}`;

/** The coins that `unit` spends, or nothing if one of them is not among `coins`. */
export function coinsFor(unit: Unit, coins: Coin[]): Coin[] | undefined {
  const inputs = new Set(inputsOf(unit).map(nameOf));
  const found = coins.filter((coin) => inputs.has(nameOf(coin)));
  return found.length === inputs.size ? found : undefined;
}

/** Signed units that the hub does not show, and that could still go through. */
export function missingAtHub(
  pending: Pending[],
  coins: Coin[],
): { unit: Unit; coins: Coin[]; refused: boolean }[] {
  return pending.flatMap((each) => {
    const unit = readSigned(each);
    const held = coinsFor(unit, coins);
    return held ? [{ unit, coins: held, refused: each.refused }] : [];
  });
}
