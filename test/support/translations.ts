import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeZip } from '../../main/library/archive/write-zip';
import { readZip } from '../../main/library/archive/read-zip';
import { readVectors } from './files';

export type Contents = Record<string, string | Buffer>;

export const JUDE = 'en_jud_text_reg';

export function importCase(name: string): Buffer {
  const { cases } = readVectors('translationstudio/import-cases.json');
  return Buffer.from(cases.find((each: { name: string }) => each.name === name).zipBase64, 'base64');
}

export function manifestOf(changes: object = {}) {
  return {
    package_version: 7,
    format: 'usfm',
    generator: { name: 'test', build: '1' },
    target_language: { id: 'en', name: 'English', direction: 'ltr' },
    project: { id: 'jud', name: 'Jude' },
    type: { id: 'text', name: 'Text' },
    resource: { id: 'reg', name: 'Regular' },
    source_translations: [],
    parent_draft: {},
    translators: [],
    finished_chunks: [],
    ...changes,
  };
}

export function zipOf(contents: Contents, prefix = '') {
  return writeZip(
    new Map(Object.entries(contents).map(([path, data]) => [prefix + path, Buffer.from(data)])),
  );
}

/** A zipped project folder with no history. */
export function projectZip(chunks: Contents, manifest: object = {}) {
  return zipOf({ 'manifest.json': JSON.stringify(manifestOf(manifest)), ...chunks }, 'project/');
}

export async function unzip(archive: Uint8Array) {
  const contents: Record<string, Buffer> = {};
  for (const [path, entry] of await readZip(Buffer.from(archive), { bytes: Infinity, entries: Infinity }))
    contents[path] = await entry.read();
  return contents;
}

export function saveIn(dir: string, bytes: Uint8Array | string, name = `${randomUUID()}.tstudio`) {
  writeFileSync(join(dir, name), bytes);
  return join(dir, name);
}

/** As many chunks as asked for, 80 to a chapter, each of a usual length and none like another. */
export function manyChunks(count: number, wording = 'In the beginning') {
  const pad = (number: number) => String(number).padStart(2, '0');
  return Object.fromEntries(
    Array.from({ length: count }, (_, index) => [
      `${pad(Math.floor(index / 80) + 1)}/${pad((index % 80) + 1)}.txt`,
      `\\v ${(index % 80) + 1} ${`${wording} was word ${index}. `.repeat(10)}`,
    ]),
  );
}
