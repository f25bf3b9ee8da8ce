import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createPlainHost } from '../../../app/host/plain-host';
import { writeNewProject } from '../../../main/library/archive/write-new-project';
import { createLibrary } from '../../../main/library/feature';
import { openContext } from '../../../main/open-context';
import { tempDir } from '../../support/core';
import { JUDE, manifestOf, projectZip, saveIn, unzip } from '../../support/translations';
import { newRepository } from './library-fixture';
import { AlertView } from '../../../shared/contract/alerts';

const ANA = { name: 'Ana', deviceId: 'ana' };

function libraryAlone() {
  const dir = tempDir();
  const host = { ...createPlainHost(), downloadsDir: join(dir, 'downloads') };
  const context = openContext({
    profileDir: join(dir, 'profile'),
    practiceDir: dir,
    interfaces: ['lo'],
    protocols: [],
    host,
  });
  const library = createLibrary(context);
  onTestFinished(async () => {
    await library.close!();
    context.db.close();
  });
  const receive = async (zip: Promise<Buffer>) =>
    (await library.importReceived(saveIn(dir, await zip), ANA))[0]!;
  const alerts = async () => AlertView.array().parse(context.alerts.handlers['alerts.list']());
  return { dir, library, handlers: library.handlers, receive, alerts };
}

test('only shared projects are listed, by the preferred source language', async () => {
  const { dir, library, handlers } = libraryAlone();
  for (const [book, source] of Object.entries({ gen: 'en', exo: 'fr', lev: 'es', num: 'fr' })) {
    const manifest = manifestOf({ project: { id: book }, source_translations: [{ language_id: source }] });
    await writeNewProject(join(dir, book), { manifest, chunks: { '01/01.txt': 'text' } });
    const [imported] = await library.importReceived(join(dir, book), ANA);
    await handlers['library.setShared']({ id: imported!.id, shared: book !== 'num' });
  }
  expect(library.listShared(['es', 'en']).map(({ name, sender }) => [name, sender])).toEqual([
    ['Leviticus', 'Ana'],
    ['Genesis', 'Ana'],
    ['Exodus', 'Ana'],
  ]);
});

test('the public text has no history and no names, and imports as the same content', async () => {
  const { library, receive } = libraryAlone();
  const names = { translators: ['Amina'], checked_by: 'Amina' };
  const { sha256 } = await receive(
    newRepository({ '01/01.txt': 'text', 'README.md': 'By Amina' }, names).zip(),
  );
  const published = await library.publicText(JUDE);
  const files = await unzip(published.bytes);
  expect(Object.keys(files).sort()).toEqual([`${JUDE}/01/01.txt`, `${JUDE}/manifest.json`]);
  expect(Object.values(files).join()).not.toContain('Amina');
  expect(await libraryAlone().library.importDownload({ ...published, sender: ANA })).toMatchObject({
    projects: [{ id: JUDE, sha256, outcome: 'added' }],
  });
});

test('any other download is saved under a safe name that replaces nothing', async () => {
  const { dir, library, handlers } = libraryAlone();
  for (const text of ['first', 'second'])
    await library.importDownload({ name: '../notes.txt', bytes: Buffer.from(text), sender: ANA });
  const { files } = await handlers['library.files']({ search: 'NOTES', offset: 0, limit: 10 });
  expect(files.map(({ path }) => [path, readFileSync(path, 'utf8')])).toEqual([
    [join(dir, 'downloads', '.._notes (2).txt'), 'second'],
    [join(dir, 'downloads', '.._notes.txt'), 'first'],
  ]);
  expect((await handlers['library.files']({ search: '%', offset: 0, limit: 10 })).total).toBe(0);
});

test('a received file that is a translation is offered for import, under its sender’s name', async () => {
  const { dir, library, handlers, alerts } = libraryAlone();
  const path = saveIn(dir, await projectZip({}), 'jude.tstudio');
  const file = { path, size: 1, sha256: '0'.repeat(64) };
  library.recordFiles([file, file, { ...file, path: join(dir, 'photo.jpg'), receipts: '{' }], ANA);
  expect((await alerts()).map(({ kind, detail }) => [kind, detail])).toEqual([
    ['notice', expect.stringContaining('receipt')],
    ['library-import', expect.stringContaining('Ana')],
  ]);
  expect(await handlers['library.list']()).toEqual([]);
  await handlers['library.import']({ path, existing: 'ask' });
  expect(library.describe(JUDE).sender).toBe('Ana');
});

test('a work counts as received only for exactly its content', async () => {
  const translator = libraryAlone();
  await translator.receive(projectZip({ '01/01.txt': 'final' }));
  const [work] = await translator.handlers['library.works']();
  const { dir, library, handlers, receive } = libraryAlone();
  const check = handlers['library.checkWork'];

  expect(await check(work!)).toEqual({ state: 'not-received' });
  await receive(projectZip({ '01/01.txt': 'draft' }));
  expect(await check(work!)).toMatchObject({ state: 'other-version', sender: 'Ana' });
  const { pendingId } = await receive(projectZip({ '01/01.txt': 'final' }));
  expect(await check(work!)).toMatchObject({ state: 'received', held: false });
  await handlers['library.decide']({ pendingId: pendingId!, choice: 'replace' });
  expect(await check(work!)).toMatchObject({ state: 'received', held: true });
  expect(await check({ ...work!, key: 'en_gen_text_reg' })).toEqual({ state: 'not-received' });

  const path = saveIn(dir, 'report', 'report.txt');
  const sha256 = createHash('sha256').update('report').digest('hex');
  library.recordFiles([{ path, size: 6, sha256 }], ANA);
  const report = { kind: 'file', key: 'report.txt', title: 'Report', sha256 } as const;
  expect(await check(report)).toMatchObject({ state: 'received', held: true });
  expect(await check({ ...report, sha256: work!.sha256 })).toMatchObject({ state: 'other-version' });
  writeFileSync(path, 'edited');
  expect(await check(report)).toMatchObject({ state: 'received', held: false });
});

test('a work counts as received only from the one who asks, and never one’s own', async () => {
  const { dir, library, handlers } = libraryAlone();
  const zip = saveIn(dir, await projectZip({ '01/01.txt': 'mine' }));
  const path = saveIn(dir, 'report', 'report.txt');
  await handlers['library.import']({ path: zip, existing: 'ask' });
  const { sha256 } = await handlers['library.addFile']({ path });
  async function receiveBoth(sender) {
    await library.importReceived(zip, sender);
    const copy = saveIn(tempDir(), 'report', 'report.txt');
    library.recordFiles([{ path: copy, size: 6, sha256 }], sender);
  }
  const works = await handlers['library.works']();
  const expectBoth = async (deviceIds: string[] | undefined, status: object) =>
    expect(
      await Promise.all(works.map((work) => handlers['library.checkWork']({ ...work, deviceIds }))),
    ).toMatchObject([status, status]);

  for (const deviceIds of [undefined, ['ana']])
    await expectBoth(deviceIds, { state: 'not-received', otherCopy: { sender: null } });
  await receiveBoth({ name: 'Ana', deviceId: 'a namesake' });
  for (const deviceIds of [[], ['ana']])
    await expectBoth(deviceIds, { state: 'not-received', otherCopy: { sender: 'Ana' } });
  await expectBoth(undefined, { state: 'received' });
  await receiveBoth(ANA);
  await receiveBoth({ name: 'Ben', deviceId: 'ben' });
  await expectBoth(['her old laptop', 'ana'], { state: 'received', sender: 'Ana', hadBefore: true });
});

test('a translation keeps its sender when it is imported later, and a merge made here is one’s own', async () => {
  const { dir, library, handlers, receive } = libraryAlone();
  const check = async () =>
    handlers['library.checkWork']({ ...(await handlers['library.works']())[0]!, deviceIds: ['ana'] });
  const path = saveIn(dir, await projectZip({ '01/01.txt': 'hers' }));
  library.recordFiles([{ path, size: 1, sha256: '0'.repeat(64) }], ANA);
  await handlers['library.import']({ path, existing: 'ask' });
  expect(await check()).toMatchObject({ state: 'received', hadBefore: false });

  await handlers['library.import']({
    path: saveIn(tempDir(), await projectZip({ '01/02.txt': 'mine' })),
    existing: 'merge',
  });
  expect(await check()).toMatchObject({ state: 'other-version' });
  await library.exportProject(JUDE, join(dir, 'sent back'));
  await receive(Promise.resolve(readFileSync(join(dir, 'sent back'))));
  expect(await check()).toMatchObject({ state: 'received', hadBefore: true });
});
