import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { importCase } from '../support/translations';
import { readTree, writeTree } from '../support/trees';
import { connect, until, waitForAlert } from './arrange';
import { expect, test, type App, type Peer } from './fixtures';
import { slowDoubleClick } from './slow-double-click';

const ANA = 'Amara’s laptop';
const BEN = 'حاسوب بن في ورشة الترجمة with a rather long name';
// These count the devices that are near, or drop on a card that a newcomer would move.
const ALONE = { tag: '@alone' };

const cardOfBen = ({ page }: App) =>
  page.getByRole('list', { name: 'Devices' }).getByRole('listitem').filter({ hasText: BEN });
const transfersOf = ({ page }: App) => page.getByRole('list', { name: 'Transfers' }).getByRole('listitem');

/** Two windows that have found each other by mDNS. */
async function launchBoth(launch: (label: string) => Promise<App>) {
  const [ana, ben] = await Promise.all([launch('ana'), launch('ben')]);
  await ana.call('peers.configure', { name: ANA });
  await ben.call('peers.configure', { name: BEN, folder: ben.downloads });
  await expect(cardOfBen(ana)).toBeVisible();
  return { ana, ben };
}

const showAna = ({ page }: App) => page.getByRole('button', { name: ANA, exact: true }).click();

async function sendText(sender: Peer, receiver: Peer, text: string) {
  const { id: deviceId } = await connect(sender, receiver);
  await sender.call('transfers.send', { deviceIds: [deviceId], content: { kind: 'text', text } });
  await receiver.call('transfers.accept', { id: (await waitForAlert(receiver, 'offer')).subject });
  await until(() => sender.call('transfers.list')).toMatchObject([{ state: 'done' }]);
}

test(
  'an empty Nearby shows this device’s name, refuses a wrong address, and diagnoses a newcomer',
  ALONE,
  async ({ launch, startPeer }) => {
    const ana = await launch('ana');
    await ana.goTo('Settings');
    await ana.page.getByLabel('This device’s name').fill(ANA);
    await ana.goTo('Nearby');
    await expect(ana.page.getByText(ANA)).toBeVisible();
    await ana.check('nearby-empty');
    await ana.page.getByRole('button', { name: 'Add by address' }).click();
    await ana.dialog.getByLabel('Address').fill('not an address');
    await ana.page.keyboard.press('Enter');
    await expect(ana.dialog.getByRole('alert')).toContainText('That is not an address');
    await ana.check('add-device');
    await ana.page.keyboard.press('Escape');

    await startPeer('ben', { name: BEN, wallet: false });
    await ana.page.getByRole('button', { name: 'Why can’t I see them?' }).click();
    await expect(ana.dialog.getByRole('listitem').filter({ hasText: BEN })).toContainText('Connected');
    await ana.check('diagnosis');
  },
);

test('a folder is dropped on a device, which takes a part of it', ALONE, async ({ launch, dir }) => {
  const { ana, ben } = await launchBoth(launch);
  const transfersOfAna = transfersOf(ana);
  const source = writeTree(join(dir, 'source'), {
    'Workshop/notes.txt': 'notes',
    'Workshop/مسودة.txt': 'draft',
    'Workshop/photos/one.jpg': 'x'.repeat(300_000),
    'Workshop/photos/two.jpg': 'two',
  });
  await ana.drop(cardOfBen(ana), join(source, 'Workshop'));
  await expect(transfersOfAna.first()).toContainText('Waiting for an answer');
  await ben.openAlert('offers files');
  await ben.dialog.getByRole('button', { name: 'Look inside Workshop' }).click();
  await ben.dialog.getByRole('checkbox', { name: 'photos' }).uncheck();
  await expect(ben.dialog).toContainText('2 files chosen');
  await ben.check('offer-files');
  await ben.dialog.getByRole('button', { name: 'Accept' }).click();
  await expect(ben.dialog.getByRole('button', { name: 'Show in folder' })).toBeVisible();
  await ben.dialog.getByRole('button', { name: 'Done' }).click();
  await expect(transfersOfAna.first()).toContainText('Sent');
  expect(readTree(ben.downloads)).toEqual({
    'Workshop/notes.txt': 'notes',
    'Workshop/مسودة.txt': 'draft',
  });
});

test(
  'a text outlasts the device’s leaving, is declined, and is removed alone by a double click',
  ALONE,
  async ({ launch }) => {
    const { ana, ben } = await launchBoth(launch);
    const transfersOfAna = transfersOf(ana);
    await sendText(ana, ben, 'An earlier text');
    await cardOfBen(ana).getByRole('button', { name: 'Send to' }).click();
    await ana.page.getByRole('menuitem', { name: 'Text' }).click();
    await ana.dialog.getByLabel('Text').fill('<b>Meet at noon</b>');
    await ana.check('send-text');
    // What was typed outlasts the device's leaving.
    await ben.call('peers.configure', { visibility: 'off' });
    await expect(ana.page.locator('.device-card')).toHaveCount(0);
    await ana.dialog.getByRole('button', { name: 'Send' }).click();
    await expect(ana.dialog.getByRole('alert')).toContainText('not in reach');
    await ben.call('peers.configure', { visibility: 'everyone' });
    await expect(ana.page.locator('.device-card')).toHaveCount(1);
    await ana.dialog.getByRole('button', { name: 'Send' }).click();
    await ben.openAlert('offers a text');
    await expect(ben.dialog).toContainText('<b>Meet at noon</b>');
    await ben.check('offer-text');
    await ben.dialog.getByRole('button', { name: 'Decline' }).click();
    await expect(transfersOfAna.first()).toContainText('The other device declined.');
    await ana.check('nearby');
    await slowDoubleClick(transfersOfAna.getByRole('button', { name: 'Remove' }).first(), () =>
      expect(transfersOfAna).toHaveCount(1),
    );
    expect(await ana.call('transfers.list')).toHaveLength(1);
  },
);

test('a device is verified, and then accepted without asking', ALONE, async ({ launch, dir }) => {
  const { ana, ben } = await launchBoth(launch);
  writeTree(dir, { 'two.jpg': 'two' });
  await showAna(ben);
  await ben.page.getByRole('button', { name: 'Verify' }).click();
  await ana.openAlert('wants to verify');
  await expect(ana.dialog.getByLabel('Code')).toHaveText(/^\d{3} \d{3}$/);
  await expect(ben.dialog.getByLabel('Code')).toHaveText(await ana.dialog.getByLabel('Code').innerText());
  await ana.check('verify');
  for (const { dialog } of [ana, ben]) await dialog.getByRole('button', { name: 'The codes match' }).click();
  for (const { dialog } of [ana, ben]) {
    await expect(dialog).toContainText('Verified.');
    await dialog.getByRole('button', { name: 'Done' }).click();
  }
  await ben.page.getByRole('switch', { name: 'without asking' }).click();
  await expect(ben.page.getByRole('switch', { name: 'without asking' })).toBeChecked();

  await ana.drop(ana.page.getByRole('heading', { name: 'Nearby' }), join(dir, 'two.jpg'));
  await ana.dialog.getByRole('checkbox', { name: BEN }).check();
  await ana.check('send-to');
  await ana.dialog.getByRole('button', { name: 'Send' }).click();
  await expect.poll(() => readdirSync(ben.downloads)).toContain('two.jpg');
  await ben.check('device-verified');
});

test('a shared translation is fetched', ALONE, async ({ launch, startPeer, dir }) => {
  const [ana, ben] = await Promise.all([startPeer('ana', { name: ANA, wallet: false }), launch('ben')]);
  await showAna(ben);
  await expect(ben.page.getByRole('button', { name: 'Refresh' })).toBeEnabled();
  const path = join(writeTree(dir, { 'jude.tstudio': importCase('minimal') }), 'jude.tstudio');
  await ana.call('library.import', { path });
  await ana.call('library.setShared', { id: 'fa_jud_text_reg', shared: true });
  await ben.page.getByRole('button', { name: 'Refresh' }).click();
  await ben.page.getByRole('button', { name: 'Fetch' }).click();
  await expect(ben.page.getByRole('button', { name: 'Open in Library' })).toBeVisible();
  await ben.check('device');
});

test('a device is renamed, blocked and forgotten', ALONE, async ({ launch }) => {
  const { ana, ben } = await launchBoth(launch);
  await sendText(ana, ben, 'So that each remembers the other');
  await showAna(ben);
  await ana.choose(/^More for/, 'Rename');
  await ana.dialog.getByRole('textbox').fill(`Old ${BEN}`);
  await ana.check('device-rename');
  await ana.press('Save');
  await expect(cardOfBen(ana)).toContainText('Old');
  await ana.choose(/^More for/, 'Block');
  await expect(cardOfBen(ana)).toHaveCount(0);
  await expect(ben.page.getByText('Not in reach')).toBeVisible();
  await ana.goTo('Settings');
  await expect(ana.page.getByRole('list', { name: 'Known devices' })).toContainText('Blocked');
  await ana.choose(/^More for/, 'Forget');
  await ana.check('device-forget');
  await ana.press('Forget');
  await expect(ana.page.getByText('Blocked', { exact: true })).toHaveCount(0);
});
