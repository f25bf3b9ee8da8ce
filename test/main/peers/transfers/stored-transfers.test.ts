import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { encodeJournalLine, readJournal } from '../../../../main/peers/transfers/incoming/journal';
import { TransferRecord } from '../../../../main/peers/transfers/transfer-record';
import { openDatabase, type Database } from '../../../../main/storage/database';
import { migrations } from '../../../../main/storage/migrations';
import { ENGLISH, setLanguage } from '../../../../shared/messages/language';
import { PSEUDO_LANGUAGE } from '../../../../shared/messages/pseudo-language';
import { tempDir } from '../../../support/core';
import { waitForOffer, waitForTransfer } from '../../../support/peers';
import { writeTree } from '../../../support/trees';
import { startDevice, startPair } from '../pair';

const plain = { noNullPrototype: true };
const text = fc.string({ unit: 'grapheme' });
const count = fc.maxSafeNat();
const texts = fc.array(text);

const details = fc.record({
  id: text,
  deviceId: text,
  deviceName: text,
  kind: fc.constantFrom('files', 'text', 'project'),
  title: text,
  items: count,
  text: fc.option(text),
  project: fc.option(
    fc.record({ id: text, name: text, language: text, progress: fc.constantFrom(null, 0.5) }, plain),
  ),
  accepted: fc.boolean(),
  files: count,
  bytes: fc.option(count),
  bytesDone: count,
  bytesResumed: count,
  leftOut: count,
  sourceChanged: fc.boolean(),
  path: fc.option(text),
  startedAt: count,
  resumable: fc.boolean(),
  digest: text,
});
const message = fc.oneof(
  text,
  text.map((path) => ({ code: 'sharing.error.sourceMissing', params: { path } })),
);
const status = fc.oneof(
  fc.constantFrom('preparing', 'waiting', 'active', 'done').map((state) => ({ state, reason: null })),
  fc.record({
    state: fc.constantFrom('interrupted', 'declined', 'cancelled', 'failed'),
    reason: fc.record({ code: text, message }, plain),
  }),
);
const receiving = fc.record({ skip: texts, keep: texts, into: fc.option(text), offerId: text }, plain);
const content = fc.oneof(
  texts.map((paths) => ({ kind: 'files', paths })),
  text.map((text) => ({ kind: 'text', text })),
  text.map((projectId) => ({ kind: 'project', projectId })),
);
const sending = fc.record({ content, key: text, wasPulled: fc.boolean() }, plain);
const record = fc
  .tuple(details, status, fc.option(receiving), sending)
  .map(([common, state, receiving, sending]) => ({
    ...common,
    ...state,
    ...(receiving
      ? { direction: 'in', receiving }
      : { direction: 'out', ...(state.state !== 'done' && { sending }) }),
  }));

test('a record is read as it was written, unless its state and its reason disagree', () => {
  fc.assert(
    fc.property(record, (written) => {
      expect(TransferRecord.parse(JSON.parse(JSON.stringify(written)))).toEqual(written);
      const reason = written.reason ? null : { code: 'stalled', message: 'Stalled.' };
      expect(TransferRecord.safeParse({ ...written, reason }).success).toBe(false);
    }),
  );
});

test('a journal gives the newest whole line of each key, whatever lies between them', () => {
  const dir = tempDir();
  let run = 0;
  const damage = fc.constantFrom('', '\n["cut', '\nnull', '\n"key"', '\n["key"]', '\n["key",1,2]');
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.tuple(text, text, text), damage)), (written) => {
      const file = join(dir, String(run++));
      for (const [line, after] of written) appendFileSync(file, encodeJournalLine(line) + after);
      expect(readJournal(file)).toEqual(new Map(written.map(([line]) => [line[0], line])));
    }),
  );
});

function inDatabase<Result>(profileDir: string, work: (db: Database) => Result) {
  const db = openDatabase(join(profileDir, 'satchel.db'), migrations);
  try {
    return work(db);
  } finally {
    db.close();
  }
}

test('a reason from the download’s thread is stored as a message, and shown in each reader’s language', async () => {
  const { a, b, send } = await startPair();
  onTestFinished(() => setLanguage(ENGLISH));
  setLanguage(PSEUDO_LANGUAGE);
  const toldToCommands: unknown[] = [];
  a.on('transfers.moved', ({ reason }) => reason && toldToCommands.push(reason.message));
  const dir = writeTree(tempDir(), { 'a.txt': 'first' });
  const { id } = await send([join(dir, 'a.txt')]);
  const offer = await waitForOffer(b);
  writeTree(dir, { 'a.txt': 'changed since the offer' });
  await b.call('transfers.accept', { id: offer.id });
  await waitForTransfer(a, id, 'failed');
  await a.close();

  const { call } = await startDevice({ profileDir: a.profileDir, start: false });
  const shown = async () => (await call('transfers.get', { id })).reason?.message;
  expect([await shown(), ...toldToCommands]).toEqual(
    Array(2).fill(ENGLISH.catalogue['stops.source-changed']),
  );
  await call('app.setLanguage', { language: 'en-XB' });
  expect(await shown()).toBe(PSEUDO_LANGUAGE.catalogue['stops.source-changed']);
});

test('a row that cannot be read hides no other, and is kept', async () => {
  const { a, b, idOfB, send } = await startPair();
  const { id } = await send({ kind: 'text', text: 'Hello' });
  await b.call('transfers.decline', { id: (await waitForOffer(b)).id });
  await waitForTransfer(a, id, 'declined');
  await a.close();
  inDatabase(a.profileDir, (db) => {
    const rows = { active: '{"state":"active"}', interrupted: 'null', done: '{"cut' };
    for (const [state, record] of Object.entries(rows))
      db.run('INSERT INTO transfers VALUES (?, ?, ?, 1, NULL, ?)', [`odd-${state}`, idOfB, state, record]);
  });

  const { call, close } = await startDevice({ profileDir: a.profileDir });
  expect(await call('transfers.list')).toMatchObject([{ id, state: 'declined' }]);
  await call('transfers.clear', {});
  await close();
  expect(inDatabase(a.profileDir, (db) => db.all('SELECT id FROM transfers ORDER BY id'))).toEqual(
    ['odd-active', 'odd-done', 'odd-interrupted'].map((id) => ({ id })),
  );
  expect(
    readFileSync(join(a.profileDir, 'satchel.log'), 'utf8').match(/odd-done cannot be read/g),
  ).toHaveLength(1);
});
