import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { jsonHash, omit } from '../../../../main/chains/obyte/codec/canonical';
import { signUnit } from '../../../../main/chains/obyte/codec/compose';
import { UNHASHED_FIELDS } from '../../../../main/chains/obyte/codec/unit';
import { tempDir } from '../../../support/core';
import { signerNamed } from '../../../support/obyte/dag';
import { OBYTE, profileOn, STRANGER, testHub } from '../../../support/obyte/profiles';

const fields = (values) => Object.entries(values).map(([name, value]) => ({ name, value }));

test('every kind of post goes out, several in a unit, and is found again', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 1_000_000 });
  const draft = (posts, payment?) => ana.call('posts.draft', { ...OBYTE, posts, payment });

  const many = await draft([
    { kind: 'text', text: 'ñ 🙂' },
    { kind: 'data_feed', fields: fields({ rate: '1.25', count: '42', code: '007' }) },
    { kind: 'profile', fields: fields({ name: 'Ana' }) },
    { kind: 'poll', question: ' Tea? ', choices: ['yes', ' no', ''] },
    { kind: 'attestation', address: ana.address, fields: fields({ role: 'checker' }), private: false },
    { kind: 'attestation', address: STRANGER, fields: fields({ dob: '1990-01-02' }), private: true },
  ]);
  expect(many).toMatchObject({ action: 'post', transfers: [] });
  expect(many.details.at(-1)).toEqual({ label: 'Kept private', value: 'dob: 1990-01-02' });
  const { transactionId: pollId } = await ana.confirm(many);
  expect(await ana.balance()).toBe(1_000_000 - Number(many.maxFee));
  expect(hub.posted[0].messages.slice(1, 4).map(({ payload }) => payload)).toEqual([
    { rate: '1.25', count: 42, code: '007' },
    { name: 'Ana' },
    { question: 'Tea?', choices: ['yes', 'no'] },
  ]);
  expect(JSON.stringify(hub.heard)).not.toContain('1990-01-02');

  const vote = (choice) => draft([{ kind: 'vote', pollId, choice }]);
  await expect(vote('yes')).rejects.toMatchObject({ code: 'poll-not-final' });
  hub.confirm();
  await expect(vote('maybe')).rejects.toThrow(/no such choice/);
  const ballot = await vote('yes');
  expect(ballot.details[0].value).toContain('Tea?');
  await ana.confirm(ballot);
  await ana.confirm(await draft([{ kind: 'data', json: '{"buy": 1}' }], { to: STRANGER, amount: '10000' }));
  await ana.confirm(await draft([{ kind: 'text', text: 'x'.repeat(12_000) }]));
  expect(hub.posted.map(({ messages }) => messages[0].app)).toEqual(['text', 'vote', 'data', 'text']);
  expect(hub.posted[3].oversize_fee).toBeGreaterThan(0);
  expect(hub.balanceOf(STRANGER)).toBe(10_000);

  await ana.balance();
  expect(await ana.call('posts.own', OBYTE)).toHaveLength(9);
  expect(await ana.call('posts.about', { ...OBYTE, address: ana.address })).toMatchObject({
    profiles: [{ final: true, facts: [{ label: 'name', value: 'Ana' }] }],
    attestations: [
      { author: ana.address, facts: [{ value: ana.address }, { label: 'role', value: 'checker' }] },
    ],
  });
  // A hub can point to any unit, but cannot make it another address's profile.
  hub.tamper = (command, answer) => (command === 'light/get_profile_units' ? [pollId] : answer());
  expect((await ana.call('posts.about', { ...OBYTE, address: STRANGER })).profiles).toEqual([]);
});

test('what a hub would block us for, or refuse, never leaves', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 1_000_000_000 });
  const data = (json) => ({ kind: 'data', json });
  const profile = { kind: 'profile', fields: fields({ a: 'b' }) };
  const cases = [
    [[data('{"a": {}}')], /empty object/],
    [[data('{"a": null}')], /null/],
    [[data('"text"')], /cannot be posted/],
    [[data('{"id": 12345678901234567890}')], /too long to keep/],
    [[data(`${'['.repeat(97)}1${']'.repeat(97)}`)], /nested too deeply/],
    [[data(JSON.stringify(Array(9990).fill(true)))], /10,000 values/],
    [[{ kind: 'text', text: 'a\0b' }], /NUL/],
    [[data('{"\\ud83d": 1}')], /half of a character/],
    [[{ kind: 'text', text: 'x'.repeat(60_000) }], /too large/],
    [[{ kind: 'data_feed', fields: fields({ a: 'v'.repeat(65) }) }], /at most 64/],
    [[{ kind: 'poll', question: 'q', choices: ['a', 'a'] }], /all differ/],
    [
      [{ kind: 'attestation', address: STRANGER.replace('X', 'Y'), fields: profile.fields, private: false }],
      /mistake/,
    ],
    [[profile, profile], /Only one profile/],
  ];
  for (const [posts, problem] of cases)
    await expect(ana.call('posts.draft', { ...OBYTE, posts })).rejects.toThrow(problem);
  expect(hub.heard.filter(([, { command }]) => command === 'post_joint')).toEqual([]);
});

test('the explorer pages through units, and says what it checked', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 1_000_000 });
  const posts = [{ kind: 'text', text: 'hello' }];
  const { transactionId: id } = await ana.confirm(
    await ana.call('posts.draft', { ...OBYTE, posts, payment: { to: STRANGER, amount: '7' } }),
  );
  const page = () => ana.call('explorer.transaction', { ...OBYTE, id });
  const checks = async () => (await page()).checks.map(({ what, passed }) => `${what} ${passed}`);
  expect(await page()).toMatchObject({
    status: 'pending',
    from: ana.address,
    transfers: [{ to: STRANGER, amount: { units: '7', symbol: 'GBYTE' } }],
    contents: [{ label: 'Text', content: 'hello' }],
  });
  expect(await checks()).toEqual(['hash true', 'signature true']);
  hub.confirm();
  expect(await checks()).toContain('proof true');
  expect(await ana.call('explorer.address', { ...OBYTE, id: STRANGER })).toMatchObject({
    balances: [{ units: '7' }],
    transactions: [{ id }],
  });

  const listed = [];
  let cursor;
  do {
    const { blocks, next } = await ana.call('explorer.latest', { ...OBYTE, cursor });
    listed.push(...blocks.map((block) => block.id));
    cursor = next ?? undefined;
  } while (cursor);
  expect(listed).toEqual([...hub.dag.entries.keys()].reverse());
  await expect(ana.call('explorer.transaction', { ...OBYTE, id: jsonHash('unknown') })).rejects.toMatchObject(
    { code: 'not-found' },
  );

  hub.tamper = (command, answer) =>
    command === 'light/get_history' ? { ...answer(), witness_change_and_definition_joints: [] } : answer();
  expect(await checks()).toContain('proof false');
  expect((await page()).status).toBe('pending');
  hub.dag.entries.get(id).unit.messages[0].payload = 'forged';
  await expect(page()).rejects.toMatchObject({ code: 'bad-proof' });
});

test('the explorer shows a final unit as its proof has it, whatever key its author has by now', async () => {
  const hub = await testHub();
  const { call } = await profileOn(hub);
  const paid = hub.pay(STRANGER, 7);
  const { unit: _hash, ...model } = hub.dag.entries.get(paid).unit;
  // As after a change of definition: the hub still gives the first key for the address.
  const authors = [{ address: hub.dag.bank }];
  const { unit: rekeyed } = hub.dag.add(
    signUnit({ ...model, parent_units: [paid], authors }, () => signerNamed('new key').secret),
  ).unit;
  hub.confirm();
  const page = (id) => call('explorer.transaction', { ...OBYTE, id });
  expect((await page(rekeyed)).checks.map(({ what, passed }) => `${what} ${passed}`)).toEqual([
    'hash true',
    'proof true',
  ]);

  // Every unit has a form without its content, under the same hash.
  const { messages, tps_fee: _fee, ...header } = model;
  const naked = {
    ...omit(model, UNHASHED_FIELDS),
    messages: messages.map((message) => omit(message, ['payload'])),
  };
  const unit = { ...header, unit: paid, authors, content_hash: jsonHash(naked) };
  hub.tamper = (command, answer) => (command === 'get_joint' ? { joint: { unit } } : answer());
  expect(await page(paid)).toMatchObject({ kind: 'Payment', transfers: [{ amount: { units: '7' } }] });
});

test('the explorer finds a unit by its main chain index, in few steps', async () => {
  const hub = await testHub();
  while (hub.dag.lastIndex() < 340) {
    // Beside the main chain, whose next unit then has two parents.
    const [tip] = hub.dag.tips;
    hub.pay(STRANGER, 1 + hub.dag.lastIndex());
    hub.dag.tips.add(tip);
    hub.dag.confirm();
  }
  const { call } = await profileOn(hub);
  const top = hub.dag.lastStable().mci;
  const search = (query: string) => call('explorer.search', { ...OBYTE, query });
  for (const index of [top, top - 1, 300, 201, 17, 0]) {
    hub.heard.length = 0;
    const { id } = await search(`#${index}`);
    expect(await call('explorer.block', { ...OBYTE, id })).toMatchObject({
      hash: [...hub.dag.entries.values()].findLast(({ mci }) => mci === index).unit.unit,
      height: String(index),
      checks: expect.arrayContaining([{ what: 'proof', passed: true }]),
    });
    expect(hub.heard.filter(([, { command }]) => command === 'get_joint').length).toBeLessThan(50);
  }
  await expect(search(String(top + 1))).rejects.toThrow(`The newest final index is ${top}.`);

  // A real hub leaves the short cuts out of its newest units.
  hub.tamper = (command, answer) =>
    command === 'get_joint' ? { joint: { ...answer().joint, skiplist_units: undefined } } : answer();
  expect(await search(String(top - 30))).toMatchObject({ kind: 'block' });
  await expect(search('1')).rejects.toThrow(/no way back to that index/);
});

test('a stamp holds the hash alone, and is dated by a witness rather than by its author', async () => {
  const hub = await testHub();
  const ana = await profileOn(hub, { funds: 1_000_000 });
  const path = join(tempDir(), 'mark.txt');
  writeFileSync(path, 'The beginning');
  await ana.call('library.addFile', { path });
  const subject = { kind: 'file', id: path };
  const since = Date.now() - 1000;
  hub.tamper = (command, answer) =>
    command.includes('get_parents') ? { ...answer(), timestamp: 1 } : answer();

  const draft = await ana.call('stamps.draft', { ...OBYTE, subject });
  expect(draft.action).toBe('stamp');
  await ana.confirm(draft);
  expect(hub.posted[0].messages[0].payload).toEqual({
    satchel_stamp_v1: expect.stringMatching(/^[0-9a-f]{64}$/),
  });
  expect(await ana.call('stamps.check', { subject })).toMatchObject([{ state: 'waiting' }]);
  hub.confirm();
  const [{ state, proof }] = await ana.call('stamps.check', { subject });
  expect([state, proof.address]).toEqual(['unchanged', ana.address]);
  expect(proof.time).toBeGreaterThanOrEqual(since);
});
