import { parse, TYPE, type MessageFormatElement } from '@formatjs/icu-messageformat-parser';
import { printAST } from '@formatjs/icu-messageformat-parser/printer.js';
import { english } from './en';
import type { Language } from './language';

const PLAIN = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const ACCENTED = 'áƀçðéƒĝĥíĵķļɱñóþǫŕšţúṽŵẋýžÁƁÇÐÉƑĜĤÍĴĶĻṀÑÓÞǪŔŠŢÚṼŴẊÝŽ';

/** Doubled vowels make it about a third longer, and the marks around each word make it run from the right. */
function disguise(text: string): string {
  return text.replace(/[A-Za-z]+/g, (word) => {
    const letters = [...word.replace(/[aeiou]/g, '$&$&')].map((letter) => ACCENTED[PLAIN.indexOf(letter)]);
    return `\u200f\u202e${letters.join('')}\u202c\u200f`;
  });
}

function disguiseAll(elements: MessageFormatElement[]): MessageFormatElement[] {
  for (const element of elements) {
    if (element.type === TYPE.literal) element.value = disguise(element.value);
    if (element.type === TYPE.tag) disguiseAll(element.children);
    if ('options' in element) for (const { value } of Object.values(element.options)) disguiseAll(value);
  }
  return elements;
}

/** English made long, accented and right-to-left. Whatever still shows plainly never went through the catalogue. */
export const PSEUDO_LANGUAGE: Language = {
  tag: 'en-XB',
  direction: 'rtl',
  locale: 'ar',
  catalogue: Object.fromEntries(
    Object.entries(english).map(([code, source]) => [code, printAST(disguiseAll(parse(source)))]),
  ),
};
