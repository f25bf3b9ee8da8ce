import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { importCase } from '../support/translations';
import { readTree, writeTree } from '../support/trees';
import { expect, test } from './fixtures';
import { slowDoubleClick } from './slow-double-click';

const BEN = 'حاسوب بن في ورشة الترجمة with a rather long name';

test(
  'two people find each other, share a folder and a text, verify, and block',
  { tag: '@alone' },
  async ({ launch, dir }) => {
    const ana = await launch('ana');
    await ana.goTo('Settings');
    await ana.page.getByLabel('This device’s name').fill('Amara’s laptop');
    await ana.goTo('Nearby');
    await expect(ana.page.getByText('Amara’s laptop')).toBeVisible();
    await ana.check('nearby-empty');

    const ben = await launch('ben');
    await ben.call('peers.configure', { name: BEN, folder: ben.downloads });
    const cardOfBen = ana.page
      .getByRole('list', { name: 'Devices' })
      .getByRole('listitem')
      .filter({ hasText: BEN });
    const transfersOfAna = ana.page.getByRole('list', { name: 'Transfers' }).getByRole('listitem');

    await test.step('a dropped folder, of which a part is taken', async () => {
      const source = writeTree(join(dir, 'source'), {
        'Workshop/notes.txt': 'notes',
        'Workshop/مسودة.txt': 'draft',
        'Workshop/photos/one.jpg': 'x'.repeat(300_000),
        'Workshop/photos/two.jpg': 'two',
      });
      await ana.drop(cardOfBen, join(source, 'Workshop'));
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

    await test.step('a text that is declined', async () => {
      await cardOfBen.getByRole('button', { name: 'Send to' }).click();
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
    });

    await test.step('verifying, then auto-accept', async () => {
      await ben.page.getByRole('button', { name: 'Amara’s laptop', exact: true }).click();
      await ben.page.getByRole('button', { name: 'Verify' }).click();
      await ana.openAlert('wants to verify');
      await expect(ana.dialog.getByLabel('Code')).toHaveText(/^\d{3} \d{3}$/);
      await expect(ben.dialog.getByLabel('Code')).toHaveText(await ana.dialog.getByLabel('Code').innerText());
      await ana.check('verify');
      for (const { dialog } of [ana, ben])
        await dialog.getByRole('button', { name: 'The codes match' }).click();
      for (const { dialog } of [ana, ben]) {
        await expect(dialog).toContainText('Verified.');
        await dialog.getByRole('button', { name: 'Done' }).click();
      }
      await ben.page.getByRole('switch', { name: 'without asking' }).click();
      await expect(ben.page.getByRole('switch', { name: 'without asking' })).toBeChecked();

      await ana.drop(
        ana.page.getByRole('heading', { name: 'Nearby' }),
        join(dir, 'source/Workshop/photos/two.jpg'),
      );
      await ana.dialog.getByRole('checkbox', { name: BEN }).check();
      await ana.check('send-to');
      await ana.dialog.getByRole('button', { name: 'Send' }).click();
      await expect.poll(() => readdirSync(ben.downloads)).toContain('two.jpg');
    });

    await test.step('fetching a shared translation', async () => {
      const path = join(writeTree(dir, { 'jude.tstudio': importCase('minimal') }), 'jude.tstudio');
      await ana.call('library.import', { path });
      await ana.call('library.setShared', { id: 'fa_jud_text_reg', shared: true });
      await ben.page.getByRole('button', { name: 'Refresh' }).click();
      await ben.page.getByRole('button', { name: 'Fetch' }).click();
      await expect(ben.page.getByRole('button', { name: 'Open in Library' })).toBeVisible();
      await ben.check('device');
    });

    await test.step('diagnosis, a wrong address, renaming, blocking and forgetting', async () => {
      await ana.page.getByRole('button', { name: 'Why can’t I see them?' }).click();
      await expect(ana.dialog.getByRole('listitem').filter({ hasText: BEN })).toContainText('Connected');
      await ana.check('diagnosis');
      await ana.page.keyboard.press('Escape');
      await ana.page.getByRole('button', { name: 'Add by address' }).click();
      await ana.dialog.getByLabel('Address').fill('not an address');
      await ana.page.keyboard.press('Enter');
      await expect(ana.dialog.getByRole('alert')).toContainText('That is not an address');
      await ana.check('add-device');
      await ana.page.keyboard.press('Escape');

      async function choose(name: string) {
        await ana.page.getByRole('button', { name: 'More for' }).click();
        await ana.page.getByRole('menuitem', { name }).click();
      }
      await choose('Rename');
      await ana.dialog.getByRole('textbox').fill(`Old ${BEN}`);
      await ana.check('device-rename');
      await ana.press('Save');
      await expect(cardOfBen).toContainText('Old');
      await choose('Block');
      await expect(cardOfBen).toHaveCount(0);
      await expect(ben.page.getByText('Not in reach')).toBeVisible();
      await ana.goTo('Settings');
      await expect(ana.page.getByRole('list', { name: 'Known devices' })).toContainText('Blocked');
      await choose('Forget');
      await ana.check('device-forget');
      await ana.press('Forget');
      await expect(ana.page.getByText('Blocked', { exact: true })).toHaveCount(0);
    });
  },
);
