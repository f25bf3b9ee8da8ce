import { readFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { startDevice } from '../main/peers/localsend/stand-in-device';
import { makePhone } from '../main/peers/tstudio/stand-in-phone';
import { importCase, projectZip, saveIn, unzip } from '../support/translations';
import { until } from './arrange';
import { test as base, expect, type App } from './fixtures';
const PROJECT = 'fa_jud_text_reg';
const PERSIAN = { id: 'fa', name: 'فارسی', direction: 'rtl' };
const LOCALSEND_PORT = 23317;

type Cleanup = (work: () => void) => void;

const test = base.extend<{ app: App; cleanup: Cleanup }>({
  app: async ({ launch }, use) => {
    const app = await launch('desk');
    await app.call('peers.configure', { name: 'Desk' });
    await use(app);
  },
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  cleanup: async ({}, use) => {
    const works: (() => void)[] = [];
    await use((work) => void works.push(work));
    for (const work of works) work();
  },
});

const suggestionsOf = ({ page }: App) => page.getByRole('list', { name: 'Other apps' });
const card = ({ page }: App, name: string) =>
  page.getByRole('list', { name: 'Devices' }).getByRole('listitem').filter({ hasText: name });

async function turnOnPhones({ call }: App) {
  await call('phones.configure', { enabled: true });
  await until(() => call('phones.status')).toMatchObject({ running: true });
}

const startPixel = (cleanup: Cleanup) => startDevice({ usualPort: LOCALSEND_PORT, pin: '1234' }, cleanup);

test('Nearby suggests translationStudio and says what to open, and a phone sends a translation', async ({
  app,
  cleanup,
}) => {
  const { page, dialog } = app;
  const suggestions = suggestionsOf(app);
  await suggestions.scrollIntoViewIfNeeded();
  await app.check('other-apps-off');
  await page.getByRole('button', { name: 'Turn on translationStudio' }).click();
  await expect(suggestions).toContainText('Backup › Send to Friend');
  await expect(suggestions).toContainText('Import › Import From Another Device');
  const giver = makePhone({ name: 'گوشی مریم', address: '127.0.0.2' }, cleanup);
  const sending = await giver.send({ [PROJECT]: importCase('minimal') });
  await expect(card(app, 'گوشی مریم')).toContainText(/Unverified.*translationStudio/);
  sending.offer(PROJECT);
  await app.openAlert('offers a translation');
  await expect(dialog).toContainText('Jude');
  await app.check('phone-offer');
  await dialog.getByRole('button', { name: 'Accept' }).click();
  await expect(dialog.getByRole('button', { name: 'Open in Library' })).toBeVisible();
  await dialog.getByRole('button', { name: 'Done' }).click();
  expect(giver.crashes).toEqual([]);
  await app.check('other-apps-received');
});

test('a phone gets a translation', async ({ app, cleanup, dir }) => {
  const { page, dialog } = app;
  await app.call('library.import', { path: saveIn(dir, importCase('minimal')) });
  await turnOnPhones(app);
  const taker = makePhone({ name: 'Tablet B', address: '127.0.0.3' }, cleanup);
  const { links } = await taker.receive();
  await page.getByRole('button', { name: 'Send to Tablet B' }).click();
  await page.getByRole('menuitem', { name: 'A translation…' }).click();
  await app.check('send-translation');
  await dialog.getByRole('button', { name: 'Send' }).click();
  const [link] = links;
  await expect.poll(() => link.heard).toHaveLength(1);
  link.say({
    request: 'target-translation',
    uuid: randomUUID(),
    context: { target_translation_id: PROJECT },
  });
  await expect.poll(() => link.heard).toHaveLength(2);
  const archive = await unzip(await link.download(JSON.parse(link.heard[1]).context.port));
  expect(String(archive[`${PROJECT}/01/01.txt`])).toBe('\\v 1 متن c');
  expect(taker.crashes).toEqual([]);
  await app.check('other-apps-history');
});

test('a phone’s version that waits leads to its merge', async ({ app, cleanup, dir }) => {
  const { page, dialog } = app;
  await app.call('library.import', { path: saveIn(dir, importCase('minimal')) });
  await turnOnPhones(app);
  const revised = await projectZip({ '01/01.txt': '\\v 1 Revised' }, { target_language: PERSIAN });
  const reviser = makePhone({ name: 'Tablet C', address: '127.0.0.4' }, cleanup);
  const sending = await reviser.send({ [PROJECT]: revised });
  await expect(card(app, 'Tablet C')).toBeVisible();
  sending.offer(PROJECT);
  await app.openAlert('offers a translation');
  await app.press('Accept');
  await dialog.getByRole('button', { name: 'Open in Library' }).click();
  await expect(dialog).toContainText(/Another version of.*Tablet C.*Revised/);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('main')).toContainText('waits to be merged');
  await app.check('library-waiting');
  await app.press('Compare');
  await app.press('Keep mine');
  await expect(page.getByRole('main')).not.toContainText('waits to be merged');
});

test('LocalSend is turned on with a PIN, and a part of its offer is taken', async ({ app, cleanup }) => {
  const { page, dialog } = app;
  const pixel = await startPixel(cleanup);
  await app.goTo('Settings');
  await page.getByRole('switch', { name: 'Share with LocalSend' }).click();
  const section = page.getByRole('region', { name: 'Other apps' });
  await section.getByLabel('PIN').fill('47 11');
  await expect(section.getByRole('alert')).toContainText('letters A to Z');
  await section.getByLabel('PIN').fill('4711');
  await section.getByLabel('Port').fill(String(LOCALSEND_PORT));
  await app.check('other-apps-settings');
  await section.getByRole('button', { name: 'Save' }).click();
  await expect.poll(() => pixel.listed.has('Desk')).toBe(true);
  await app.goTo('Nearby');
  await expect(card(app, 'Pixel')).toContainText(/Unverified.*LocalSend/);
  const desk = pixel.listed.get('Desk');
  const answer = pixel.offer(
    desk,
    [
      ['harvest.jpg', 'picture'],
      ['receipt.pdf', 'paper'],
    ],
    '?pin=4711',
  );
  await app.openAlert('Pixel');
  await dialog.getByRole('checkbox', { name: 'receipt.pdf' }).click();
  await dialog.getByRole('button', { name: 'Accept' }).click();
  const { json: grant } = await answer;
  expect(Object.keys(grant.files)).toEqual(['0']);
  expect(await pixel.upload(desk, grant, 0, 'picture')).toMatchObject({ status: 200 });
  await dialog.getByRole('button', { name: 'Done' }).click();
  expect(readFileSync(join((await app.call('peers.self')).folder, 'harvest.jpg'), 'utf8')).toBe('picture');
});

test('a file is dropped on a LocalSend device, and its PIN is asked for', async ({ app, cleanup, dir }) => {
  const { page, dialog } = app;
  const pixel = await startPixel(cleanup);
  await turnOnPhones(app);
  await app.call('localsend.configure', { enabled: true, pin: '4711', port: LOCALSEND_PORT });
  await card(app, 'Pixel').scrollIntoViewIfNeeded();
  await app.drop(card(app, 'Pixel'), saveIn(dir, 'minutes', 'minutes.txt'));
  await page.getByRole('button', { name: 'Enter PIN' }).click();
  await dialog.getByRole('textbox', { name: 'PIN' }).fill('1234');
  await app.check('other-apps-pin');
  await dialog.getByRole('button', { name: 'Send' }).click();
  await expect.poll(() => String(pixel.saved['minutes.txt'])).toBe('minutes');
  await app.check('other-apps-devices');
  await suggestionsOf(app).scrollIntoViewIfNeeded();
  await app.check('other-apps-on');
});
