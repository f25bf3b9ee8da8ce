import { createHmac } from 'node:crypto';

const SHORTEST_PREFIX = 3;
const LONGEST_PREFIX = 8;
const TERM_DIGITS = 8;
const MAX_REMEMBERED = 50_000;

/** The voicing marks and the long vowel of kana belong to no script. */
const KANA = String.raw`\u3099\u309a\u30fc\p{sc=Hiragana}\p{sc=Katakana}`;
const UNSPACED = String.raw`${KANA}\p{sc=Han}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const WORD = new RegExp(String.raw`[${UNSPACED}]+|(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}])+`, 'gu');
const IS_UNSPACED = new RegExp(`^[${UNSPACED}]`, 'u');
/** Accents, and the vowel signs of Hebrew and Arabic: people leave them out when they search. */
const OPTIONAL_MARKS = /[\u0300-\u036f]|[\u0591-\u05c7]|[\u064b-\u065f]/g;

function fold(text: string): string {
  return text.normalize('NFKD').replace(OPTIONAL_MARKS, '').toLowerCase();
}

function wordsOf(text: string): string[] {
  return fold(text).match(WORD) ?? [];
}

/** Where a script has no spaces, any pair of letters can begin a word. */
function pairsOf(letters: string[]): string[] {
  return letters.slice(1).map((_, index) => letters.slice(index, index + 2).join(''));
}

function piecesToStore(word: string): string[] {
  const letters = [...word];
  if (IS_UNSPACED.test(word)) return [...letters, ...pairsOf(letters)];
  if (letters.length <= SHORTEST_PREFIX) return [word];
  const start = letters.slice(0, LONGEST_PREFIX);
  return start.map((_, index) => start.slice(0, index + 1).join('')).slice(SHORTEST_PREFIX - 1);
}

function piecesToSeek(word: string): string[] {
  const letters = [...word];
  if (IS_UNSPACED.test(word) && letters.length > 1) return pairsOf(letters);
  return [letters.slice(0, LONGEST_PREFIX).join('')];
}

/** The index holds keyed hashes of word beginnings, so that it can be searched but not read. */
export interface SearchTerms {
  ofText(text: string): string;
  /** An FTS5 query, which is only ever hex digits and spaces. Empty if there is no word to seek. */
  ofQuery(query: string): string;
}

export function createSearchTerms(key: Uint8Array): SearchTerms {
  const remembered = new Map<string, string>();

  function hash(piece: string): string {
    const known = remembered.get(piece);
    if (known) return known;
    if (remembered.size >= MAX_REMEMBERED) remembered.clear();
    const term = createHmac('sha256', key).update(piece).digest('hex').slice(0, TERM_DIGITS);
    remembered.set(piece, term);
    return term;
  }

  // Sorted, so that the order of the words is not kept either.
  const terms = (pieces: string[]): string => [...new Set(pieces.map(hash))].sort().join(' ');
  return {
    ofText: (text) => terms(wordsOf(text).flatMap(piecesToStore)),
    ofQuery: (query) => terms(wordsOf(query).flatMap(piecesToSeek)),
  };
}

/** The index only finds candidates: its hashes are short, and it knows the first letters of a word alone. */
export function holdsEveryWord(text: string, query: string): boolean {
  const folded = fold(text);
  return wordsOf(query).every((word) => folded.includes(word));
}
