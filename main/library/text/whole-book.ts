import type { Block, Span } from '../../../shared/contract/library';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { pace } from '../../support/pace';
import { BOOK_TITLE, isNumber, splitChunkPath } from '../project/paths';
import type { Project } from '../project/project';
import { notesToMarkdown } from './markdown';
import { chaptersOf, setChunks } from './readable';
import { HEADER_LINE, NUMBER } from './usfm';

const BLOCK_MARKER = /^\\(p|m|q|s|d|b|nb|li|pi|ms|ip|is|mt)\d?(?![a-z])/;
const VERSE = new RegExp(` ?\\\\v ?(${NUMBER.source}) ?`, 'gu');

/** The words of a title or a reference on one line. */
function lineOf(project: Project, path: string): string {
  const words = setChunks(project, [path]).flatMap(({ spans }) => spans.map(({ text }) => text));
  return words.join(' ').trim();
}

function chapterAsUsfm(project: Project, chapter: string, paths: string[]): string[] {
  const isFrontOrBack = !isNumber(chapter);
  const lines = isFrontOrBack ? [] : [`\\c ${Number(chapter)}`];
  let inParagraph = false;
  for (const path of paths.filter((other) => other !== BOOK_TITLE)) {
    const { name } = splitChunkPath(path);
    if (name === 'title' || name === 'reference') {
      const line = lineOf(project, path);
      if (line) lines.push(`${name === 'title' ? '\\cl' : '\\r'} ${line}`);
      continue;
    }
    let text = (project.chunks.get(path) ?? '')
      .replace(HEADER_LINE, '')
      .replace(/\\c ?\d+/g, '')
      .replace(VERSE, '\n\\v $1 ')
      .replace(/\n{2,}/g, '\n')
      .trim();
    if (!text) continue;
    // A story's frames take the place of verses.
    if (project.manifest.format !== 'usfm' && isNumber(name) && !text.includes('\\v '))
      text = `\\p\n\\v ${Number(name)} ${text}`;
    if (!inParagraph && !BLOCK_MARKER.test(text)) lines.push(chapter === 'front' ? '\\ip' : '\\p');
    inParagraph = true;
    lines.push(text);
  }
  return lines;
}

export async function bookAsUsfm(project: Project, name: string): Promise<string> {
  if (project.manifest.type.id !== 'text')
    throw new AppError('not-scripture', msg('library.error.notForUsfm'));
  const title = lineOf(project, BOOK_TITLE) || name.replace(/[\s\\]+/g, ' ');
  const parts = [`\\id ${project.manifest.project.id.toUpperCase()}`, '\\ide UTF-8'];
  for (const marker of ['h', 'toc1', 'toc2', 'mt']) parts.push(`\\${marker} ${title}`);
  for (const [chapter, paths] of chaptersOf(project)) {
    await pace();
    const lines = chapterAsUsfm(project, chapter, paths);
    if (lines.length > 0) parts.push(lines.join('\n'));
  }
  return `${parts.join('\n')}\n`;
}

const escapeMarkdown = (text: string): string => text.replace(/[\\`*_[\]<>#|&]/g, '\\$&');

function spanAsMarkdown({ kind, text }: Span): string {
  if (kind === 'verse') return `**${text}** `;
  return kind === 'note' ? ` (_${escapeMarkdown(text)}_)` : escapeMarkdown(text);
}

function blockAsMarkdown({ style, spans }: Block): string {
  const text = spans.map(spanAsMarkdown).join('');
  if (style === 'title' || style === 'heading') return `### ${text}`;
  if (style === 'reference') return `_${text}_`;
  return style === 'paragraph' ? text : `> ${text}`;
}

export async function bookAsMarkdown(project: Project, name: string): Promise<string> {
  const { type, format } = project.manifest;
  const isText = type.id === 'text';
  const parts = [`# ${escapeMarkdown((isText && lineOf(project, BOOK_TITLE)) || name)}`];
  for (const [chapter, paths] of chaptersOf(project)) {
    await pace();
    const titlePath = isText ? `${chapter}/title.txt` : '';
    const number = isNumber(chapter) ? String(Number(chapter)) : chapter;
    if (chapter !== 'front') parts.push(`## ${escapeMarkdown(lineOf(project, titlePath) || number)}`);
    const body = paths.filter((path) => path !== titlePath);
    const texts =
      isText && format === 'usfm'
        ? setChunks(project, body).map(blockAsMarkdown)
        : body.map((path) => notesToMarkdown(project.chunks.get(path) ?? '').trim());
    parts.push(texts.filter(Boolean).join('\n\n'));
  }
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
