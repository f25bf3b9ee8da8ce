import { createRequire } from 'node:module';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, type Page } from '@playwright/test';
import type Axe from 'axe-core';
import { inPseudoLanguage, untranslatedText } from './pseudo-language';

declare const axe: typeof Axe;
const axeSource = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** The usual window at 200% zoom, which is also about the smallest window. */
const ZOOMED = { width: 520, height: 380 };

async function setTheme(page: Page, theme: string) {
  await page.evaluate((theme) => (document.documentElement.dataset.theme = theme), theme);
}

async function seriousFindings(page: Page, onlyRules?: string[]) {
  if (await page.evaluate(() => !('axe' in window))) await page.evaluate(axeSource);
  return page.evaluate(async (runOnly) => {
    const { violations } = await axe.run({
      resultTypes: ['violations'],
      preload: false,
      ...(runOnly && { runOnly }),
    });
    return violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 160)}`));
  }, onlyRules);
}

function sidewaysOverflow(page: Page) {
  return page.evaluate(() =>
    [...document.querySelectorAll('html, main, .dialog-backdrop, .dialog')]
      .filter((element) => element.scrollWidth > element.clientWidth + 1)
      .map((element) => element.className || element.tagName),
  );
}

/** What looks clickable, but is no control, or one that Tab passes by. Tabs and menus go by arrow keys. */
function pointerOnly(page: Page) {
  return page.evaluate(() =>
    [...document.querySelectorAll('body *')]
      .filter((element) => getComputedStyle(element).cursor === 'pointer' && element.checkVisibility())
      .filter((element) => !element.closest('label, [role=tab], [role=menuitem]'))
      .filter(
        (element) => (element.closest<HTMLElement>('button, input, select, summary, a')?.tabIndex ?? -1) < 0,
      )
      .map((element) => element.outerHTML.slice(0, 160)),
  );
}

/**
 * What is on screen passes axe in both themes, needs no pointer, fits a small or zoomed window, and has all its
 * words from the catalogue.
 * With SCREENSHOTS set to a folder, it is saved there as `<name>-light.png`, `-dark`, `-pseudo` and `-small`.
 */
export async function checkScreen(page: Page, name: string) {
  const folder = process.env.SCREENSHOTS;
  const save = (variant: string) =>
    folder && page.screenshot({ path: join(folder, `${name}-${variant}.png`) });
  const before = await page.evaluate(() => ({
    theme: document.documentElement.dataset.theme!,
    size: { width: innerWidth, height: innerHeight },
  }));

  await setTheme(page, 'light');
  await save('light');
  const findings = await seriousFindings(page);
  await setTheme(page, 'dark');
  await save('dark');
  findings.push(...(await seriousFindings(page, ['color-contrast'])));
  await setTheme(page, before.theme);
  expect(findings, `accessibility of ${name}`).toEqual([]);
  expect(await pointerOnly(page), `${name} needs a pointer`).toEqual([]);

  await inPseudoLanguage(page, async () => {
    await expect
      .poll(() => untranslatedText(page), `${name} has words from outside the catalogue`)
      .toEqual([]);
    await save('pseudo');
    expect(await sidewaysOverflow(page), `${name} scrolls sideways in a long language`).toEqual([]);
  });

  await page.setViewportSize(ZOOMED);
  await save('small');
  expect(await sidewaysOverflow(page), `${name} scrolls sideways in a small window`).toEqual([]);
  await page.setViewportSize(before.size);
}
