import { entropyToMnemonic, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { randomBytes } from 'node:crypto';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';

const WORD_COUNTS = [12, 15, 18, 21, 24];
// BIP-39 chose its words so that four letters settle each, and metal backups hold no more than that.
const SETTLING_LETTERS = 4;

export function generateRecoveryWords(): string {
  return entropyToMnemonic(randomBytes(16), wordlist);
}

function plainLetters(typed: string): string {
  return typed
    .normalize('NFKD')
    .replace(/\u200b/g, ' ')
    .replace(/[\p{Cf}\p{M}]/gu, '')
    .toLowerCase()
    .replaceAll('ı', 'i');
}

/** A numbered grid that is copied row by row comes out as 1, 7, 2, 8: the numbers know the order. */
function inNumberedOrder(text: string): string[] {
  const found = [...text.matchAll(/(?:(?<!\d)(\d+)[^\p{L}\d]*)?(\p{L}+)/gu)].map(([, number, word = '']) => ({
    position: Number(number),
    word,
  }));
  const sorted = [...found].sort((a, b) => a.position - b.position);
  const isNumbered = sorted.every(({ position }, index) => position === index + 1);
  return (isNumbered ? sorted : found).map(({ word }) => word);
}

function completeWord(letters: string): string | undefined {
  if (letters.length < SETTLING_LETTERS) return wordlist.includes(letters) ? letters : undefined;
  return wordlist.find((word) => word.startsWith(letters));
}

/** Whether `typed` is that one recovery word, in any way that people write it. */
export function isTypedWord(typed: string, word: string): boolean {
  return completeWord(inNumberedOrder(plainLetters(typed)).join(' ')) === word;
}

/** The clean phrase behind words as people type and paste them. Its errors never repeat a word. */
export function readRecoveryWords(typed: string): string {
  const given = inNumberedOrder(plainLetters(typed));
  if (!WORD_COUNTS.includes(given.length)) {
    throw new AppError('bad-words', msg('vault.error.wrongWordCount', { count: given.length }));
  }
  const words = given.map(completeWord);
  const unknown = words.indexOf(undefined);
  if (unknown >= 0)
    throw new AppError('bad-words', msg('vault.error.unknownWord', { position: unknown + 1 }));
  const phrase = words.join(' ');
  if (!validateMnemonic(phrase, wordlist)) {
    throw new AppError('bad-words', msg('vault.error.wordsMismatch'));
  }
  return phrase;
}
