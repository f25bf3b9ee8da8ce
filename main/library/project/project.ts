import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import type { SetAsideText } from '../../../shared/contract/library';
import { pace } from '../../support/pace';
import { decodeText, type DecodedText } from './decode-text';
import { directionOf } from './direction';
import { parseJsonObject, PROJECT_VERSION, upgradeManifest, type Json, type Manifest } from './manifest';
import { BOOK_TITLE, chunkId, isChunkPath, isClutter, MANIFEST, splitChunkPath, type Files } from './paths';
import { usxToUsfm } from './usx';

/** A project in the form of version 7, whichever version its files had. */
export interface Project {
  manifest: Manifest;
  /** By path, such as `01/04.txt`. */
  chunks: Map<string, string>;
  /** The licence and whatever else lies beside the text. */
  extras: Files;
}

export interface UpgradedProject extends Project {
  /** Texts whose place another file took. */
  setAside: SetAsideText[];
  doubts: { path: string; doubt: DecodedText['doubt'] }[];
}

/** Where version 7 keeps a text that an older version, or Windows, named differently. */
function currentPath(path: string, text: string, taken: Files): string {
  if (path === 'title.txt') return BOOK_TITLE;
  const { chapter, name } = splitChunkPath(path);
  if (chapter === '00') return `front/${name}.txt`;
  // A chunk is named after its first verse. The other apps find that in the source text; here the chunk's own
  // marker gives it.
  const firstVerse = name === '00' ? /\\v\s*(\d{1,3})/.exec(text)?.[1] : undefined;
  const renamed = `${chapter}/${firstVerse?.padStart(2, '0') ?? name}.txt`;
  return firstVerse && taken.has(renamed) ? `${chapter}/${name}.txt` : renamed;
}

/** Nothing where `raw` names no language or no book. */
export async function upgradeProject(files: Files, raw: Json): Promise<UpgradedProject | undefined> {
  const isOld = !(Number(raw.package_version) > 4) || raw.format === 'usx';
  const chunks = new Map<string, string>();
  const extras: Files = new Map();
  const doubts: UpgradedProject['doubts'] = [];
  const moves: { from: string; to: string; text: string }[] = [];

  for (const [path, bytes] of files) {
    await pace();
    if (path === MANIFEST || isClutter(path)) continue;
    if (!isChunkPath(path) && path !== 'title.txt') {
      extras.set(path, bytes);
      continue;
    }
    const decoded = decodeText(bytes);
    if (decoded.doubt) doubts.push({ path, doubt: decoded.doubt });
    const text = isOld ? usxToUsfm(decoded.text) : decoded.text;
    const to = currentPath(path, text, files);
    if (to === path) chunks.set(path, text);
    else moves.push({ from: path, to, text });
  }

  const setAside: SetAsideText[] = [];
  const renamedIds = new Map<string, string>();
  for (const { from, to, text } of moves.sort((a, b) => (a.from < b.from ? 1 : -1))) {
    const displaced = chunks.get(to);
    // In a project that is of version 7 already, the old folder is the leftover.
    const isLeftover = displaced !== undefined && Number(raw.package_version) >= PROJECT_VERSION;
    if (displaced !== undefined) setAside.push({ path: to, text: isLeftover ? text : displaced });
    if (!isLeftover) chunks.set(to, text);
    if (isChunkPath(from)) renamedIds.set(chunkId(from), chunkId(to));
  }

  const manifest = upgradeManifest(raw, directionOf(chunks.values()));
  if (!manifest) return undefined;
  manifest.finished_chunks = [...new Set(manifest.finished_chunks.map((id) => renamedIds.get(id) ?? id))];
  return { manifest, chunks, extras, setAside, doubts };
}

/** `earlierManifest` is kept byte for byte where it says the same, so that history shows no change. */
export function toFiles({ manifest, chunks, extras }: Project, earlierManifest?: Buffer): Files {
  const files: Files = new Map(extras);
  for (const [path, text] of chunks) files.set(path, Buffer.from(text));
  const isSame =
    earlierManifest !== undefined &&
    !earlierManifest.includes('\ufeff') &&
    isUtf8(earlierManifest) &&
    isDeepStrictEqual(parseJsonObject(earlierManifest.toString()), manifest);
  return files.set(MANIFEST, isSame ? earlierManifest : Buffer.from(JSON.stringify(manifest, null, 2)));
}
