import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importCase, JUDE, projectZip, saveIn, type Contents } from '../support/translations';
import { test as base, expect, press, type App } from './fixtures';
import { slowDoubleClick } from './slow-double-click';
const DRAFT = {
  'front/title.txt': 'The Letter of Jude',
  '01/title.txt': 'Chapter One',
  '01/01.txt':
    '\\c 1 \\s Greeting\n\\v 1 From Jude, a servant, to those who are called and kept safe.\\f + \\ft Or: guarded.\\f* \\v 2 May mercy and peace be yours in plenty.',
  '01/03.txt':
    '\\v 3 Dear friends, I meant to write to you of the rescue that we share. \\q1 Hold on to it, \\q2 and do not let go.',
  '02/01.txt': '\\v 1 A second chapter.',
};
const REVISION = {
  ...DRAFT,
  '01/03.txt': DRAFT['01/03.txt'].replace('Dear friends', 'Beloved').replace('rescue', 'salvation'),
  '01/05.txt': '\\v 5 I want to remind you of what you know.',
  '02/01.txt': '\\v 1 Another chapter.',
};
const FINISHED = { finished_chunks: ['01-01'] };
const LONG_NAMES = { project: { id: '1th' }, target_language: { id: 'xx', name: 'Éwé of the '.repeat(7) } };
const RESOLVED = '\\v 3 Beloved friends, hold on.';

function libraryScreen(app: App, dir: string) {
  const { page, call } = app;
  const add = async (archive: Uint8Array) =>
    call('library.import', { path: saveIn(dir, archive), existing: 'merge' });
  return {
    ...app,
    rows: page.getByRole('list', { name: 'Translations' }).getByRole('listitem'),
    article: page.getByRole('article'),
    /** Merges each version into the English Jude. */
    async addJude(...versions: Contents[]) {
      for (const chunks of versions) await add(await projectZip(chunks, chunks === DRAFT ? FINISHED : {}));
    },
    /** A Persian Jude, and a book with long names. */
    async addOthers() {
      await add(importCase('minimal'));
      await add(await projectZip({}, LONG_NAMES));
    },
  };
}

const test = base.extend<{ app: ReturnType<typeof libraryScreen> }>({
  app: async ({ launch, dir }, use) => {
    const app = await launch('ana');
    await app.goTo('Library');
    await use(libraryScreen(app, dir));
  },
});

test('translations are imported by picker, by opening and by drop, and a bad file says why', async ({
  app,
  dir,
}) => {
  const { page, dialog, rows } = app;
  await expect(page.getByText('No translations yet')).toBeVisible();
  await app.check('library-empty');
  await app.willPick(
    saveIn(dir, importCase('cut-central'), 'cut.tstudio'),
    saveIn(dir, importCase('minimal')),
  );
  await press(page, 'Import');
  await expect(page.getByRole('alert')).toContainText('cut short');
  await expect(rows).toHaveCount(1);
  await app.call('app.open', { target: saveIn(dir, await projectZip({}, LONG_NAMES), 'letter.tstudio') });
  await app.openAlert('letter.tstudio');
  await expect(dialog.getByRole('listitem')).toBeVisible();
  await app.check('library-offered');
  await press(dialog, 'Import');
  await expect(rows).toHaveCount(2);

  await app.drop(rows.first(), saveIn(dir, await projectZip(DRAFT, FINISHED)));
  await expect(rows.first()).toContainText('5 chunks written · 1 finished');
  await app.check('library-list');
});

test('of several files, only those that were new count as imported', async ({ app, dir }) => {
  const { page, rows } = app;
  await app.addOthers();
  await expect(rows).toHaveCount(2);
  const titus = projectZip({}, { project: { id: 'tit' } });
  const files = await Promise.all([importCase('minimal'), importCase('minimal'), titus]);
  await app.drop(rows.first(), ...files.map((file) => saveIn(dir, file)));
  await expect(page.getByText('Imported 1 translation. You had 2 more already.')).toBeVisible();
});

test('the list is sorted and searched, and a right-to-left text is read', async ({ app }) => {
  const { page, rows, article } = app;
  await app.addOthers();
  await app.addJude(DRAFT);
  await page.getByLabel('Sort by').selectOption('By book');
  await expect(rows.first()).toContainText('1 Thessalonians');
  await page.getByRole('searchbox').fill('ewe');
  await expect(rows).toHaveText([/1 Thessalonians/]);
  await page.getByRole('searchbox').fill('فارسی');
  await press(rows, 'Jude');
  await expect(article.locator('p').first()).toHaveCSS('direction', 'rtl');
  await app.check('library-reader-rtl');
  await press(page, 'Back');
  await expect(rows.first()).toBeVisible();
});

test('another version is previewed and merged', async ({ app, dir }) => {
  const { dialog, rows, article } = app;
  await app.addJude(DRAFT);
  await app.drop(rows.first(), saveIn(dir, await projectZip(REVISION)));
  await expect(dialog).toContainText('2 conflicts');
  await expect(dialog.locator('mark').first()).toHaveText('Dear friends');
  await app.check('library-merge');
  await press(dialog, 'Merge');
  await expect(article).toContainText('I want to remind you');
  await expect(article).not.toContainText(/\\|<<<</);
  await app.check('library-reader');
});

test('conflicts are resolved side by side, and no edit is dropped unasked', async ({ app }) => {
  const { page, dialog, rows, article } = app;
  await app.addJude(DRAFT, REVISION);
  await press(rows, 'Jude');
  await press(page, 'Resolve');
  await press(dialog.getByRole('region', { name: 'Version 2' }), 'Edit');
  await dialog.getByLabel('Your text').fill(RESOLVED);
  await app.check('library-conflict');
  const first = dialog.getByRole('region', { name: 'Version 1' });
  for (const leave of [
    () => page.keyboard.press('Escape'),
    ...['Next', 'Cancel'].map((name) => () => press(dialog, name)),
    ...['Edit', 'Use this'].map((name) => () => press(first, name)),
  ]) {
    await leave();
    await expect(dialog).toContainText('Discard your text?');
    await press(dialog, 'Keep editing');
  }
  // The menu's shortcuts work behind a dialog.
  await app.app.evaluate(({ Menu }) =>
    Menu.getApplicationMenu()!
      .items.flatMap(({ submenu }) => submenu?.items ?? [])
      .find(({ label }) => label === 'Nearby')!
      .click(),
  );
  await app.goTo('Library');
  await press(rows.first(), 'Jude');
  await expect(dialog.getByLabel('Your text')).toHaveValue(RESOLVED);
  await press(dialog, 'Use my text');
  await expect(dialog).toContainText('Chapter 2, from verse 1');
  await press(first, 'Edit');
  await dialog.getByLabel('Your text').fill('A false start');
  await press(dialog.getByRole('region', { name: 'Version 2' }), 'Use this');
  await app.check('library-discard');
  await press(dialog, 'Discard');
  await press(dialog, 'Done');
  await expect(article).toContainText('Beloved friends, hold on.');
  await press(page, 'Next chapter');
  await expect(article).toContainText('Another chapter.');
});

test('a merged book is exported, and the merge undone and redone', async ({ app, dir }) => {
  const { page, dialog, rows, article } = app;
  await app.addJude(DRAFT, REVISION);
  for (const text of [RESOLVED, REVISION['02/01.txt']]) {
    const { path, seen } = (await app.call('library.conflict', { id: JUDE, at: 0 }))!;
    await app.call('library.resolve', { id: JUDE, path, seen, text });
  }
  await press(rows, 'Jude');
  await press(page, 'Next chapter');
  await app.willPick(join(dir, 'jude.usfm'));
  await app.choose(/^Actions for/, 'Export');
  await dialog.getByLabel('Whole book (USFM)').check();
  await app.check('library-export');
  await press(dialog, 'Export');
  await expect(dialog).toBeHidden();
  expect(readFileSync(join(dir, 'jude.usfm'), 'utf8')).toContain('\n\\v 3 Beloved friends, hold on.\n\\v 5 ');

  await app.choose(/^Actions for/, 'History');
  await expect(dialog.getByRole('listitem')).toHaveCount(4);
  await app.check('library-history');
  await press(dialog.getByRole('listitem').filter({ hasText: 'Merged' }), 'Undo');
  await expect(article).toContainText('A second chapter.');
  await press(page, 'Redo');
  await expect(article).toContainText('Another chapter.');
  await app.choose(/^Actions for/, 'History');
  await press(dialog.getByRole('listitem').first(), 'Undo');
  await expect(article).toContainText('A second chapter.');
});

test('a removal can be taken back, at once or from the Removed tab', async ({ app }) => {
  const { page, rows, article } = app;
  await app.addOthers();
  await app.addJude(DRAFT);
  await expect(rows).toHaveCount(3);
  await press(rows.first(), 'Jude');
  await app.choose(/^Actions for/, 'Remove');
  await expect(rows).toHaveCount(2);
  await press(page.locator('.toast', { hasText: 'Removed' }), 'Undo');
  await expect(article).toContainText('Dear friends');
  await app.choose(/^Actions for/, 'Remove');
  await expect(rows).toHaveCount(2);
  await app.choose(/^Actions for/, 'Remove');
  await page.getByRole('tab', { name: 'Removed' }).click();
  await app.check('library-removed');
  const removed = page.getByRole('list', { name: 'Removed' }).getByRole('listitem');
  await press(removed.first(), 'Delete for good');
  await app.check('library-erase');
  await page.keyboard.press('Escape');
  await slowDoubleClick(removed.getByRole('button', { name: 'Put back' }).first(), () =>
    expect(removed).toHaveCount(1),
  );
  // Its answer comes after that of any change that was asked for before it.
  await app.call('library.read', { id: (await app.call('library.list'))[0].id });
  expect(await app.call('library.removed')).toHaveLength(1);
  await press(page, 'Put back');
  await expect(rows).toHaveCount(3);
  expect(await app.call('library.list')).toContainEqual(expect.objectContaining({ id: JUDE, textFiles: 5 }));
});
