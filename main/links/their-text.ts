/** Control characters, and the marks that would reorder the text around a name. */
const INVISIBLE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** Another wallet's words, made fit for a title or a notification. */
export function oneLine(text: string, maxCharacters: number): string {
  const plain = text.replace(INVISIBLE, ' ').replace(/\s+/g, ' ').trim();
  return [...plain].slice(0, maxCharacters).join('');
}
