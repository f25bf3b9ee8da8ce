import { createHash } from 'node:crypto';
import { truncateSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { LIMITS } from '../../../main/library/limits';
import { addObject, encodeLoose, loosePath, type Objects } from '../../../main/library/git/objects';
import {
  JUDE,
  manifestOf,
  manyChunks,
  projectZip,
  saveIn,
  unzip,
  zipOf,
  type Contents,
} from '../../support/translations';
import { checkOut, newRepository, openLibrary } from './library-fixture';

const CHUNKS = { '01/01.txt': 'ours' };
const ODD = 'xx/xx/odd.txt';

/** A zip whose entry `ODD` is altered, by offsets into its central directory record. */
async function altered(change: (record: Buffer) => void, content: string | Buffer = 'odd') {
  const zip = await projectZip({ ...CHUNKS, [ODD]: content });
  change(zip.subarray(zip.lastIndexOf(`project/${ODD}`) - 46));
  return zip;
}
const renamed = (name: string) => altered((record) => record.write(name.padEnd(8 + ODD.length, '/x'), 46));
const wrapped = async (zip: Promise<Buffer>, times: number): Promise<Buffer> =>
  times === 0 ? zip : wrapped(zipOf({ 'inner.zip': await zip }), times - 1);

test('a bad file is refused with its cause, and the library stays as it was', async () => {
  const library = await openLibrary();
  await library.take(projectZip(CHUNKS));
  const before = await library.exported();
  const refusals: [Buffer | Promise<Buffer>, string, RegExp][] = [
    [Buffer.alloc(0), 'archive-empty', /empty/],
    [Buffer.from('%PDF-1.7'), 'not-a-translation', /not a translation/],
    [zipOf({ 'photo.jpg': 'x' }), 'not-a-translation', /holds no translation/],
    [before.subarray(0, before.length - 30), 'archive-damaged', /cut short/],
    [altered((record) => record.writeUInt32LE(1, 16)), 'archive-damaged', /damaged at .*odd/],
    [
      altered((record) => record.writeUInt32LE(10, 24), Buffer.alloc(900_000)),
      'archive-damaged',
      /damaged at/,
    ],
    [altered((record) => record.writeUInt32LE(4e9, 24)), 'too-large', /unpacks to more than 256 MB/],
    [altered((record) => record.writeUInt32LE(0o120777 * 0x10000, 38)), 'unsafe-archive', /a link/],
    [altered((record) => record.writeUInt16LE(1, 8)), 'archive-encrypted', /password/],
    [altered((record) => record.writeUInt16LE(12, 10)), 'archive-unsupported', /compression/],
    [renamed('project/../../xx'), 'unsafe-archive', /leads out/],
    [renamed('..\\..\\xx'), 'unsafe-archive', /leads out/],
    [renamed('C:\\Windows\\xx'), 'unsafe-archive', /leads out/],
    [altered((record) => record.write('project/././01/01.txt', 46)), 'name-clash', /two different files/],
    [projectZip({ ...CHUNKS, '01': 'a file' }), 'name-clash', /both a file and a folder/],
    [
      projectZip({ '01/01.txt': Buffer.alloc(LIMITS.chunkBytes + 1, 'a') }),
      'too-large',
      /01\.txt” is larger/,
    ],
    [projectZip({ [`${'d/'.repeat(20)}x`]: '' }), 'too-large', /too deep/],
    [wrapped(projectZip(CHUNKS), 3), 'too-large', /zipped more than 3 times/],
    [
      projectZip(CHUNKS, { target_language: { id: '../../x' } }),
      'manifest-damaged',
      /project\/manifest\.json/,
    ],
    [
      zipOf({ 'p/manifest.json': `{"a":${'['.repeat(1e5)}${']'.repeat(1e5)}}`, 'p/01/01.txt': '' }),
      'manifest-damaged',
      /damaged/,
    ],
  ];
  for (const [archive, code, message] of refusals) {
    await expect(library.take(archive, 'replace'), String(message)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  }
  const huge = saveIn(library.dir, 'PK');
  truncateSync(huge, LIMITS.archiveBytes + 1);
  await expect(library.call('library.import', { path: huge })).rejects.toMatchObject({ code: 'too-large' });
  await expect(library.call('library.import', { path: library.dir })).rejects.toMatchObject({
    code: 'not-a-file',
  });
  expect(await library.exported()).toEqual(before);
  expect((await library.call('library.history', { id: JUDE })).changes).toHaveLength(1);
});

/** A `.git` of one commit, whose tree `build` makes. */
function gitWith(build: (add: (type: string, body: Buffer) => Buffer) => Buffer): Contents {
  const objects: Objects = new Map();
  const add = (type: string, body: Buffer) => Buffer.from(addObject(objects, { type, body }), 'hex');
  const head = add('commit', Buffer.from(`tree ${build(add).toString('hex')}\n\nWork\n`)).toString('hex');
  const loose = [...objects].map(([oid, object]) => [`.git/${loosePath(oid)}`, encodeLoose(object)]);
  return { ...Object.fromEntries(loose), '.git/HEAD': head };
}
const entry = (modeAndName: string, oid: Buffer) => Buffer.concat([Buffer.from(`${modeAndName}\0`), oid]);

/** A pack of one delta that claims to give 16 GB. */
function packBomb() {
  const delta = Buffer.from([1, 0x80, 0x80, 0x80, 0x80, 0x40]);
  const body = Buffer.concat([
    Buffer.from('PACK\0\0\0\x02\0\0\0\x01\x76'),
    Buffer.alloc(20),
    deflateSync(delta),
  ]);
  return Buffer.concat([body, createHash('sha1').update(body).digest()]);
}

test('where only the history is damaged or unsafe, the text is rescued with a warning', async () => {
  const library = await openLibrary();
  const repository = newRepository({ '01/01.txt': 'older' }).commit(CHUNKS);
  const sound = repository.contents();
  const older = `.git/${loosePath(repository.git('rev-parse', 'master~:01/01.txt'))}`;
  const { [older]: _lost, ...withoutOlder } = sound;
  const text = { 'manifest.json': JSON.stringify(manifestOf()), ...CHUNKS };
  const histories: Record<string, Contents> = {
    'a missing object': withoutOlder,
    'an emptied object': { ...sound, [older]: '' },
    'an altered object': { ...sound, [older]: deflateSync('blob 5\0other') },
    'an object that unfolds too far': {
      ...sound,
      [older]: deflateSync(Buffer.alloc(LIMITS.looseObjectBytes + 9)),
    },
    'a zeroed branch': { ...sound, '.git/refs/heads/master': Buffer.alloc(41) },
    'a branch that names itself': { ...sound, '.git/refs/heads/master': 'ref: refs/heads/master' },
    'a pack that unfolds too far': { ...sound, '.git/objects/pack/pack-1.pack': packBomb() },
    'a link': gitWith((add) => add('tree', entry('120000 link', add('blob', Buffer.from('elsewhere'))))),
    'a path out of the folder': gitWith((add) =>
      add('tree', entry('40000 ..', add('tree', Buffer.alloc(0)))),
    ),
    'a billion folders': gitWith((add) => {
      let tree = add('tree', Buffer.alloc(0));
      for (let depth = 0; depth < 9; depth++)
        tree = add('tree', Buffer.concat([...'abcdefghij'].map((name) => entry(`40000 ${name}`, tree))));
      return tree;
    }),
  };
  for (const [name, history] of Object.entries(histories)) {
    const { warnings } = await library.take(zipOf({ ...history, ...text }, 'p/'));
    expect(warnings, name).toEqual([expect.stringContaining('history is damaged')]);
    expect(await library.chunks(), name).toEqual(CHUNKS);
  }
  expect((await checkOut(await library.exported())).git('fsck', '--full')).toBe('');
});

test('a received repository’s hooks and settings are not passed on', async () => {
  const library = await openLibrary();
  const settings = {
    '.git/hooks/post-merge': 'echo hook',
    '.git/config': '[core]\nfsmonitor = hook',
    '.gitattributes': '* filter=hook',
  };
  await library.take(zipOf({ ...newRepository(CHUNKS).contents(), ...settings }, 'p/'));
  const exported = Object.entries(await unzip(await library.exported())).filter(
    ([path]) => !path.includes('/objects/'),
  );
  expect(exported.join()).not.toContain('hook');
});

test('a cancelled import leaves nothing, and the next one works', async () => {
  const library = await openLibrary();
  const archive = await projectZip(manyChunks(400));
  const importing = library.call('library.import', { path: saveIn(library.dir, archive) });
  await new Promise(setImmediate);
  await library.call('library.cancelImports');
  await expect(importing).rejects.toMatchObject({ code: 'cancelled' });
  expect([await library.list(), await library.call('library.removed')]).toEqual([[], []]);
  expect(await library.take(archive)).toMatchObject({ outcome: 'added', textFiles: 400 });
});
