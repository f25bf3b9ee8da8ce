import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LastTry, Queued } from '../../../../main/chains/obyte/chat/outbox';
import { chash160 } from '../../../../main/chains/obyte/codec/address';
import { jsonHash } from '../../../../main/chains/obyte/codec/canonical';
import { encrypt, signed } from '../../../../main/chains/obyte/codec/device-message';
import { blind } from '../../../../main/chains/obyte/codec/private-profile';
import { readStored } from '../../../../main/chains/obyte/codec/stored-json';
import { readSigned, readUnsigned } from '../../../../main/chains/obyte/wallet/payloads';
import { openDatabase } from '../../../../main/storage/database';
import { migrations } from '../../../../main/storage/migrations';
import { chatOf, paired } from '../../../support/obyte/chats';
import { signerNamed } from '../../../support/obyte/dag';
import { OBYTE, profileOn, testHub } from '../../../support/obyte/profiles';

const SEEDED = { seed: 7, numRuns: 50 };

/** The fields in any order, and among them some that Satchel does not know. */
const shuffled = (known: Record<string, fc.Arbitrary<unknown>>) =>
  fc
    .tuple(fc.record(known), fc.dictionary(fc.constantFrom('__proto__', 'later', 'x'), fc.jsonValue()))
    .map((parts) => parts.flatMap(Object.entries))
    .chain((entries) => fc.shuffledSubarray(entries, { minLength: entries.length }))
    .map(Object.fromEntries);

const hashes = fc.string().map(jsonHash);
const units = (unit: fc.Arbitrary<string>) =>
  shuffled({
    unit,
    version: fc.constantFrom('1.0', '4.0'),
    alt: fc.constant('1'),
    timestamp: fc.nat(),
    authors: fc.array(shuffled({ address: fc.nat().map(chash160) }), { minLength: 1, maxLength: 3 }),
    messages: fc.array(
      shuffled({
        app: fc.string(),
        payload_location: fc.constant('inline'),
        payload_hash: hashes,
        payload: fc.jsonValue(),
      }),
      { maxLength: 3 },
    ),
  });

test('a signed unit and a draft read back byte for byte', () => {
  fc.assert(
    fc.property(units(hashes), units(fc.constant('')), fc.string({ minLength: 1 }), (unit, draft, name) => {
      const payload = JSON.stringify(unit);
      expect(JSON.stringify(readSigned({ payload }))).toBe(payload);
      const unsigned = JSON.stringify({ unit: draft, ownUnitCount: 1, privateFields: [blind({ name })] });
      expect(JSON.stringify(readUnsigned(unsigned))).toBe(unsigned);
      for (const damaged of [payload.slice(0, -1), JSON.stringify({ ...unit, authors: [] })])
        expect(() => readSigned({ payload: damaged })).toThrow(/damaged/);
    }),
    SEEDED,
  );
});

test('a queued message and its last try read back byte for byte, however long', () => {
  const reader = signerNamed('reader');
  function readsBack(text: string) {
    const encrypted_package = encrypt(text, reader.pubkey);
    const queued = JSON.stringify({ encrypted_package });
    const lastTry = JSON.stringify(signed({ to: `0${reader.address}`, encrypted_package }, reader));
    expect(JSON.stringify(readStored(Queued, queued))).toBe(queued);
    expect(JSON.stringify(readStored(LastTry, lastTry))).toBe(lastTry);
    expect(readStored(LastTry, queued)).toBeUndefined();
  }
  fc.assert(fc.property(fc.string(), readsBack), { ...SEEDED, numRuns: 5 });
  readsBack('x'.repeat(400_000));
});

/** Closes the profile, and runs `sql` on its database. */
async function runOn({ close, profileDir }, sql: string) {
  await close();
  const db = openDatabase(join(profileDir, 'satchel.db'), migrations);
  try {
    return db.all(sql);
  } finally {
    db.close();
  }
}

test('a damaged unit hides no other post and no money, and posts show with the network off', async () => {
  const hub = await testHub();
  let ana = await profileOn(hub, { funds: 1_000_000 });
  for (const text of ['first', 'second']) {
    await ana.confirm(await ana.call('posts.draft', { ...OBYTE, posts: [{ kind: 'text', text }] }));
    hub.confirm();
    await ana.balance();
  }
  const balance = await ana.balance();
  await runOn(ana, `UPDATE obyte_units SET content = '{"unit' WHERE content LIKE '%"second"%'`);
  ana = await ana.restart();
  expect(await ana.balance()).toBe(balance);
  await ana.call('networks.turn', { ...OBYTE, on: false });
  expect(await ana.call('posts.own', OBYTE)).toMatchObject([{ kind: 'Text', facts: [{ value: 'first' }] }]);
  expect(await runOn(ana, `SELECT 1 FROM obyte_units WHERE content = '{"unit'`)).toHaveLength(1);
});

test('a damaged message in the outbox fails, and the next one is sent', async () => {
  const { hub, ana, anas, bens, ids } = await paired();
  hub.tamper = (command, answer) => (command === 'hub/deliver' ? { error: 'busy' } : answer());
  await anas.send('first');
  await anas.send('second');
  await runOn(
    ana,
    `UPDATE obyte_outbox SET letter = '{}', last_try = '['
     WHERE id = (SELECT min(id) FROM obyte_outbox WHERE message_key IS NOT NULL)`,
  );
  hub.tamper = (_command, answer) => answer();
  const again = chatOf(await ana.restart(), ids.ana);
  expect((await bens.received(1)).text).toBe('second');
  await expect.poll(again.deliveries).toEqual(['failed', 'sent']);
});
