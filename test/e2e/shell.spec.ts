import { expect, test } from './fixtures';

test('the window is sandboxed, and keeps its theme', async ({ launch }) => {
  const ana = await launch('ana');
  await ana.goTo('Settings');
  await ana.page.getByLabel('Dark').click();
  await expect(ana.page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await ana.check('settings');
  expect(await ana.page.evaluate(() => typeof require)).toBe('undefined');
});
