import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readZip } from '../../../main/library/archive/read-zip';
import { writeZip } from '../../../main/library/archive/write-zip';
import { parseUsfm } from '../../../main/library/text/usfm';
import { importCase, JUDE, projectZip, unzip } from '../../support/translations';
import { checkOut, openLibrary } from './library-fixture';

const set = (usfm: string) =>
  parseUsfm(usfm).passages.map(
    ({ style, spans }) =>
      `${style}: ${spans.map(({ kind, text }) => (kind === 'text' ? text : `<${kind} ${text}>`)).join('')}`,
  );

test.each([
  ['\\c 1 \\v 1 One. \\v 2-3 Two.', ['paragraph: <verse 1>One. <verse 2-3>Two.']],
  ['\\c1\\v1One \\v2 3 men', ['paragraph: <verse 1>One <verse 2>3 men']],
  ['\\v ١ نص', ['paragraph: <verse ١>نص']],
  [
    '\\s1 Greeting\nText\n\\q1 Line\n\\q2 More',
    ['heading: Greeting', 'paragraph: Text', 'poetry-1: Line', 'poetry-2: More'],
  ],
  ['\\v 1 A\\f + \\ft Or \\fqa B\\fqa*.\\f* and C', ['paragraph: <verse 1>A<note Or B.> and C']],
  ['\\v 1 A \\f + \\ft never closed \\v 2 B', ['paragraph: <verse 1>A <note never closed><verse 2>B']],
  [
    '\\id JUD\n\\toc1 Jude\n\\v 1 \\w Grace|lemma="x"\\w* to \\nd you\\nd* |',
    ['paragraph: <verse 1>Grace to you |'],
  ],
  ['\\v 1 A\\f + B\\f* \\v 2 C', ['paragraph: <verse 1>A<note B> <verse 2>C']],
  ['\\wj एक| दो|\\wj*\\f + \\ft तीन| चार\\f*', ['paragraph: एक| दो|<note तीन| चार>']],
  ['\\zaln-s |x-strong="G1"\\*\\w Grace|charis\\w*\\zaln-e\\*', ['paragraph: Grace']],
  ['\\v 1 A \\beginning', ['paragraph: <verse 1>A beginning']],
])('%j is set without its markers', (usfm, expected) => {
  expect(set(usfm)).toEqual(expected);
});

const BOOK = {
  'front/title.txt': 'The Book',
  '10/01.txt': '\\v 1 Ten',
  '02/100.txt': '\\v 100 Hundred',
  '02/09.txt': '\\c 2 \\v 9 Nine *stars* \\v 10 Ten \\q',
  '02/title.txt': 'Second',
};

test('chapters and chunks are read in numeric order', async () => {
  const library = await openLibrary();
  await library.take(projectZip(BOOK));
  const { chapters, chapter, blocks } = await library.call('library.read', { id: JUDE });
  expect([chapters.map(({ id }) => id), chapter]).toEqual([['02', '10'], '02']);
  expect(blocks.map(({ style, spans }) => [style, spans[0]!.text])).toEqual([
    ['book-title', 'The Book'],
    ['title', 'Second'],
    ['paragraph', '9'],
    ['poetry-1', '100'],
  ]);
});

test('a whole book is exported as USFM and as Markdown, but not while it has conflicts', async () => {
  const library = await openLibrary();
  await library.take(projectZip(BOOK));
  expect((await library.exported(JUDE, 'usfm')).toString().split('\n')).toEqual([
    '\\id JUD',
    '\\ide UTF-8',
    '\\h The Book',
    '\\toc1 The Book',
    '\\toc2 The Book',
    '\\mt The Book',
    '\\c 2',
    '\\cl Second',
    '\\p',
    '\\v 9 Nine *stars*',
    '\\v 10 Ten \\q',
    '\\v 100 Hundred',
    '\\c 10',
    '\\p',
    '\\v 1 Ten',
    '',
  ]);
  expect((await library.exported(JUDE, 'markdown')).toString()).toBe(
    '# The Book\n\n## Second\n\n**9** Nine \\*stars\\* **10** Ten\n\n> **100** Hundred\n\n## 10\n\n**1** Ten\n',
  );
  await library.take(projectZip({ '10/01.txt': '\\v 1 Other' }), 'merge');
  await expect(library.exported(JUDE, 'usfm')).rejects.toMatchObject({ code: 'has-conflicts' });
});

test('a USFM export keeps verse numbers as they were written', async () => {
  const library = await openLibrary();
  await library.take(
    projectZip({ '01/01.txt': '\\v 1a One \\v 1b-2 Two \\v 3,4 Three \\v 5–6 Five \\v7and \\v 8 9 men' }),
  );
  expect((await library.exported(JUDE, 'usfm')).toString().split('\n').slice(8, -1)).toEqual(
    ['1a One', '1b-2 Two', '3,4 Three', '5–6 Five', '7 and', '8 9 men'].map((verse) => `\\v ${verse}`),
  );
});

test.skipIf(process.platform === 'win32')('an export takes the place of no pipe or device', async () => {
  const library = await openLibrary();
  await library.take(projectZip(BOOK));
  const file = join(library.dir, 'pipe');
  execFileSync('mkfifo', [file]);
  await expect(library.call('library.export', { id: JUDE, file })).rejects.toMatchObject({
    code: 'not-a-file',
  });
  expect(statSync(file).isFIFO()).toBe(true);
});

test('notes are read and exported by their titles', async () => {
  const library = await openLibrary();
  const notes = JSON.stringify([{ title: 'Servant', body: 'One who **serves**.' }]);
  const { id } = await library.take(
    projectZip({ '01/01.txt': notes }, { type: { id: 'tn' }, format: 'markdown' }),
  );
  const { blocks } = await library.call('library.read', { id });
  expect(blocks.map(({ style, spans }) => [style, spans[0]!.text])).toEqual([
    ['heading', 'Servant'],
    ['paragraph', 'One who serves.'],
  ]);
  expect((await library.exported(id, 'markdown')).toString()).toContain('### Servant\n\nOne who **serves**.');
  await expect(library.exported(id, 'usfm')).rejects.toMatchObject({ code: 'not-scripture' });
});

test.each(['no-git', 'branch-main', 'project-v8', 'no-generator', 'no-direction', 'bom'])(
  'the export of the case %s has all that the other apps insist on',
  async (name) => {
    const library = await openLibrary();
    const { id } = await library.take(importCase(name));
    const archive = await library.exported(id);
    const files = await unzip(archive);
    const reference = await unzip(importCase('minimal'));
    const copy = await checkOut(archive, id);

    expect(JSON.parse(files['manifest.json']!.toString())).toMatchObject({
      package_version: 2,
      generator: { name: expect.any(String) },
      timestamp: expect.any(Number),
      target_translations: [{ path: id, id, commit_hash: copy.git('rev-parse', 'refs/heads/master') }],
    });
    expect(JSON.parse(files[`${id}/manifest.json`]!.toString())).toEqual({
      ...JSON.parse(reference[`${id}/manifest.json`]!.toString()),
      generator: { name: expect.any(String), build: expect.any(String) },
    });
    expect(copy.git('symbolic-ref', 'HEAD')).toBe('refs/heads/master');
    copy.git('reset');
    expect(copy.git('status', '--porcelain')).toBe('');
    const methods = [...archive.keys()]
      .filter((at) => archive.toString('hex', at, at + 4) === '504b0102')
      .map((at) => archive[at + 10]);
    expect(methods).toEqual(Object.keys(files).map(() => 8));
  },
);

test('a zip of more entries than the plain format counts is whole', async () => {
  const files = new Map(
    Array.from({ length: 65_540 }, (_, index) => [`é/${index}`, Buffer.from(`${index}`)]),
  );
  const entries = await readZip(await writeZip(files), { bytes: Infinity, entries: Infinity });
  expect([entries.size, (await entries.get('é/65539')!.read()).toString()]).toEqual([65_540, '65539']);
});
