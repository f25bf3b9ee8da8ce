/** A folder's files by their `/`-separated paths. */
export type Files = Map<string, Buffer>;

export const MANIFEST = 'manifest.json';
export const BOOK_TITLE = 'front/title.txt';

const CLUTTER =
  /^(__macosx|apps|thumbs\.db|ehthumbs\.db|desktop\.ini|\$recycle\.bin|system volume information|icon\r|git~1|~\$.*|.*~)$/is;

/** What other programs leave in a project's folder. Anything hidden counts, `.git` and its short name too. */
export function isClutter(pathInProject: string): boolean {
  return pathInProject.split('/').some((part) => part.startsWith('.') || CLUTTER.test(part));
}

export function isChunkPath(path: string): boolean {
  return /^[^/]+\/[^/]+\.txt$/i.test(path);
}

export function splitChunkPath(path: string): { chapter: string; name: string } {
  const slash = path.indexOf('/');
  return { chapter: path.slice(0, slash), name: path.slice(slash + 1, -'.txt'.length) };
}

/** As `finished_chunks` names it: `01/04.txt` is `01-04`. */
export function chunkId(path: string): string {
  const { chapter, name } = splitChunkPath(path);
  return `${chapter}-${name}`;
}

export const isNumber = (name: string): boolean => /^\d{1,6}$/.test(name);

const LAST = 1e7;
const CHAPTER_RANKS = new Map([
  ['front', -1],
  ['back', LAST + 1],
]);
const CHUNK_RANKS = new Map([
  ['title', -3],
  ['sub-title', -2],
  ['intro', -1],
  // Old versions gave this name to a chapter's last chunk.
  ['00', LAST - 1],
  ['reference', LAST + 1],
]);

const rank = (name: string, ranks: Map<string, number>): number =>
  ranks.get(name) ?? (isNumber(name) ? Number(name) : LAST);

export function inReadingOrder(paths: Iterable<string>): string[] {
  return [...paths]
    .map((path) => {
      const { chapter, name } = splitChunkPath(path);
      return { path, chapter, major: rank(chapter, CHAPTER_RANKS), minor: rank(name, CHUNK_RANKS) };
    })
    .sort(
      (a, b) =>
        a.major - b.major ||
        compareText(a.chapter, b.chapter) ||
        a.minor - b.minor ||
        compareText(a.path, b.path),
    )
    .map(({ path }) => path);
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

/** A name from an archive, fit to stand in a sentence. */
export function quoted(path: string): string {
  const shown = path.length > 120 ? `…${path.slice(-120)}` : path;
  return `“${shown.replace(/[\p{Cc}\p{Cf}]/gu, '\ufffd')}”`;
}
