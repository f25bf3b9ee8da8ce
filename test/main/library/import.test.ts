import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readArchive } from '../../../main/library/archive/read-archive';
import { decodeText } from '../../../main/library/project/decode-text';
import { projectAt } from '../../../main/library/store/project-cache';
import { outsideFiles, readVectors } from '../../support/files';
import { importCase, JUDE, manifestOf, projectZip, saveIn, unzip, zipOf } from '../../support/translations';
import { checkOut, openLibrary } from './library-fixture';
import { translate } from '../../../shared/messages/translate';

const FARSI_JUDE = 'fa_jud_text_reg';
const read = async (archive: Buffer | Promise<Buffer>) => (await readArchive(await archive))[0]!;
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');

describe('the generated cases', () => {
  const refusals: Record<string, string> = { 'cut-central': 'archive-damaged', empty: 'archive-empty' };
  const ids: Record<string, string[]> = { two: [FARSI_JUDE, 'fa_tit_text_reg'], notes: ['fa_jud_tn'] };
  const names: string[] = readVectors('translationstudio/import-cases.json').cases.map(({ name }) => name);

  test.each(names.filter((name) => !refusals[name]))('%s is read like the minimal one', async (name) => {
    const { summary } = await read(importCase('minimal'));
    const projects = await readArchive(importCase(name));
    expect(projects.map((project) => project.summary.id)).toEqual(ids[name] ?? [FARSI_JUDE]);
    expect(projects[0]).toMatchObject({
      warnings: [],
      summary: { sha256: summary.sha256, direction: 'rtl' },
    });
  });

  test.each(Object.entries(refusals))('%s is refused', async (name, code) => {
    await expect(readArchive(importCase(name))).rejects.toMatchObject({ code });
  });
});

const samples = outsideFiles('translationstudio/samples');

test.skipIf(!samples)(
  'every real sample gives its id and counts, and its export is a sound repository',
  async () => {
    const library = await openLibrary();
    for (const { file, expected } of JSON.parse(readFileSync(join(samples!, 'expected.json'), 'utf8'))
      .samples) {
      const archive = readFileSync(join(samples!, file));
      const counts = {
        id: expected.id,
        textFiles: expected.textFileCount,
        finished: expected.finishedCount,
        conflicts: expected.conflictFileCount,
      };
      const imported = await library.take(archive);
      expect(imported, file).toMatchObject({ ...counts, outcome: 'added' });
      expect(imported.warnings, file).toHaveLength(expected.id === 'en_php_text_reg' ? 1 : 0);
      // The hash covers paths, and those of version 6 move.
      if (expected.projectVersion !== 6) expect(imported.sha256, file).toBe(expected.contentSha256);
      expect(await library.take(archive), file).toMatchObject({ ...counts, outcome: 'unchanged' });

      const exported = await library.exported(expected.id);
      expect(await library.take(exported), file).toMatchObject({ ...counts, outcome: 'unchanged' });
      const copy = await checkOut(exported, expected.id);
      expect(copy.git('fsck', '--full'), file).toBe('');
      const branch = Object.entries(await unzip(archive)).find(([path]) =>
        path.endsWith('.git/refs/heads/master'),
      );
      if (branch) expect(copy.git('rev-list', 'master'), file).toContain(branch[1].toString().trim());

      for (const { id } of (await library.call('library.read', { id: expected.id })).chapters) {
        const { blocks } = await library.call('library.read', { id: expected.id, chapter: id });
        expect(blocks.flatMap(({ spans }) => spans.map(({ text }) => text)).join(), file).not.toMatch(
          /\\|<<<<|====/,
        );
      }
      await library.call('library.remove', { id: expected.id });
    }
  },
);

describe('the same project in another wrapping', () => {
  const chunks = { 'front/title.txt': 'Jude', '01/01.txt': '\\v 1 “Éloïse”\n\\v 2 متن' };
  const manifest = JSON.stringify(manifestOf({ finished_chunks: ['01-01'] }), null, 2);
  const clean = { 'manifest.json': manifest, ...chunks };
  const saved = (as: (text: string) => string | Buffer) =>
    zipOf(Object.fromEntries(Object.entries(clean).map(([path, text]) => [path, as(text)])), 'p/');
  const clutter = [
    'apps/notes.txt',
    '.apps/tc/01/01.txt',
    '01/._01.txt',
    '01/Thumbs.db',
    'Desktop.ini',
    '01/01.txt~',
    'GIT~1/config',
  ];

  test.each(
    Object.entries({
      'at the root': () => zipOf(clean),
      'in two wrapper folders': () => zipOf(clean, 'Documents/Backup/p/'),
      'among clutter': () =>
        zipOf({ ...clean, ...Object.fromEntries(clutter.map((path) => [path, 'x'])) }, 'p/'),
      'beside another app’s folder': async () =>
        zipOf({ ...(await unzip(await zipOf(clean, 'p/'))), 'apps/checker/01/01.txt': 'x' }),
      'zipped once more': async () =>
        zipOf({ 'jude.tstudio': await zipOf(clean, 'p/'), '__MACOSX/._jude.tstudio': 'x' }),
      'under a damaged archive manifest': async () =>
        zipOf({ ...(await unzip(await zipOf(clean, 'p/'))), 'manifest.json': '{"target_transl' }),
      'with byte-order marks': () => saved((text) => `\ufeff${text}`),
      'with CRLF': () => saved((text) => text.replaceAll('\n', '\r\n')),
      'in UTF-16': () => saved(utf16),
      'in big-endian UTF-16': () => saved((text) => utf16(text).swap16()),
      'in UTF-16 with no mark': () => saved((text) => Buffer.from(text, 'utf16le')),
    }),
  )('%s', async (_name, make) => {
    const { summary } = await read(zipOf(clean, 'p/'));
    expect(summary).toMatchObject({ id: JUDE, textFiles: 2, finished: 1, progress: 0.5 });
    const found = await read(make());
    expect(found).toMatchObject({ summary, warnings: [] });
    expect((await projectAt(found.objects, found.head)).extras.size).toBe(0);
  });

  test.each([
    ['empty', '', 0],
    ['zeroed', '\0'.repeat(300), 0],
    ['cut in its first field', manifest.slice(0, 20), 0],
    ['cut at its end', manifest.replace(/\]\s*\}$/, ', "01-0'), 1],
    ['left with a stray comma', manifest.replace('"01-01"', '"01-01",'), 1],
    [
      'in conflict',
      manifest.replace(/ +"01-01"/, '<<<<<<< HEAD\n"01-01"\n=======\n"front-title"\n>>>>>>> new'),
      2,
    ],
  ])('the text is rescued from a manifest that is %s', async (_name, damaged, finished) => {
    const rescued = await read(zipOf({ ...clean, 'manifest.json': damaged }, `${JUDE}/`));
    expect(rescued.summary).toMatchObject({ id: JUDE, textFiles: 2, finished });
    expect(rescued.warnings.map(translate)).toEqual([expect.stringContaining(`${JUDE}/manifest.json`)]);
  });

  test('a damaged manifest is taken from the history, or else the error names it', async () => {
    const files = await unzip(importCase('other-folder'));
    const rescued = await read(zipOf({ ...files, 'manifest.json': '', 'my project/manifest.json': '' }));
    expect(rescued.summary).toMatchObject({ id: FARSI_JUDE, languageName: 'فارسی' });

    const cutBeforeResource = manifest.slice(0, manifest.indexOf('"resource"'));
    await expect(read(zipOf({ ...clean, 'manifest.json': cutBeforeResource }, 'p/'))).rejects.toThrow(
      '“p/manifest.json” is damaged',
    );
  });
});

test('the id comes from the manifest, with its defaults, and the direction from the text', async () => {
  const library = await openLibrary();
  const manifest = { target_language: { id: 'ilo', direction: 'ltr' }, project: { id: '1jn' } };
  const archive = await zipOf(
    { 'manifest.json': JSON.stringify(manifest), '01/01.txt': '\\v 1 في البدء' },
    `${JUDE}/`,
  );
  const path = saveIn(library.dir, archive, `1464209778_${JUDE}.tstudio.zip`);
  expect(await library.call('library.import', { path })).toMatchObject([
    { id: 'ilo_1jn_text_reg', name: '1 John', direction: 'rtl', finished: 0, warnings: [] },
  ]);
  expect((await library.call('library.read', { id: 'ilo_1jn_text_reg' })).blocks[0]!.direction).toBe('rtl');
});

test('projects of versions 2 to 6 are brought up to 7', async () => {
  const library = await openLibrary();
  const upgrade = async (manifest: object, chunks: Record<string, string>) => {
    const { id } = await library.take(
      zipOf({ 'manifest.json': JSON.stringify(manifest), ...chunks }, 'old/'),
      'replace',
    );
    return { id, ...(await library.manifest(id)), chunks: await library.chunks(id) };
  };
  const language = { id: 'es-419', name: 'Español', direction: 'ltr' };

  const frames = { '01-01': { finished: true }, '01-02': { finished: false } };
  expect(
    await upgrade(
      { slug: 'obs', target_language: { slug: 'aa' }, frames, chapters: { '01': { title_finished: true } } },
      {},
    ),
  ).toMatchObject({
    id: 'aa_obs_text_obs',
    package_version: 7,
    format: 'markdown',
    finished_chunks: ['01-01', '01-title'],
  });

  const version3 = {
    package_version: 3,
    project_id: 'gen',
    target_language: language,
    finished_frames: ['01-01'],
    finished_references: ['01'],
    translators: [{ name: 'Ana', email: 'ana@example.test' }],
    source_translations: { 'gen-pt-br-ulb': { version: '2' } },
  };
  expect(await upgrade(version3, {})).toMatchObject({
    id: 'es-419_gen_text_reg',
    finished_chunks: ['01-01', '01-reference'],
    translators: ['Ana'],
    source_translations: [{ language_id: 'pt-br', resource_id: 'ulb', version: '2' }],
  });

  const version4 = {
    package_version: 4,
    project: { id: 'exo', type: 'text' },
    resource_id: 'ulb',
    target_language: language,
    finished_project_components: ['title'],
  };
  expect(
    await upgrade(version4, { 'title.txt': 'Éxodo', '01/01.txt': '<verse number="1" style="v" />A &amp; B' }),
  ).toMatchObject({
    id: 'es-419_exo_text_ulb',
    finished_chunks: ['front-title'],
    chunks: { 'front/title.txt': 'Éxodo', '01/01.txt': '\\v 1 A & B' },
  });

  const version6 = await upgrade(manifestOf({ package_version: 6, finished_chunks: ['00-title', '01-00'] }), {
    '00/title.txt': 'Newer',
    'front/title.txt': 'Older',
    '01/00.txt': '\\v 24 Last',
  });
  expect(version6.chunks).toEqual({ 'front/title.txt': 'Newer', '01/24.txt': '\\v 24 Last' });
  expect(version6.finished_chunks).toEqual(['front-title', '01-24']);
  expect((await library.call('library.history', { id: JUDE })).setAside).toEqual([
    { path: 'front/title.txt', text: 'Older' },
  ]);
});

test('a chunk in a code page is read with a warning, and its bytes stay in the history', async () => {
  const library = await openLibrary();
  const { warnings } = await library.take(
    projectZip({ '01/01.txt': Buffer.from([0x93, 0xe9, 0x74, 0xe9, 0x94]) }),
  );
  expect(warnings).toEqual([expect.stringContaining('“01/01.txt”')]);
  expect(await library.chunks()).toEqual({ '01/01.txt': '“été”' });
  expect((await checkOut(await library.exported())).git('cat-file', '-s', 'master~:01/01.txt')).toBe('5');
});

test.each(['\\v 1 Jude, a servant', '\\v 1 یهودا، غلام'])(
  'a stray NUL does not turn %s into UTF-16',
  (text) => {
    for (const damaged of [`${text}\0`, `${text}.\0`, `\0${text}`, `\0${text}.`])
      expect(decodeText(Buffer.from(damaged))).toEqual({ text: damaged.replace('\0', ''), doubt: 'zeroed' });
  },
);

test.each(['Jude', 'یهودا غلام', 'यहूदा दास', 'የይሁዳ መልእክት', '犹大 书'])(
  '%s is read from UTF-16 with no mark',
  (text) => {
    expect(decodeText(Buffer.from(text, 'utf16le'))).toEqual({ text });
  },
);

test('translations that are zipped beside a project’s folder are named, since they are left out', async () => {
  const titus = await projectZip({ '01/01.txt': 'Titus' }, { project: { id: 'tit' } });
  const folder = await unzip(await projectZip({ '01/01.txt': 'Jude', 'audio.zip': 'its own file' }));
  const projects = await readArchive(await zipOf({ ...folder, 'titus.tstudio': titus }));
  expect(
    projects.map(({ summary, warnings }) => ({ summary, warnings: warnings.map(translate) })),
  ).toMatchObject([
    { summary: { id: JUDE }, warnings: [expect.stringMatching(/holds “titus.tstudio”, which/)] },
  ]);
});

test('a manifest in a code page is read with a warning, and passed on as UTF-8', async () => {
  const library = await openLibrary();
  const manifest = Buffer.from(JSON.stringify(manifestOf({ translators: ['José'] })), 'latin1');
  const { warnings } = await library.take(zipOf({ 'manifest.json': manifest }));
  expect(warnings).toEqual([expect.stringContaining('“manifest.json”')]);
  expect((await library.manifest()).translators).toEqual(['José']);
});

test('a file opened from outside only raises an alert', async () => {
  const library = await openLibrary();
  const path = saveIn(library.dir, importCase('minimal'), 'jude.tstudio');
  await library.call('app.open', { target: path });
  const { subject: offerId } = await library.waitForAlert('library-import');
  expect(await library.call('library.offeredFiles', { offerId })).toEqual({
    files: [{ path, name: 'jude.tstudio' }],
    sender: null,
  });
  expect(await library.list()).toEqual([]);
  await library.call('library.closeOffer', { offerId });
  expect(await library.call('alerts.list')).toEqual([]);
});
