import { expect, test } from 'vitest';
import { JUDE, manifestOf, projectZip, unzip, zipOf } from '../../support/translations';
import { checkOut, newRepository, openLibrary } from './library-fixture';

const START = { '01/01.txt': 'one', '01/02.txt': 'two', '01/03.txt': 'three', '01/04.txt': 'four' };
const marked = (ours: string, theirs: string) =>
  `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> incoming\n`;

type Library = Awaited<ReturnType<typeof openLibrary>>;

async function conflictsIn(library: Library) {
  const { path, versions, total } = (await library.call('library.conflict', { id: JUDE, at: 0 }))!;
  expect(total).toBe(1);
  return { [path]: versions.map(({ text }) => text) };
}

test('two translators’ work is previewed, merged three-way, resolved and handed back', async () => {
  const ana = newRepository(START, { translators: ['Ana'], finished_chunks: ['01-02', '01-03'] });
  const ben = ana.fork();
  ana.commit({ '01/01.txt': 'one by Ana', '01/03.txt': 'three by Ana' });
  ben.commit(
    { '01/02.txt': 'two by Ben', '01/03.txt': 'three by Ben', '01/04.txt': null },
    { translators: ['Ben'], finished_chunks: ['01-03', '01-05'] },
  );
  // The files are the content, committed or not.
  ben.write({ '01/05.txt': 'five by Ben' });

  const library = await openLibrary();
  await library.take(ana.zip());
  const before = await library.chunks();
  const { outcome, pendingId } = await library.take(ben.zip());
  expect(outcome).toBe('waiting');
  expect(await library.chunks()).toEqual(before);
  expect((await library.waitForAlert('library-merge')).subject).toBe(pendingId);

  const preview = await library.call('library.preview', { pendingId: pendingId! });
  expect(preview.related).toBe(true);
  expect(
    preview.changes.map(({ path, onMerge, ours, theirs }) => [path, onMerge, ours[0]?.text, theirs[0]?.text]),
  ).toEqual([
    ['01/03.txt', 'conflict', 'three by Ana', 'three by Ben'],
    ['01/04.txt', 'removed', 'four', undefined],
    ['01/02.txt', 'changed', 'two', 'two by Ben'],
    ['01/05.txt', 'added', undefined, 'five by Ben'],
    ['01/01.txt', 'kept', 'one by Ana', 'one'],
  ]);

  expect(await library.call('library.decide', { pendingId: pendingId!, choice: 'merge' })).toMatchObject({
    outcome: 'merged',
    conflicts: 1,
  });
  expect(await library.call('alerts.list')).toEqual([]);
  expect(await library.chunks()).toEqual({
    '01/01.txt': 'one by Ana',
    '01/02.txt': 'two by Ben',
    '01/03.txt': marked('three by Ana', 'three by Ben'),
    '01/05.txt': 'five by Ben',
  });
  expect(await library.manifest()).toMatchObject({ translators: ['Ana', 'Ben'], finished_chunks: ['01-05'] });

  const conflict = await library.call('library.conflict', { id: JUDE, at: '01/02.txt' });
  const answer = { id: JUDE, path: conflict!.path, seen: conflict!.seen };
  await expect(library.call('library.resolve', { ...answer, text: marked('a', 'b') })).rejects.toMatchObject({
    code: 'still-conflicted',
  });
  await library.call('library.resolve', { ...answer, text: 'three by both' });
  await expect(library.call('library.resolve', { ...answer, text: 'late' })).rejects.toMatchObject({
    code: 'conflict-changed',
  });

  const resolved = await library.exported();
  for (const again of [ana, ben])
    expect((await library.take(again.zip(), 'merge')).outcome).toBe('unchanged');
  expect(await library.exported()).toEqual(resolved);

  // As the other apps import: git merges the archive's master.
  ana.commit({ '01/06.txt': 'six by Ana' });
  ana.git('pull', '--no-rebase', (await checkOut(resolved)).dir, 'master');
  expect(ana.git('show', 'master:01/03.txt')).toBe('three by both');
  expect(await library.take(ana.zip(), 'merge')).toMatchObject({ conflicts: 0, textFiles: 5 });
});

test('with no common history, every chunk that differs is a conflict and none is lost', async () => {
  const library = await openLibrary();
  await library.take(
    newRepository({ '01/01.txt': 'samé', '01/02.txt': 'ours', '01/03.txt': 'only ours' }).zip(),
  );
  const theirs = await projectZip({
    '01/01.txt': 'same\u0301\n',
    '01/02.txt': 'theirs',
    '01/04.txt': 'only theirs',
  });
  await library.take(theirs, 'merge');
  expect(await library.chunks()).toEqual({
    '01/01.txt': 'samé',
    '01/02.txt': marked('ours', 'theirs'),
    '01/03.txt': 'only ours',
    '01/04.txt': 'only theirs',
  });
  expect((await library.take(theirs, 'merge')).outcome).toBe('unchanged');

  await library.take(projectZip({ '01/02.txt': marked('theirs', 'a third') }), 'merge');
  expect(await conflictsIn(library)).toEqual({ '01/02.txt': ['ours', 'theirs', 'a third'] });
});

test('a chunk that one side deleted and the other edited is a conflict', async () => {
  const ours = newRepository(START);
  const theirs = ours.fork().commit({ '01/01.txt': null });
  const library = await openLibrary();
  await library.take(ours.commit({ '01/01.txt': 'edited' }).zip());
  await library.take(theirs.zip(), 'merge');
  expect(await conflictsIn(library)).toEqual({ '01/01.txt': ['edited', ''] });
});

test.each([
  ['emptied', ''],
  ['zeroed', '\0'.repeat(512)],
])('a chunk that a power cut %s on the other side does not wipe ours', async (_name, left) => {
  const ours = newRepository(START);
  const theirs = ours.fork();
  theirs.write({ '01/01.txt': left });
  const library = await openLibrary();
  await library.take(ours.zip());
  await library.take(theirs.zip(), 'merge');
  expect(await conflictsIn(library)).toEqual({ '01/01.txt': ['one', ''] });
});

test('packed history and packed refs merge like loose ones', async () => {
  const long = 'a long line that deltas well. '.repeat(40);
  const ours = newRepository({ ...START, '01/05.txt': long });
  const theirs = ours
    .fork()
    .commit({ '01/05.txt': `${long}1` })
    .commit({ '01/05.txt': `${long}12` });
  theirs.git('gc', '--aggressive', '--prune=now');
  expect(Object.keys(theirs.contents()).filter((path) => /objects\/\w\w\//.test(path))).toEqual([]);
  const library = await openLibrary();
  await library.take(ours.commit({ '01/01.txt': 'edited' }).zip());
  expect(await library.take(theirs.zip(), 'merge')).toMatchObject({ conflicts: 0, warnings: [] });
  expect(await library.chunks()).toMatchObject({ '01/01.txt': 'edited', '01/05.txt': `${long}12` });
});

test('after crossed merges, a choice that each side made differently is not settled silently', async () => {
  const ana = newRepository(START);
  const ben = ana.fork().commit({ '01/01.txt': 'Ben' });
  ana.commit({ '01/01.txt': 'Ana' });
  const anaBefore = ana.fork();
  ana.git('pull', '--no-rebase', '-X', 'ours', ben.dir, 'master');
  ben.git('pull', '--no-rebase', '-X', 'ours', anaBefore.dir, 'master');
  ben.commit({ '01/02.txt': 'two by Ben' });
  const library = await openLibrary();
  await library.take(ana.zip());
  await library.take(ben.zip(), 'merge');
  expect(await library.chunks()).toMatchObject({
    '01/01.txt': marked('Ana', 'Ben'),
    '01/02.txt': 'two by Ben',
  });
});

test('an ancestor of an older version is compared under today’s names', async () => {
  const ours = newRepository({ '00/title.txt': 'Jude' }, { package_version: 6 });
  const theirs = ours.fork().commit({ '00/title.txt': 'The Letter of Jude' });
  const library = await openLibrary();
  await library.take(ours.zip());
  await library.take(theirs.zip(), 'merge');
  expect(await library.chunks()).toEqual({ 'front/title.txt': 'The Letter of Jude' });
});

test('keep, replace and refuse; and every import and removal can be undone', async () => {
  const library = await openLibrary();
  const first = await library.take(projectZip({ '01/01.txt': 'first' }));
  const second = await projectZip({ '01/02.txt': 'second' });
  await expect(library.take(second, 'refuse')).rejects.toMatchObject({ code: 'project-exists' });
  expect((await library.take(second, 'keep')).outcome).toBe('kept');
  expect(await library.chunks()).toEqual({ '01/01.txt': 'first' });

  const replaced = await library.take(second, 'replace');
  expect(await library.chunks()).toEqual({ '01/02.txt': 'second' });
  await library.take(projectZip({ '01/03.txt': 'third' }), 'merge');
  const latest = await library.chunks();
  const undone = await library.call('library.undo', { changeId: replaced.changeId! });
  expect(await library.chunks()).toEqual({ '01/01.txt': 'first' });
  await library.call('library.undo', undone);
  expect(await library.chunks()).toEqual(latest);

  await library.call('library.setShared', { id: JUDE, shared: true });
  await library.call('library.undo', { changeId: first.changeId! });
  expect(await library.list()).toEqual([]);
  const [removed] = await library.call('library.removed');
  await library.call('library.undo', { changeId: removed!.changeId });
  expect(await library.chunks()).toEqual(latest);
  expect(await library.list()).toMatchObject([{ id: JUDE, shared: false }]);

  await expect(library.call('library.erase', { id: JUDE })).rejects.toMatchObject({ code: 'not-removed' });
  await library.call('library.remove', { id: JUDE });
  await library.call('library.erase', { id: JUDE });
  expect(await library.call('library.removed')).toEqual([]);
  expect((await library.take(second)).outcome).toBe('added');
});

test.each([
  ['other files, such as the licence', { 'LICENSE.md': 'Free' }, {}],
  ['finished marks', {}, { finished_chunks: ['01-01'] }],
  [
    'translators and source texts',
    {},
    { translators: ['Ana'], source_translations: [{ language_id: 'fr' }] },
  ],
])('a version that differs only in its %s is a change like any other', async (what, files, manifest) => {
  const library = await openLibrary();
  await library.take(projectZip(START));
  const before = await unzip(await library.exported());
  const other = await projectZip({ ...START, ...files }, manifest);
  await expect(library.take(other, 'refuse')).rejects.toThrow(
    `has the same text, but differs in its ${what}.`,
  );
  for (const [choice, outcome] of [
    ['replace', 'replaced'],
    ['merge', 'merged'],
  ] as const) {
    const changed = await library.take(other, choice);
    expect(changed.outcome).toBe(outcome);
    expect((await library.take(other, choice)).outcome).toBe('unchanged');
    await library.call('library.undo', { changeId: changed.changeId! });
    expect(await unzip(await library.exported())).toEqual(before);
  }
});

test('replace takes a version that only names its book differently', async () => {
  const library = await openLibrary();
  await library.take(projectZip(START));
  const renamed = projectZip(START, { project: { id: 'jud', name: 'Yuda' } });
  expect(await library.take(renamed, 'replace')).toMatchObject({ outcome: 'replaced', name: 'Yuda' });
});

test('of several projects in one file, all are imported or none', async () => {
  const library = await openLibrary();
  await library.take(projectZip({ '01/01.txt': 'ours' }));
  const both = zipOf({
    'a/manifest.json': JSON.stringify(manifestOf({ project: { id: 'tit' } })),
    ...(await unzip(await projectZip({ '01/01.txt': 'theirs' }))),
  });
  await expect(library.importAll(both, 'refuse')).rejects.toMatchObject({ code: 'project-exists' });
  expect(await library.list()).toHaveLength(1);
  expect((await library.importAll(both)).map(({ outcome }) => outcome)).toEqual(['added', 'waiting']);
});

test('a version that waits for an answer survives a restart, and waits only once', async () => {
  const library = await openLibrary();
  await library.take(projectZip({ '01/01.txt': 'ours' }));
  for (let times = 0; times < 2; times++) await library.take(projectZip({ '01/01.txt': 'theirs' }));
  await library.close();

  const restarted = await openLibrary({ profileDir: library.profileDir, start: true });
  const alerts = await restarted.call('alerts.list');
  expect(alerts.map(({ kind }) => kind)).toEqual(['library-merge']);
  await restarted.call('library.decide', { pendingId: alerts[0]!.subject, choice: 'replace' });
  expect(await restarted.chunks()).toEqual({ '01/01.txt': 'theirs' });
});
