import { z } from 'zod';
import { msg } from '../../../../shared/messages/message';
import { parseOrFail } from '../../../../shared/parse';
import { pace } from '../../../support/pace';
import { chash160 } from './address';
import { jsonHash } from './canonical';
import { satisfies } from './definition';
import { badProof, Ball, ballHash, checkHashes, checkUnitHash, hashToSign, Joint, type Unit } from './unit';

export const WITNESS_COUNT = 12;
const MAJORITY = 7;
const MAX_REMEMBERED = 5000;

/** One proof repeats most of the signatures of the one before, and they are most of its cost. */
const verifiedSignatures = new Set<string>();

const HistoryLists = z.object({
  unstable_mc_joints: z.array(z.unknown()).max(5000).optional(),
  witness_change_and_definition_joints: z.array(z.unknown()).max(1000).optional(),
  joints: z.array(z.unknown()).max(2000).optional(),
  proofchain_balls: z.array(z.unknown()).optional(),
});

export interface HistoryReply {
  unstable_mc_joints?: Joint[];
  witness_change_and_definition_joints?: Joint[];
  joints?: Joint[];
  proofchain_balls?: Ball[];
}

/** A history can be several megabytes, too much to parse in one go. */
export async function parseHistoryReply(reply: unknown): Promise<HistoryReply> {
  const failure = { code: 'bad-reply', problem: msg('obyte.error.badReply') };
  async function parseEach<Item>(schema: z.ZodType<Item>, items: unknown[] = []): Promise<Item[]> {
    const parsed: Item[] = [];
    for (const item of items) {
      await pace();
      parsed.push(parseOrFail(schema, item, failure));
    }
    return parsed;
  }
  const lists = parseOrFail(HistoryLists, reply, failure);
  return {
    unstable_mc_joints: await parseEach(Joint, lists.unstable_mc_joints),
    witness_change_and_definition_joints: await parseEach(Joint, lists.witness_change_and_definition_joints),
    joints: await parseEach(Joint, lists.joints),
    proofchain_balls: await parseEach(Ball, lists.proofchain_balls),
  };
}

/** `void`: final, but it lost to a double spend and has no effect. */
export type UnitState = 'pending' | 'final' | 'void';

export interface CheckedUnit {
  unit: Unit;
  state: UnitState;
}

const DefinitionChange = z.object({ definition_chash: z.string(), address: z.string().optional() });

/** The balls that a majority of witnesses has built upon. */
async function witnessedBalls(chain: Unit[], witnesses: ReadonlySet<string>): Promise<Set<string>> {
  const seen = new Set<string>();
  const balls = new Set<string>();
  let later: Unit | undefined;
  for (const unit of chain) {
    checkUnitHash(unit);
    if (later && !later.parent_units?.includes(unit.unit))
      throw badProof(msg('obyte.proofFault.brokenChain'));
    for (const { address } of unit.authors) if (witnesses.has(address)) seen.add(address);
    if (seen.size >= MAJORITY && unit.last_ball) balls.add(unit.last_ball);
    later = unit;
    await pace();
  }
  if (balls.size === 0) throw badProof(msg('obyte.proofFault.tooFewWitnesses'));
  return balls;
}

async function checkWitnessSignatures(
  { changes, chain }: { changes: Unit[]; chain: Unit[] },
  witnesses: ReadonlySet<string>,
): Promise<void> {
  const expected = new Map([...witnesses].map((address) => [address, address]));
  const definitions = new Map<string, unknown>();

  async function check(unit: Unit): Promise<void> {
    for (const { address, definition, authentifiers } of unit.authors) {
      const chash = expected.get(address);
      if (chash === undefined) continue;
      if (definition !== undefined) {
        if (chash160(definition) !== chash) throw badProof(msg('obyte.proofFault.wrongWitnessKey'));
        definitions.set(chash, definition);
      }
      if (!definitions.has(chash)) throw badProof(msg('obyte.proofFault.missingWitnessKey'));
      const hash = hashToSign(unit);
      const signing = jsonHash([chash, hash.toString('hex'), JSON.stringify(authentifiers ?? {})]);
      if (verifiedSignatures.has(signing)) continue;
      if (!satisfies(definitions.get(chash), authentifiers, hash))
        throw badProof(msg('obyte.proofFault.wrongWitnessSignature'));
      if (verifiedSignatures.size >= MAX_REMEMBERED) verifiedSignatures.clear();
      verifiedSignatures.add(signing);
      await pace();
    }
  }

  for (const unit of changes) {
    checkHashes(unit);
    const signers = unit.authors.map(({ address }) => address).filter((address) => witnesses.has(address));
    if (signers.length === 0) throw badProof(msg('obyte.proofFault.foreignKeyChange'));
    await check(unit);
    for (const { app, payload } of unit.messages ?? []) {
      const change = app === 'address_definition_change' && DefinitionChange.safeParse(payload).data;
      if (!change) continue;
      const address = change.address ?? unit.authors[0]?.address ?? '';
      if (signers.includes(address)) expected.set(address, change.definition_chash);
    }
  }
  for (const unit of [...chain].reverse()) await check(unit);
}

function followBall(ball: Ball, known: Set<string>): void {
  if (ballHash(ball) !== ball.ball) throw badProof(msg('obyte.proofFault.wrongLinkHash'));
  if (!known.has(ball.ball)) throw badProof(msg('obyte.proofFault.missingLink'));
  for (const earlier of [...(ball.parent_balls ?? []), ...(ball.skiplist_balls ?? [])]) known.add(earlier);
}

/** The reply's units, newest first, each once. One is final only if hashes lead to it from the witnesses. */
export async function verifyHistory(reply: HistoryReply, trusted: readonly string[]): Promise<CheckedUnit[]> {
  const { joints = [], unstable_mc_joints: recent = [], proofchain_balls: balls = [] } = reply;
  const changes = reply.witness_change_and_definition_joints ?? [];
  if (joints.length === 0) return [];
  if (recent.some(({ ball }) => ball) || changes.some(({ ball }) => !ball))
    throw badProof(msg('obyte.proofFault.mixedUnits'));

  const witnesses = new Set(trusted);
  const chain = recent.map(({ unit }) => unit);
  const known = await witnessedBalls(chain, witnesses);
  await checkWitnessSignatures({ changes: changes.map(({ unit }) => unit), chain }, witnesses);

  const proven = new Map<string, UnitState>();
  for (const ball of balls) {
    followBall(ball, known);
    proven.set(ball.unit, ball.is_nonserial ? 'void' : 'final');
    await pace();
  }

  const checked = new Map<string, CheckedUnit>();
  for (const { unit } of joints) {
    checkHashes(unit);
    const state = proven.get(unit.unit) ?? 'pending';
    // Any unit can be shown in its voided form under the same hash, which would hide what it spent.
    if (state === 'final' && !unit.messages) throw badProof(msg('obyte.proofFault.contentWithheld'));
    checked.set(unit.unit, { unit, state });
    await pace();
  }
  return [...checked.values()];
}

export const LinkProof = z.array(z.union([Joint, Ball]));

/** Checks that the first of `units` includes all the others. */
export function verifyLinkProof(proof: z.infer<typeof LinkProof>, units: readonly string[]): void {
  const known = new Set(units.slice(0, 1));
  const balls = new Set<string>();
  for (const link of proof) {
    if (typeof link.unit === 'string') {
      followBall(link as Ball, balls);
      known.add(link.unit);
      continue;
    }
    checkUnitHash(link.unit);
    const { unit, parent_units = [], last_ball, last_ball_unit } = link.unit;
    if (!known.has(unit)) throw badProof(msg('obyte.proofFault.brokenChain'));
    for (const earlier of [...parent_units, last_ball_unit ?? unit]) known.add(earlier);
    if (last_ball) balls.add(last_ball);
  }
  if (!units.every((unit) => known.has(unit))) throw badProof(msg('obyte.proofFault.unitsNotReached'));
}
