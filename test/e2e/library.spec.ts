import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { importCase, JUDE, projectZip, saveIn } from '../support/translations';
import { expect, test } from './fixtures';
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

test('a translation is imported, read, merged, resolved, exported, removed and put back', async ({
  launch,
  dir,
}) => {
  const app = await launch('ana');
  const { page, dialog } = app;
  const rows = page.getByRole('list', { name: 'Translations' }).getByRole('listitem');
  const article = page.getByRole('article');
  const press = (name: string, within = page.locator('body')) =>
    within.getByRole('button', { name, exact: true }).click();
  const choose = async (item: string) => {
    await page
      .getByRole('button', { name: /^Actions for/ })
      .first()
      .click();
    await page.getByRole('menuitem', { name: item }).click();
  };

  await test.step('by picker, by drop and by opening; a bad file says why', async () => {
    await app.goTo('Library');
    await expect(page.getByText('No translations yet')).toBeVisible();
    await app.check('library-empty');
    await app.willPick(
      saveIn(dir, importCase('cut-central'), 'cut.tstudio'),
      saveIn(dir, importCase('minimal')),
    );
    await press('Import');
    await expect(page.getByRole('alert')).toContainText('cut short');
    await expect(rows).toHaveCount(1);

    const longNames = {
      project: { id: '1th' },
      target_language: { id: 'xx', name: 'Éwé of the '.repeat(7) },
    };
    await app.call('app.open', { target: saveIn(dir, await projectZip({}, longNames), 'letter.tstudio') });
    await app.openAlert('letter.tstudio');
    await expect(dialog.getByRole('listitem')).toBeVisible();
    await app.check('library-offered');
    await press('Import', dialog);
    await expect(rows).toHaveCount(2);

    await app.drop(rows.first(), saveIn(dir, await projectZip(DRAFT, { finished_chunks: ['01-01'] })));
    await expect(rows.first()).toContainText('5 chunks written · 1 finished');
    await app.check('library-list');
  });

  await test.step('search, sort, and a right-to-left text', async () => {
    await page.getByLabel('Sort by').selectOption('By book');
    await expect(rows.first()).toContainText('1 Thessalonians');
    await page.getByRole('searchbox').fill('ewe');
    await expect(rows).toHaveText([/1 Thessalonians/]);
    await page.getByRole('searchbox').fill('فارسی');
    await press('Jude', rows);
    await expect(article.locator('p').first()).toHaveCSS('direction', 'rtl');
    await app.check('library-reader-rtl');
    await press('Back');
  });

  await test.step('another version is previewed and merged', async () => {
    await app.drop(rows.first(), saveIn(dir, await projectZip(REVISION)));
    await expect(dialog).toContainText('2 conflicts');
    await expect(dialog.locator('mark').first()).toHaveText('Dear friends');
    await app.check('library-merge');
    await press('Merge', dialog);
    await expect(article).toContainText('I want to remind you');
    await expect(article).not.toContainText(/\\|<<<</);
    await app.check('library-reader');
  });

  await test.step('its conflicts are resolved side by side', async () => {
    await press('Resolve');
    await press('Edit', dialog.getByRole('region', { name: 'Version 2' }));
    await dialog.getByLabel('Your text').fill('\\v 3 Beloved friends, hold on.');
    await app.check('library-conflict');
    const first = dialog.getByRole('region', { name: 'Version 1' });
    for (const leave of [
      () => page.keyboard.press('Escape'),
      ...['Next', 'Cancel'].map((name) => () => press(name, dialog)),
      ...['Edit', 'Use this'].map((name) => () => press(name, first)),
    ]) {
      await leave();
      await expect(dialog).toContainText('Discard your text?');
      await press('Keep editing', dialog);
    }
    // The menu's shortcuts work behind a dialog.
    await app.app.evaluate(({ Menu }) =>
      Menu.getApplicationMenu()!
        .items.flatMap(({ submenu }) => submenu?.items ?? [])
        .find(({ label }) => label === 'Nearby')!
        .click(),
    );
    await app.goTo('Library');
    await press('Jude', rows.first());
    await expect(dialog.getByLabel('Your text')).toHaveValue('\\v 3 Beloved friends, hold on.');
    await press('Use my text', dialog);
    await expect(dialog).toContainText('Chapter 2, from verse 1');
    await press('Edit', first);
    await dialog.getByLabel('Your text').fill('A false start');
    await press('Use this', dialog.getByRole('region', { name: 'Version 2' }));
    await app.check('library-discard');
    await press('Discard', dialog);
    await press('Done', dialog);
    await expect(article).toContainText('Beloved friends, hold on.');
    await press('Next chapter');
    await expect(article).toContainText('Another chapter.');
  });

  await test.step('the book is exported, and the merge undone', async () => {
    await app.willPick(join(dir, 'jude.usfm'));
    await choose('Export');
    await dialog.getByLabel('Whole book (USFM)').check();
    await app.check('library-export');
    await press('Export', dialog);
    await expect(dialog).toBeHidden();
    expect(readFileSync(join(dir, 'jude.usfm'), 'utf8')).toContain(
      '\n\\v 3 Beloved friends, hold on.\n\\v 5 ',
    );

    await choose('History');
    await expect(dialog.getByRole('listitem')).toHaveCount(4);
    await app.check('library-history');
    await press('Undo', dialog.getByRole('listitem').filter({ hasText: 'Merged' }));
    await expect(article).toContainText('A second chapter.');
    await press('Redo');
    await expect(article).toContainText('Another chapter.');
    await choose('History');
    await press('Undo', dialog.getByRole('listitem').first());
    await expect(article).toContainText('A second chapter.');
  });

  await test.step('removal can be taken back', async () => {
    await choose('Remove');
    await expect(rows).toHaveCount(2);
    await press('Undo', page.locator('.toast', { hasText: 'Removed' }));
    await expect(article).toContainText('Dear friends');
    await choose('Remove');
    await expect(rows).toHaveCount(2);
    await choose('Remove');
    await page.getByRole('tab', { name: 'Removed' }).click();
    await app.check('library-removed');
    const removed = page.getByRole('list', { name: 'Removed' }).getByRole('listitem');
    await press('Delete for good', removed.first());
    await app.check('library-erase');
    await page.keyboard.press('Escape');
    await slowDoubleClick(removed.getByRole('button', { name: 'Put back' }).first(), () =>
      expect(removed).toHaveCount(1),
    );
    // Its answer comes after that of any change that was asked for before it.
    await app.call('library.read', { id: (await app.call('library.list'))[0].id });
    expect(await app.call('library.removed')).toHaveLength(1);
    await press('Put back');
    await expect(rows).toHaveCount(3);
    expect(await app.call('library.list')).toContainEqual(
      expect.objectContaining({ id: JUDE, textFiles: 5 }),
    );
  });

  await test.step('of several files, only those that were new count as imported', async () => {
    const titus = projectZip({}, { project: { id: 'tit' } });
    const files = await Promise.all([importCase('minimal'), importCase('minimal'), titus]);
    await app.drop(rows.first(), ...files.map((file) => saveIn(dir, file)));
    await expect(page.getByText('Imported 1 translation. You had 2 more already.')).toBeVisible();
  });
});
