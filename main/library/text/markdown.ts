import { z } from 'zod';
import type { Passage } from './usfm';

const Notes = z.array(z.object({ title: z.string().catch(''), body: z.string().catch('') }));

/** A chunk of notes, questions or words is a JSON list; anything else stays as it is. */
export function notesToMarkdown(text: string): string {
  try {
    return Notes.parse(JSON.parse(text))
      .map(({ title, body }) => `### ${title.replace(/\s+/g, ' ')}\n\n${body}`)
      .join('\n\n');
  } catch {
    return text;
  }
}

/** Headings and paragraphs as plain text. Pictures and links lead to the internet, so they are dropped. */
export function parseMarkdown(markdown: string): Passage[] {
  return markdown.split('\n').flatMap((line): Passage[] => {
    const text = line
      .replace(/^#{1,6}(\s|$)/, '')
      .replace(/(!?)\[([^[\]]*)\]\([^()]*\)/g, (_link, picture: string, label: string) =>
        picture ? '' : label,
      )
      .replace(/\*\*([^*]+)\*\*|__([^_]+)__/g, '$1$2')
      .trim();
    return text
      ? [{ style: /^#{1,6}\s/.test(line) ? 'heading' : 'paragraph', spans: [{ kind: 'text', text }] }]
      : [];
  });
}
