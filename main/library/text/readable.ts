import type { Block, ChapterView, Span, Version } from '../../../shared/contract/library';
import { hasConflict, versionsOf } from '../project/conflicts';
import { directionOf } from '../project/direction';
import type { Manifest } from '../project/manifest';
import { BOOK_TITLE, inReadingOrder, isNumber, splitChunkPath } from '../project/paths';
import type { Project } from '../project/project';
import { notesToMarkdown, parseMarkdown } from './markdown';
import { parseUsfm, type Passage } from './usfm';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function parseChunk(
  manifest: Manifest,
  path: string,
  text: string,
  style?: Block['style'],
): ReturnType<typeof parseUsfm> {
  const { name } = splitChunkPath(path);
  const isText = manifest.type.id === 'text';
  const parsed =
    isText && (manifest.format === 'usfm' || /\\v\s*\d/.test(text))
      ? parseUsfm(text, style)
      : { passages: parseMarkdown(isText ? text : notesToMarkdown(text)), nextStyle: 'paragraph' as const };
  if (isText && (name === 'title' || name === 'reference'))
    for (const passage of parsed.passages) passage.style = path === BOOK_TITLE ? 'book-title' : name;
  return parsed;
}

/** The chunks of each chapter, both in reading order. */
export function chaptersOf({ chunks }: Project): Map<string, string[]> {
  const chapters = new Map<string, string[]>();
  for (const path of inReadingOrder(chunks.keys())) {
    const { chapter } = splitChunkPath(path);
    const paths = chapters.get(chapter) ?? [];
    chapters.set(chapter, paths);
    paths.push(path);
  }
  return chapters;
}

export function setChunks({ manifest, chunks }: Project, paths: string[]): Block[] {
  let style: Block['style'] | undefined;
  const fallback =
    directionOf(paths.map((path) => chunks.get(path) ?? '')) ?? manifest.target_language.direction;
  return paths.flatMap((path) => {
    const text = chunks.get(path) ?? '';
    const shown = versionsOf(text).find((version) => version.trim()) ?? '';
    const { passages, nextStyle } = parseChunk(manifest, path, shown, style);
    style = nextStyle;
    return passages.map((passage) => ({
      ...passage,
      direction: directionOf(passage.spans.map((span) => span.text)) ?? fallback,
      ...(hasConflict(text) && { conflict: path }),
    }));
  });
}

/** Without `wanted`, or where there is no such chapter, the first that is not front matter. */
export function readChapter(project: Project, wanted?: string): ChapterView {
  const chapters = chaptersOf(project);
  const [front, first] = chapters.values();
  // A title alone makes no page of its own.
  if (first && front?.join() === BOOK_TITLE && chapters.delete('front')) first.unshift(BOOK_TITLE);
  const ids = [...chapters.keys()];
  const chapter = ids.find((id) => id === wanted) ?? ids.find(isNumber) ?? ids[0] ?? null;
  return {
    chapters: [...chapters].map(([id, paths]) => ({
      id,
      hasConflict: paths.some((path) => hasConflict(project.chunks.get(path) ?? '')),
    })),
    chapter,
    blocks: setChunks(project, chapters.get(chapter ?? '') ?? []),
  };
}

function plainSpan({ kind, text }: Span): string {
  if (kind === 'verse') return `${text.replace(/\d/g, (digit) => SUPERSCRIPTS.charAt(Number(digit)))}\u202f`;
  return kind === 'note' ? ` [${text}]` : text;
}

const plainText = (passages: Passage[]): string =>
  passages.map(({ spans }) => spans.map(plainSpan).join('')).join('\n');

export function readableVersions({ manifest, chunks }: Project, path: string): Version[] {
  const stored = chunks.get(path);
  return (stored === undefined ? [] : versionsOf(stored)).map((text) => ({
    text,
    readable: plainText(parseChunk(manifest, path, text).passages),
    direction: directionOf([text]) ?? manifest.target_language.direction,
  }));
}
