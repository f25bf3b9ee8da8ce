import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readArchive } from '../../../main/library/archive/read-archive';
import { measurePack } from '../../../main/library/git/measure-pack';
import { decodeBundle, encodeBundle, type Objects } from '../../../main/library/git/objects';
import { readTree, writeTree } from '../../../main/library/git/trees';
import { versionsOf, withMarkers } from '../../../main/library/project/conflicts';
import { decodeText } from '../../../main/library/project/decode-text';
import { projectIdOf, upgradeManifest } from '../../../main/library/project/manifest';
import { mergeProjects } from '../../../main/library/project/merge';
import { rescueManifest } from '../../../main/library/project/rescue-manifest';
import { parseReceiptsText } from '../../../main/library/receipts';
import { parseUsfm } from '../../../main/library/text/usfm';
import { AppError } from '../../../shared/errors';
import { importCase, JUDE, manifestOf, unzip, zipOf } from '../../support/translations';

const pieces = (...choices: string[]) =>
  fc.array(fc.constantFrom(...choices), { maxLength: 40 }).map((parts) => parts.join(''));
const prose = fc.string({ unit: 'grapheme' }).filter((text) => !/[\r\0\ufeff]/.test(text));

test('a mangled archive is refused in our words, or gives the very text that it held', async () => {
  const sound = importCase('minimal');
  const [{ summary }] = await readArchive(sound);
  await fc.assert(
    fc.asyncProperty(fc.nat(sound.length - 1), fc.integer({ min: 1, max: 255 }), async (at, flip) => {
      const mangled = Buffer.from(sound);
      mangled[at]! ^= flip;
      const result = await readArchive(mangled).catch((error) => error);
      if (Array.isArray(result))
        expect(result[0].summary).toMatchObject({ id: summary.id, sha256: summary.sha256 });
      else expect(result).toBeInstanceOf(AppError);
    }),
  );
});

test('whatever one file of the history or a manifest holds, the text is read', async () => {
  const files = await unzip(importCase('minimal'));
  const [{ summary }] = await readArchive(importCase('minimal'));
  const paths = Object.keys(files).filter((path) => /\.git\/|manifest/.test(path));
  const content = fc.oneof(fc.uint8Array(), fc.json()).map((data) => Buffer.from(data));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...paths), content, async (path, bytes) => {
      const [project] = await readArchive(await zipOf({ ...files, [path]: bytes }));
      expect(project!.summary).toMatchObject({ id: summary.id, sha256: summary.sha256 });
    }),
  );
});

test('a manifest that is cut anywhere gives its own id or none', () => {
  const text = JSON.stringify(manifestOf({ resource: { id: 'ulb' }, finished_chunks: ['01-01'] }), null, 1);
  fc.assert(
    fc.property(fc.nat(text.length), (length) => {
      const rescued = rescueManifest(text.slice(0, length), undefined);
      if (rescued) expect(projectIdOf(upgradeManifest(rescued)!)).toBe('en_jud_text_ulb');
      else expect(length).toBeLessThan(text.indexOf('source_translations'));
    }),
  );
});

test('any value in any field gives a manifest that upgrades to itself, or none', () => {
  const keys = [...Object.keys(manifestOf()), 'frames', 'chapters', 'slug'];
  fc.assert(
    fc.property(fc.constantFrom(...keys), fc.jsonValue(), (key, value) => {
      const upgraded = upgradeManifest(manifestOf({ [key]: value }));
      if (upgraded) expect(upgradeManifest({ ...upgraded })).toEqual(upgraded);
      else expect(['target_language', 'project']).toContain(key);
    }),
  );
});

test('text survives each way that Windows saves it', () => {
  fc.assert(
    fc.property(prose, (text) => {
      const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
      for (const bytes of [
        Buffer.from(windows),
        Buffer.from(windows, 'utf16le'),
        Buffer.from(windows, 'utf16le').swap16(),
      ])
        expect(decodeText(bytes)).toEqual({ text });
    }),
  );
});

test('versions come back out of their markers, and stray markers lose no line', () => {
  fc.assert(
    fc.property(fc.uniqueArray(pieces('a', 'b', ' ', '\n'), { minLength: 2, maxLength: 6 }), (versions) => {
      expect(versionsOf(withMarkers(versions))).toEqual(versions);
    }),
  );
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom('<<<<<<< a', '=======', '>>>>>>> b', 'text'), { maxLength: 30 }),
      (kinds) => {
        const lines = kinds.map((kind, index) => (kind === 'text' ? `line ${index}` : kind));
        const kept = versionsOf(lines.join('\n')).flatMap((version) => version.split('\n'));
        expect(kept).toEqual(expect.arrayContaining(lines.filter((line) => line.startsWith('line'))));
      },
    ),
  );
});

test('a merge loses no text that either side wrote since their ancestor', async () => {
  const side = fc
    .dictionary(fc.constantFrom('01/01.txt', '01/02.txt', '02/01.txt'), fc.constantFrom('a', 'b', 'c'))
    .map((chunks) => ({
      manifest: upgradeManifest(manifestOf())!,
      chunks: new Map(Object.entries(chunks)),
      extras: new Map(),
    }));
  await fc.assert(
    fc.asyncProperty(side, side, fc.array(side, { maxLength: 2 }), async (ours, theirs, bases) => {
      const merged = await mergeProjects({ ours, theirs, bases });
      expect(projectIdOf(merged.manifest)).toBe(JUDE);
      for (const [path, text] of [...ours.chunks, ...theirs.chunks]) {
        const isOld = bases.length > 0 && bases.every((base) => base.chunks.get(path) === text);
        if (!isOld) expect(versionsOf(merged.chunks.get(path) ?? '')).toContain(text);
      }
    }),
  );
});

test('the reader shows every word and no marker', () => {
  const usfm = pieces(
    '\\v 1 ',
    '\\v',
    '\\c 2 ',
    '\\p ',
    '\\q2 ',
    '\\s ',
    '\\f + ',
    '\\f*',
    '\\ft ',
    '\\zz ',
    '\\',
    '\n',
    ' Ω ',
  );
  fc.assert(
    fc.property(usfm, (text) => {
      const shown = parseUsfm(text)
        .passages.flatMap(({ spans }) => spans.map((span) => span.text))
        .join('');
      expect(shown).not.toContain('\\');
      expect(shown.split('Ω').length).toBe(text.split('Ω').length);
    }),
  );
});

test('files come back out of their trees and bundles', async () => {
  const path = fc
    .tuple(fc.constantFrom('', '01/', '01.b/', 'é/x/'), fc.constantFrom('a', 'b.txt', 'ب'))
    .map((parts) => parts.join(''));
  await fc.assert(
    fc.asyncProperty(fc.dictionary(path, fc.uint8Array()), async (contents) => {
      const files = new Map(Object.entries(contents).map(([name, bytes]) => [name, Buffer.from(bytes)]));
      const objects: Objects = new Map();
      const root = await writeTree(objects, files);
      expect(await readTree(await decodeBundle(await encodeBundle(objects)), root)).toEqual(files);
    }),
  );
});

test('noise is no pack and no receipt', async () => {
  await fc.assert(
    fc.asyncProperty(fc.uint8Array({ maxLength: 60 }), fc.json(), async (noise, json) => {
      const pack = Buffer.concat([Buffer.from('PACK\0\0\0\x02\xff\xff\xff\xff', 'latin1'), noise]);
      const spend = (bytes: number) => expect(bytes).toBeLessThan(1e6);
      await expect(measurePack(pack, spend)).rejects.toThrow();
      expect(parseReceiptsText(json) ?? []).toEqual([]);
    }),
  );
});
