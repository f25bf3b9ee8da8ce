import type { Direction } from '../../../shared/contract/library';

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/gu;
const NOT_PROSE = /\\\+?[a-z]+\d*\*?|^[<>]{7}.*$|"(title|body)":/gm;
const SAMPLE_CHARACTERS = 10_000;

/** The way that most of the letters run. Manifests often have it wrong. */
export function directionOf(texts: Iterable<string>): Direction | undefined {
  let sample = '';
  for (const text of texts) {
    sample += `${text.slice(0, SAMPLE_CHARACTERS)}\n`;
    if (sample.length > SAMPLE_CHARACTERS) break;
  }
  const letters = sample.replace(NOT_PROSE, '').replace(/\P{L}+/gu, '');
  if (!letters) return undefined;
  return letters.replace(RIGHT_TO_LEFT, '').length * 2 < letters.length ? 'rtl' : 'ltr';
}
