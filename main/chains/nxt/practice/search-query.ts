import { indexedWords } from '../codec/tags';

const TOKEN = /[()]|([+-]?)(?:(NAME|DESCRIPTION|TAGS):)?(?:"([^"]*)"|([^\s()]+))/g;
const OPERATORS = new Set(['AND', 'OR', 'NOT']);

/**
 * Turns the common part of Lucene's syntax into an FTS5 query: words, phrases, `word*`, `FIELD:word`,
 * brackets, AND, OR, NOT and `-word`. What is unbalanced stays so, and SQLite refuses it.
 */
export function toFtsQuery(query: string): string {
  const parts: string[] = [];
  for (const [token, sign, field, phrase, word = ''] of query.replaceAll('\0', ' ').matchAll(TOKEN)) {
    const last = parts.at(-1);
    const followsTerm = last !== undefined && last !== '(' && !OPERATORS.has(last);
    if (token === 'NOT' && last === 'AND') parts.pop();
    if (token === ')' || OPERATORS.has(token)) {
      parts.push(token);
      continue;
    }
    const isPrefix = word.endsWith('*');
    const words = isPrefix
      ? word.slice(0, -1).toLowerCase().replaceAll('"', '')
      : indexedWords(phrase ?? word).join(' ');
    if (token !== '(' && words === '') continue;
    if (followsTerm) parts.push(sign === '-' ? 'NOT' : 'AND');
    parts.push(token === '(' ? token : `${field ? `${field}:` : ''}"${words}"${isPrefix ? '*' : ''}`);
  }
  return parts.join(' ') || '""';
}
