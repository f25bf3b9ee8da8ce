import { entropyToMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readRecoveryWords } from '../../../main/vault/recovery-words';
import { AppError } from '../../../shared/errors';
import { WORDS } from './support';

const list = WORDS.split(' ');
const numbered = list.map((word, index) => `${index + 1}. ${word}`);

test.each([
  ['capitals and line ends', `${list.map((word) => word[0].toUpperCase() + word.slice(1)).join('\r\n')}\n`],
  ['quotes, commas and a full stop', `“${list.join(', ')}.”`],
  ['a numbered list', numbered.join('\n')],
  [
    'two numbered columns, copied by rows',
    numbered
      .slice(0, 6)
      .map((left, row) => `${left}\t${numbered[row + 6]}`)
      .join('\n'),
  ],
  ['numbers that touch the words', list.map((word, index) => `${index + 1}${word}`).join('')],
  [
    'a byte-order mark, hard spaces and soft hyphens',
    `\ufeff${list.join('\u00a0').replace('sausage', 'sau\u00adsage')}`,
  ],
  ['zero-width spaces between words', list.join('\u200b')],
  [
    'full-width letters',
    WORDS.replace(/[a-z]/g, (letter) => String.fromCharCode(letter.charCodeAt(0) + 0xfee0)),
  ],
  ['a Turkish keyboard', WORDS.replace('winner', 'wınner').replace('winner', 'WİNNER')],
  ['the first four letters of each', list.map((word) => word.slice(0, 4)).join(' ')],
])('words with %s are the clean phrase', (_name, typed) => {
  expect(readRecoveryWords(typed)).toBe(WORDS);
});

test.each([
  ['', 'there are 0'],
  [list.slice(1).join(' '), 'there are 11'],
  [WORDS.replace('sausage', 'sosage'), 'Word 6 is not'],
  [WORDS.replace('sausage', 'sau'), 'Word 6 is not'],
  [WORDS.replace('thank yellow', 'yellow thank'), 'do not belong together'],
])('"%s" is refused with its cause', (typed, cause) => {
  expect(() => readRecoveryWords(typed)).toThrow(cause);
});

test('any phrase of any length survives any case and separators', () => {
  const entropy = fc
    .constantFrom(16, 20, 24, 28, 32)
    .chain((length) => fc.uint8Array({ minLength: length, maxLength: length }));
  const gaps = fc.infiniteStream(fc.constantFrom(' ', '  ', '\n', '\t', ', ', ' - ', '\u3000', ';'));
  fc.assert(
    fc.property(entropy, gaps, fc.boolean(), (bytes, gap, shouting) => {
      const phrase = entropyToMnemonic(bytes, wordlist);
      const typed = phrase.replaceAll(' ', () => gap.next().value);
      expect(readRecoveryWords(shouting ? typed.toUpperCase() : typed)).toBe(phrase);
    }),
  );
});

test('anything else is refused by name', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 400 }), (typed) => {
      expect(() => readRecoveryWords(typed)).toThrow(AppError);
    }),
  );
});
