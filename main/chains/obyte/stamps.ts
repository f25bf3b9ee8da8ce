import type { Stamps } from '../../ledgers/ledger';
import type { HistoryReply } from './codec/proof';
import { stampIn } from './codec/stamp';
import { Hash, isFirstVersion, type Unit } from './codec/unit';
import type { LightClient } from './light-client';

const MAX_STEPS = 24;

/** The proven units that include `hash`, nearest first. */
function descendantsOf(hash: string, { proofchain_balls: balls = [] }: HistoryReply): string[] {
  const units: string[] = [];
  let reached = balls.findLast(({ unit }) => unit === hash)?.ball ?? '';
  for (const { ball, unit, parent_balls = [], skiplist_balls = [] } of [...balls].reverse()) {
    if (![...parent_balls, ...skiplist_balls].includes(reached)) continue;
    units.push(unit);
    reached = ball;
  }
  return units;
}

export function createStamps(client: LightClient, witnesses: () => readonly string[]): Stamps {
  const byWitness = (unit: Unit): boolean =>
    !isFirstVersion(unit) && unit.authors.some(({ address }) => witnesses().includes(address));

  /** An author can date a unit as early as its parents, so the date that counts is a witness's after it. */
  async function witnessedAt(hash: string, reply: HistoryReply): Promise<number> {
    for (const later of descendantsOf(hash, reply).slice(0, MAX_STEPS)) {
      const unit = (await client.fetch(later))?.unit;
      if (unit?.timestamp && byWitness(unit)) return unit.timestamp;
    }
    // The newest of these comes after every unit that the proof reaches.
    const recent = (reply.unstable_mc_joints ?? []).map(({ unit }) => unit).filter(byWitness);
    return recent[0]?.timestamp ?? Date.now() / 1000;
  }

  return {
    async read(transactionId) {
      if (!Hash.safeParse(transactionId).success) return undefined;
      const { reply, units } = await client.proof({ requested_joints: [transactionId] });
      const found = units.find(({ unit, state }) => unit.unit === transactionId && state !== 'void');
      const hash = found?.unit.messages?.map(stampIn).find(Boolean);
      const address = found?.unit.authors[0]?.address;
      if (!found || !hash || !address) return undefined;
      const final = found.state === 'final';
      const time = final ? await witnessedAt(transactionId, reply) : (found.unit.timestamp ?? 0);
      return { hash, address, time: time * 1000, final };
    },
  };
}
