import { readFileSync } from 'node:fs';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { startDevice } from '../main/peers/localsend/stand-in-device';
import { makePhone } from '../main/peers/tstudio/stand-in-phone';
import { importCase, projectZip, saveIn, unzip } from '../support/translations';
import { expect, test } from './fixtures';

const PROJECT = 'fa_jud_text_reg';
const PERSIAN = { id: 'fa', name: 'فارسی', direction: 'rtl' };
const LOCALSEND_PORT = 23317;
const cleanups: (() => void)[] = [];
const cleanup = (work: () => void) => void cleanups.push(work);
test.afterEach(() => cleanups.splice(0).forEach((work) => work()));

test('a translation passes between phones, and files between Satchel and LocalSend', async ({
  launch,
  dir,
}) => {
  const app = await launch('desk');
  const { page, dialog } = app;
  await app.call('peers.configure', { name: 'Desk' });
  const suggestions = page.getByRole('list', { name: 'Other apps' });
  const card = (name: string) =>
    page.getByRole('list', { name: 'Devices' }).getByRole('listitem').filter({ hasText: name });

  await test.step('Nearby suggests both, and then says what to open on a phone', async () => {
    await suggestions.scrollIntoViewIfNeeded();
    await app.check('other-apps-off');
    await page.getByRole('button', { name: 'Turn on translationStudio' }).click();
    await expect(suggestions).toContainText('Backup › Send to Friend');
    await expect(suggestions).toContainText('Import › Import From Another Device');
  });

  await test.step('one phone sends a translation, and another gets it', async () => {
    const giver = makePhone({ name: 'گوشی مریم', address: '127.0.0.2' }, cleanup);
    const sending = await giver.send({ [PROJECT]: importCase('minimal') });
    await expect(card('گوشی مریم')).toContainText(/Unverified.*translationStudio/);
    sending.offer(PROJECT);
    await app.openAlert('offers a translation');
    await expect(dialog).toContainText('Jude');
    await app.check('phone-offer');
    await dialog.getByRole('button', { name: 'Accept' }).click();
    await expect(dialog.getByRole('button', { name: 'Open in Library' })).toBeVisible();
    await dialog.getByRole('button', { name: 'Done' }).click();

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
    expect([...giver.crashes, ...taker.crashes]).toEqual([]);
  });

  await test.step('a version that waits leads to its merge', async () => {
    await app.check('other-apps-history');
    const revised = await projectZip({ '01/01.txt': '\\v 1 Revised' }, { target_language: PERSIAN });
    const reviser = makePhone({ name: 'Tablet C', address: '127.0.0.4' }, cleanup);
    const sending = await reviser.send({ [PROJECT]: revised });
    await expect(card('Tablet C')).toBeVisible();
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

  const pixel = await startDevice({ usualPort: LOCALSEND_PORT, pin: '1234' }, cleanup);
  await test.step('LocalSend is turned on in Settings, with a PIN', async () => {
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
    await expect(card('Pixel')).toContainText(/Unverified.*LocalSend/);
  });

  await test.step('a part of its offer is taken', async () => {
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

  await test.step('a file is dropped on it, and its PIN is asked for', async () => {
    await app.drop(card('Pixel'), saveIn(dir, 'minutes', 'minutes.txt'));
    await page.getByRole('button', { name: 'Enter PIN' }).click();
    await dialog.getByRole('textbox', { name: 'PIN' }).fill('1234');
    await app.check('other-apps-pin');
    await dialog.getByRole('button', { name: 'Send' }).click();
    await expect.poll(() => String(pixel.saved['minutes.txt'])).toBe('minutes');
    await app.check('other-apps-devices');
    await suggestions.scrollIntoViewIfNeeded();
    await app.check('other-apps-on');
  });
});
