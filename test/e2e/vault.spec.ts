import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PASSWORD, writeWallet } from '../support/wallet';
import { addressOf, ETH } from './arrange';
import { expect, press, test, type App } from './fixtures';
import { createWallet } from './wallet-steps';
const NEW_PASSWORD = 'كلمة سر جديدة';
const type = (app: App, label: string, text: string) =>
  app.dialog.getByLabel(label, { exact: true }).fill(text);
const safety = (app: App, name: string) =>
  app.page.getByRole('region', { name: 'Wallet safety' }).getByRole('button', { name, exact: true });

test('a wallet is made, and shows its words for the password until it locks', async ({ launch }) => {
  const ana = await launch('ana');
  await ana.goTo('Wallet');
  await expect(ana.page.getByRole('heading', { name: 'Set up your wallet' })).toBeVisible();
  await ana.check('vault-welcome');
  const words = await createWallet(ana, (step) => ana.check(`vault-create-${step}`));

  await ana.goTo('Settings');
  await safety(ana, 'Show words').click();
  await type(ana, 'Password', PASSWORD);
  await ana.page.keyboard.press('Enter');
  await expect(ana.dialog.getByRole('listitem')).toHaveText(words);
  await ana.check('vault-words');
  await ana.call('vault.lock');
  await expect(ana.page.getByRole('dialog')).toHaveCount(0);
});

test('a forgotten password is reset by the recovery words', async ({ launchWithWallet }) => {
  const ana = await launchWithWallet('ana');
  const words = ana.words.split(' ');
  await ana.call('vault.lock');
  await ana.goTo('Wallet');
  await ana.page.getByLabel('Password', { exact: true }).fill('a guess');
  await ana.page.keyboard.press('Enter');
  await expect(ana.page.getByText('That is not the wallet’s password.')).toBeVisible();
  await ana.check('vault-locked');
  await ana.page.getByRole('button', { name: 'Forgot the password?' }).click();
  await ana.check('vault-forgot');
  await press(ana.dialog, 'Use recovery words');
  await type(
    ana,
    'Recovery words',
    words.map((word, index) => `${index + 1}. ${word.toUpperCase()}`).join('\n'),
  );
  await type(ana, 'New password', NEW_PASSWORD);
  await type(ana, 'Type it again', 'something else');
  await press(ana.dialog, 'Restore wallet');
  await expect(ana.dialog.getByRole('alert')).toHaveText('The two passwords are not the same.');
  await ana.check('vault-restore-words');
  await type(ana, 'Type it again', NEW_PASSWORD);
  await press(ana.dialog, 'Restore wallet');
  await expect(ana.page.getByText('Your wallet is restored')).toBeVisible();
  await ana.call('vault.checkPassword', { password: NEW_PASSWORD });
});

test('the password and the time to lock are changed', async ({ launchWithWallet }) => {
  const ana = await launchWithWallet('ana');
  await ana.goTo('Settings');
  await safety(ana, 'Change password').click();
  await type(ana, 'Current password', PASSWORD);
  for (const label of ['New password', 'Type it again']) await type(ana, label, NEW_PASSWORD);
  await ana.check('vault-change-password');
  await press(ana.dialog, 'Change password');
  await expect(ana.page.getByText('The password is changed')).toBeVisible();
  await ana.page.getByLabel('Lock when unused').selectOption('5');
  await safety(ana, 'Lock now').click();
  await safety(ana, 'Unlock').click();
  await type(ana, 'Password', NEW_PASSWORD);
  await ana.check('vault-unlock');
  await ana.page.keyboard.press('Enter');
  await expect(ana.page.getByLabel('Lock when unused')).toHaveValue('5');
});

test('a backup is saved, and restored over a wallet that was damaged', async ({
  launch,
  launchWithWallet,
  dir,
}) => {
  const ana = await launchWithWallet('ana');
  const address = await addressOf(ana, ETH);
  await ana.goTo('Settings');
  await safety(ana, 'Back up').scrollIntoViewIfNeeded();
  await ana.check('vault-settings');
  const backup = join(dir, 'wallet.satchel-backup');
  await ana.willPick(backup);
  await safety(ana, 'Back up').click();
  await type(ana, 'Password', PASSWORD);
  await ana.check('vault-back-up');
  await press(ana.dialog, 'Save the backup');
  await expect(ana.page.getByText(/^Last made/)).toBeVisible();
  await writeWallet(join(dir, 'ben', 'profile'));
  writeFileSync(join(dir, 'ben', 'profile', 'vault.json'), '\0'.repeat(500));
  const ben = await launch('ben');
  await ben.openAlert('damaged');
  await expect(ben.dialog.getByText(/has a good copy from/)).toBeVisible();
  await ben.check('vault-damaged');
  await press(ben.dialog, 'Use the good copy');
  await press(ben.dialog, 'Forgot the password?');
  await press(ben.dialog, 'Use a backup file');
  await ben.willPick(backup);
  await press(ben.dialog, 'Choose…');
  await type(ben, 'Password', PASSWORD);
  await press(ben.dialog, 'Restore wallet');
  await ben.dialog.getByLabel('Set the present wallet aside').check();
  await ben.check('vault-replace');
  await press(ben.dialog, 'Restore wallet');
  await expect(ben.page.getByRole('dialog')).toHaveCount(0);
  expect(await addressOf(ben, ETH)).toBe(address);
});
