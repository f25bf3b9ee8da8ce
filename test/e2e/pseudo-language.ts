import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import { parse, TYPE } from '@formatjs/icu-messageformat-parser';
import ts from 'typescript';
import type { PreloadBridge } from '../../shared/contract/bridge';
import { english } from '../../shared/messages/en';
import { projectRoot } from '../support/files';

/** What stands in the source though it is the same in every language: proper names, currency symbols and servers. */
const NOT_WORDS =
  /\b(Ethereum|Sepolia|Nxt|PRIZM|Jupiter|GMD|Obyte|Credits|Bread token|(Practice )?BRD|ETH|NXT|GBYTE|CS)\b|\w+:\/\/\S+/g;

/** Names that are written once, in the language of the moment, and are then the user's own. */
const DEFAULT_NAMES = /Account \d|Watched address|Imported account|Second payment returned to.*/g;

/** The user's own text, addresses, codes and recovery words, whose pieces may spell one of our words by chance. */
const CONTENT = '.library-text, .mono, .verify-code, .vault-words';

/** Words that were put on screen before the language changed, and go away by themselves or with the next try. */
const PASSING = '.toast, [role=alert]';

function literalsOf(elements): string[] {
  return elements.flatMap((element) =>
    element.type === TYPE.literal
      ? [element.value]
      : literalsOf([
          ...(element.children ?? []),
          ...Object.values(element.options ?? {}).flatMap(({ value }) => value),
        ]),
  );
}

function stringsInSource(): string[] {
  const strings: string[] = [];
  const visit = (node: ts.Node) => {
    if (ts.isImportDeclaration(node) || ts.isTypeNode(node)) return;
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node) || ts.isJsxText(node))
      strings.push(node.text);
    ts.forEachChild(node, visit);
  };
  for (const folder of ['main', 'renderer', 'shared'])
    for (const name of readdirSync(join(projectRoot, folder), { recursive: true, encoding: 'utf8' })) {
      const path = join(projectRoot, folder, name);
      if (/\.tsx?$/.test(name))
        visit(ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest));
    }
  return strings;
}

const wordsOf = (text: string) => (text.match(/\d*\p{L}[\p{L}\w’'-]*/gu) ?? []).join(' ');

let known: { catalogue: Set<string>; source: Set<string> } | undefined;
const phrases = () =>
  (known ??= {
    catalogue: new Set(
      Object.entries(english)
        // People type the names of books too.
        .filter(([code]) => !code.startsWith('library.names.'))
        .flatMap(([, message]) => literalsOf(parse(message)).map(wordsOf)),
    ),
    source: new Set(stringsInSource().map(wordsOf)),
  });

/** The whole text, if it is one word, and every run of two words or more in it. */
function runsOf(text: string): string[] {
  const words = wordsOf(text).split(' ').slice(0, 60);
  if (words.length === 1) return words[0].length > 1 ? words : [];
  return words.flatMap((_, from) =>
    words.slice(from + 1).map((_, more) => words.slice(from, from + more + 2).join(' ')),
  );
}

/**
 * The pseudo-language has no plain letter, so what has one is either what the test put in, or Satchel's own English.
 * It is Satchel's if the source or the English catalogue spells it.
 */
export async function untranslatedText(page: Page) {
  const shown = await page.evaluate(
    ([passing, content]) => {
      const texts: { text: string; isPassing: boolean }[] = [];
      for (const element of document.querySelectorAll('body *')) {
        if (element.closest(content)) continue;
        const own = [...element.childNodes].filter((node) => node instanceof Text).map((node) => node.data);
        const labels = ['aria-label', 'title', 'placeholder', 'alt'].map(
          (name) => element.getAttribute(name) ?? '',
        );
        const isPassing = element.closest(passing) !== null;
        for (const text of element instanceof HTMLTextAreaElement ? labels : [...own, ...labels])
          if (/[A-Za-z]{2}/.test(text)) texts.push({ text, isPassing });
      }
      return texts;
    },
    [PASSING, CONTENT],
  );
  const { catalogue, source } = phrases();
  const found = shown.flatMap(({ text, isPassing }) =>
    text
      .replace(NOT_WORDS, '·')
      .replace(DEFAULT_NAMES, '·')
      .split(/[\u200f\u2068\u2069·]/)
      .filter((part) => runsOf(part).some((run) => (catalogue.has(run) ? !isPassing : source.has(run)))),
  );
  return [...new Set(found)];
}

async function setLanguage(page: Page, language: string) {
  await page.evaluate(
    (language) =>
      (window as unknown as { satchel: PreloadBridge }).satchel.invoke('app.setLanguage', { language }),
    language,
  );
  await expect(page.locator('html')).toHaveAttribute('lang', language);
}

/** Changes the language under what is on screen, and changes it back. A browser's page gives a test no way to. */
export async function inPseudoLanguage(page: Page, look: () => Promise<void>) {
  if (!(await page.evaluate(() => 'satchel' in window))) return;
  await setLanguage(page, 'en-XB');
  await expect(page.locator('html')).toHaveAttribute('dir', 'rtl');
  await look();
  await setLanguage(page, 'en');
  await expect(page.locator('body')).not.toContainText('\u202e');
}
