import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ProjectState } from '../../../main/library/store/records';
import { openDatabase } from '../../../main/storage/database';
import { migrations } from '../../../main/storage/migrations';
import { readStoredJson } from '../../../main/storage/stored-json';
import { startCore, tempDir } from '../../support/core';
import { JUDE, projectZip, saveIn } from '../../support/translations';

const text = fc.string({ unit: 'binary', maxLength: 300 });
const states = fc.record({
  head: text,
  summary: fc.record({
    ...Object.fromEntries(
      ['id', 'name', 'languageId', 'languageName', 'edition'].map((name) => [name, text]),
    ),
    ...Object.fromEntries(['textFiles', 'finished', 'conflicts', 'progress'].map((name) => [name, fc.nat()])),
    direction: fc.constantFrom('ltr', 'rtl'),
    sourceLanguageIds: fc.array(text),
    sha256: fc.stringMatching(/^[0-9a-f]{64}$/),
  }),
  setAside: fc.array(fc.record({ path: text, text })),
  sender: fc.option(text),
  importedAt: fc.nat(),
});

test('a project’s state is read back whole, and one that is cut short is not read', () => {
  fc.assert(
    fc.property(states, fc.nat(), (state, cut) => {
      const json = JSON.stringify(state);
      expect(readStoredJson(ProjectState, json)).toEqual(state);
      expect(readStoredJson(ProjectState, json.slice(0, cut % json.length))).toBeUndefined();
    }),
  );
});

test('one unreadable project hides no other, and no import takes its place', async () => {
  const first = await startCore({ start: false });
  const other = { project: { id: 'rut', name: '' } };
  const path = saveIn(tempDir(), await projectZip({ '01/01.txt': 'One' }));
  await first.call('library.import', { path });
  await first.call('library.import', {
    path: saveIn(tempDir(), await projectZip({ '01/01.txt': 'Two' }, other)),
  });
  await first.close();
  const db = openDatabase(join(first.profileDir, 'satchel.db'), migrations);
  db.run("UPDATE library_changes SET state = '{}' WHERE project_id = ?", [JUDE]);
  db.close();

  const { call } = await startCore({ profileDir: first.profileDir, start: false });
  expect(await call('library.list')).toMatchObject([{ name: 'Ruth' }]);
  await expect(call('library.import', { path })).rejects.toMatchObject({ code: 'record-unreadable' });
  await call('app.setLanguage', { language: 'en-XB' });
  expect((await call('library.list'))[0].name).toMatch(/^[^A-Za-z]+$/);
});
