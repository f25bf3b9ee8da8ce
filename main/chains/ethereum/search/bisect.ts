import { unlessLacking } from '../rpc/node-errors';

const FIRST_REACH = 64;

export interface Boundary {
  height: number;
  /** False if the node has no state for the block before, so that the change may lie further back. */
  isExact: boolean;
}

/**
 * The first block after `after` from which `holds` is true, given that it is at `upTo` and is not at `after`.
 * The search begins near the top, where most changes are and where a node that prunes still has its state.
 */
export async function firstBlockWhere(
  after: number,
  upTo: number,
  holds: (height: number) => Promise<boolean>,
): Promise<Boundary> {
  let [low, high, reach, isExact] = [after, upTo, FIRST_REACH, true];
  while (high - low > 1) {
    const probe = Math.max(Math.floor((low + high) / 2), high - reach);
    const answer = await unlessLacking(holds(probe));
    if (answer) [high, reach] = [probe, reach * 4];
    else [low, isExact] = [probe, answer === false];
  }
  return { height: high, isExact };
}
