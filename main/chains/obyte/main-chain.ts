import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Joint } from './codec/unit';
import type { LightClient } from './light-client';

/** The way down takes at most 18 steps for each digit of an index, and a few more among the newest units. */
const MAX_STEPS = 250;
const SHORTEST_SKIP = 10;

const indexOf = ({ unit }: Joint): number => unit.main_chain_index ?? Infinity;

/**
 * The hash of the main chain's unit with that index. A hub cannot be asked by index, but every tenth unit of
 * the chain names the one 10 before it, every hundredth also the one 100 before it, and so on.
 */
export async function unitAtIndex(client: LightClient, index: number): Promise<string> {
  const top = await client.request('get_last_stable_unit_props', undefined);
  if (index > top.main_chain_index)
    throw new AppError('not-found', msg('obyte.error.indexNotFinal', { newest: top.main_chain_index }));
  const fetchAll = async (hashes: string[] = []): Promise<Joint[]> =>
    (await Promise.all(hashes.map(client.fetch))).filter((joint) => joint !== undefined);

  async function stepDown(from: Joint): Promise<Joint | undefined> {
    const at = indexOf(from);
    const [furthest] = (await fetchAll(at - index >= SHORTEST_SKIP ? from.skiplist_units : []))
      .filter((joint) => indexOf(joint) >= index && indexOf(joint) < at)
      .sort((a, b) => indexOf(a) - indexOf(b));
    if (furthest) return furthest;
    // Of several units with one index, the chain's own comes after the others.
    const parents = (await fetchAll(from.unit.parent_units)).filter((joint) => indexOf(joint) === at - 1);
    return parents
      .filter((joint) => !parents.some(({ unit }) => unit.parent_units?.includes(joint.unit.unit)))
      .sort((a, b) => (b.unit.timestamp ?? 0) - (a.unit.timestamp ?? 0))[0];
  }

  let joint = await client.fetch(top.unit);
  for (let steps = 0; joint && steps < MAX_STEPS; steps++) {
    if (indexOf(joint) === index) return joint.unit.unit;
    joint = await stepDown(joint);
  }
  throw new AppError('not-found', msg('obyte.error.indexUnreachable'));
}
