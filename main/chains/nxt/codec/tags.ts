const MAX_TAGS = 5;
const STOP_WORDS = new Set(
  'a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to was will with'.split(
    ' ',
  ),
);
const IDEOGRAPH = String.raw`[\p{Script=Han}\p{Script=Hiragana}]`;
const LETTER = String.raw`(?!${IDEOGRAPH})[\p{L}\p{M}\p{N}_]`;
const JOINER = String.raw`(?<=\p{L})[.:'’](?=\p{L})|(?<=\p{N})[.,;'’](?=\p{N})`;
// Not Intl.Segmenter: its dictionaries join ideographs, which a node's search index keeps apart.
const WORD = new RegExp(`${IDEOGRAPH}|${LETTER}(?:(?:${JOINER})?${LETTER})*`, 'gu');

/** The words of a text as a node indexes them. */
export function indexedWords(text: string): string[] {
  // A node lowers one letter at a time, so it adds no dot to the i and knows no final sigma.
  const lower = text.replaceAll('İ', 'i').replaceAll('Σ', 'σ').toLowerCase();
  return (lower.match(WORD) ?? []).filter((word) => !STOP_WORDS.has(word));
}

/** The tags that a node files an upload under. It gives up at the first word of the wrong length. */
export function parseTags(text: string): string[] {
  const tags = new Set<string>();
  for (const word of indexedWords(text)) {
    if (word.length < 3 || word.length > 20 || tags.size === MAX_TAGS) break;
    tags.add(word);
  }
  return [...tags];
}
