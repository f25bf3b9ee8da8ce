import { expect, test } from 'vitest';
import { omit, sha256, jsonHash } from '../../../../main/chains/obyte/codec/canonical';
import { signUnit } from '../../../../main/chains/obyte/codec/compose';
import { satisfies } from '../../../../main/chains/obyte/codec/definition';
import { sign } from '../../../../main/chains/obyte/codec/keys';
import { parseHistoryReply, verifyHistory, verifyLinkProof } from '../../../../main/chains/obyte/codec/proof';
import { UNHASHED_FIELDS, unitHash } from '../../../../main/chains/obyte/codec/unit';
import { createDag, inlineMessage, signerNamed } from '../../../support/obyte/dag';
import { exchanges, requestsIn, tamperedHistory, vectors } from '../../../support/obyte/recordings';

const { witnesses } = vectors.history.request;
const genuine = () => structuredClone(vectors.history.response);

async function statesOf(reply, trusted = witnesses) {
  const checked = await verifyHistory(await parseHistoryReply(reply), trusted);
  return Object.fromEntries(
    checked.map(({ unit, state }) => [unit.unit, { final: 'stable', pending: 'unproven' }[state] ?? state]),
  );
}

test('a real hub’s histories check out', async () => {
  for (const { response, expected } of [vectors.history, vectors.history_unconfirmed])
    expect(await statesOf(response)).toEqual(expected);
});

test.each(vectors.history.tampered)('a tampered history is rejected: $op $path', async (change) => {
  await expect(statesOf(tamperedHistory(change))).rejects.toMatchObject({ code: 'bad-proof' });
});

test('a ball in the reply proves nothing by itself', async () => {
  const { proofchain_balls: _, ...reply } = genuine();
  expect(new Set(Object.values(await statesOf(reply)))).toEqual(new Set(['unproven']));
});

test('a hub cannot hide what a final unit spent', async () => {
  const stripped = genuine();
  delete stripped.joints[0].unit.messages[0].payload;
  await expect(statesOf(stripped)).rejects.toThrow(/message does not match/);

  const reply = genuine();
  const { unit } = reply.joints[0];
  const naked = {
    ...omit(unit, UNHASHED_FIELDS),
    messages: unit.messages.map((each) => omit(each, ['payload'])),
  };
  const voided = {
    ...omit(naked, ['messages', 'tps_fee']),
    unit: unit.unit,
    authors: unit.authors.map(({ address }) => ({ address })),
    content_hash: jsonHash(naked),
  };
  expect(unitHash(voided)).toBe(unit.unit);
  reply.joints[0].unit = voided;
  await expect(statesOf(reply)).rejects.toThrow(/withheld/);
});

test('a sound proof by other witnesses is worth nothing, and a lost double spend is void', async () => {
  const dag = createDag();
  const { unit } = dag.postAsBank('text', 'paid');
  dag.entries.get(unit).is_nonserial = true;
  dag.confirm();
  const reply = dag.history({ requested_joints: [unit] });
  expect(await statesOf(reply, dag.witnesses)).toEqual({ [unit]: 'void' });
  await expect(statesOf(reply)).rejects.toThrow(/too few of the trusted witnesses/);
});

test('once a witness has changed its key, the old one no longer counts', async () => {
  const dag = createDag();
  const reply = dag.history({ requested_joints: [dag.postAsBank('text', 'paid').unit] });
  const [newest] = reply.unstable_mc_joints;
  const { address } = newest.unit.authors[0];
  const old = Array.from({ length: 12 }, (_, index) => signerNamed(`witness ${index}`)).find(
    (each) => each.address === address,
  );
  const next = signerNamed('new key');
  const messages = [inlineMessage('address_definition_change', { definition_chash: next.address })];
  reply.witness_change_and_definition_joints.push({
    unit: signUnit({ ...newest.unit, messages }, () => old.secret),
    ball: newest.unit.last_ball,
  });
  await expect(statesOf(reply, dag.witnesses)).rejects.toThrow(/key is missing/);

  newest.unit = signUnit(
    { ...newest.unit, authors: [{ address, definition: next.definition }] },
    () => next.secret,
  );
  expect(Object.values(await statesOf(reply, dag.witnesses))).toEqual(['unproven']);
});

test('definitions with several keys; any other kind fails closed', () => {
  const hash = sha256('unit');
  const signers = ['a', 'b', 'c'].map(signerNamed);
  const set = signers.map(({ definition }) => definition);
  const by = (...indexes) =>
    Object.fromEntries(indexes.map((index) => [`r.${index}`, sign(hash, signers[index].secret)]));
  const weighted = set.map((value, index) => ({ value, weight: index + 1 }));
  const cases = [
    [['or', set], by(2), {}],
    [['and', set], by(0, 1, 2), by(0, 1)],
    [['r of set', { required: 2, set }], by(0, 2), { ...by(0), 'r.1': by(0)['r.0'] }],
    [['weighted and', { required: 4, set: weighted }], by(0, 2), by(0, 1)],
  ];
  for (const [definition, enough, tooFew] of cases) {
    expect(satisfies(definition, enough, hash)).toBe(true);
    expect(satisfies(definition, tooFew, hash)).toBe(false);
  }
  expect(satisfies(['not', set[0]], {}, hash)).toBe(false);
});

test('link proofs', () => {
  const recorded = exchanges('history')
    .flatMap(requestsIn)
    .filter(({ command }) => command === 'light/get_link_proofs');
  expect(recorded).toHaveLength(2);
  for (const { params, response } of recorded) {
    verifyLinkProof(response, params);
    expect(() => verifyLinkProof(response.slice(1), params)).toThrow(/does not check out/);
    expect(() => verifyLinkProof(response, [...params, jsonHash('other')])).toThrow(/does not reach/);
  }
});
