import { execSync } from 'node:child_process';
import { join } from 'node:path';
import { chromium, type Page } from '@playwright/test';
import { parseEther, type Address } from 'viem';
import { practiceAnvil } from '../support/ethereum';
import { importCase, saveIn } from '../support/translations';
import { driveWindow, expect, test, watchForFaults } from './fixtures';
import { createWallet } from './wallet-steps';

function launchChromium() {
  if (process.platform !== 'linux') return chromium.launch({ channel: 'chrome' });
  const found = execSync('command -v chromium || command -v chromium-browser || command -v google-chrome');
  // Without a resolver, the browser's own background requests go nowhere.
  const args = ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1', '--no-proxy-server'];
  return chromium.launch({ executablePath: found.toString().trim(), args });
}

/** Presses buttons as someone without a mouse does: Tab until it has the focus, then Enter. */
function byKeyboard(page: Page) {
  async function press(name: string) {
    const button = page.getByRole('button', { name, exact: true }).last();
    await expect(button).toBeEnabled();
    await expect(async () => {
      await page.keyboard.press('Tab');
      expect(await button.evaluate((element) => element === document.activeElement)).toBe(true);
    }).toPass({ intervals: [0], timeout: 30_000 });
    await page.keyboard.press('Enter');
  }
  return { ...driveWindow(page), press };
}

test(
  'the main job in a browser and by keyboard, with the practice neighbour',
  { tag: '@alone' },
  async ({ command, dir }) => {
    const host = command('ana', ['serve']);
    const [{ url }, browser] = await Promise.all([host.waitForLine(), launchChromium()]);
    const page = await browser.newPage({ viewport: { width: 1120, height: 760 } });
    const faults: string[] = [];
    watchForFaults(page, faults);
    const ana = byKeyboard(page);
    await page.goto(url);
    await expect(page.getByText('Nobody is nearby yet')).toBeVisible();
    expect(page.url()).toBe(`${new URL(url).origin}/`);
    await ana.check('first-start');

    await ana.press('Try it with a practice neighbour');
    await expect(page.getByRole('complementary', { name: 'New alert' })).toContainText(
      'offers a translation',
    );
    await ana.check('neighbour-guide');
    await ana.press('Answer it');
    await ana.press('Accept');
    await ana.press('Open in Library');
    await expect(page.getByRole('article')).toContainText('A woman kept the ferry');

    await ana.goTo('Nearby');
    await ana.press('Open Wallet');
    await createWallet(ana);
    await ana.goTo('Nearby');
    const theirCode = (await page.getByText('The neighbour’s screen shows').innerText()).replace(/\D/g, '');
    await ana.press('Answer it');
    expect((await page.getByRole('group', { name: 'Code' }).innerText()).replace(/\D/g, '')).toBe(theirCode);
    await ana.press('The codes match');
    await ana.press('Done');

    await ana.openAlert('asks for 0.25 ETH');
    await expect(ana.dialog.getByRole('button', { name: 'Confirm' })).toBeEnabled();
    await expect(ana.dialog).toContainText('For translating The Ferry Keeper');
    const [address] = /0x[0-9a-f]{40}/i.exec((await ana.dialog.innerText()).replace(/\s/g, ''))!;
    const anvil = await practiceAnvil(join(dir, 'practice'));
    const before = await anvil.getBalance({ address: address as Address });
    await ana.press('Confirm');
    await expect(page.getByText('That is all there is to it.')).toBeVisible();
    expect(await anvil.getBalance({ address: address as Address })).toBe(before + parseEther('0.25'));
    await ana.press('End the practice');

    await test.step('a file from the browser’s own picker, after a reload', async () => {
      await page.reload();
      await ana.goTo('Library');
      const choosing = page.waitForEvent('filechooser');
      await ana.press('Import');
      await (await choosing).setFiles(saveIn(dir, importCase('minimal')));
      await expect(page.getByRole('list', { name: 'Translations' })).toContainText('Jude');
    });

    expect(faults).toEqual([]);
    await host.stop();
    await expect(page.getByText('Satchel is not running')).toBeVisible();
    await browser.close();
  },
);
