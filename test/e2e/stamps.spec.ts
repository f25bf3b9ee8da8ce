import { join } from 'node:path';
import { projectZip, saveIn } from '../support/translations';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test, type App } from './fixtures';

const networkId = 'practice-nxt';

const balanceOf = async (app: App) =>
  BigInt((await app.call('wallet.refresh', { networkId }))[0]!.balances[0]!.amount!);

test('a translator stamps a book, hands it in and is paid for exactly that book', async ({ launch, dir }) => {
  const [imani, tomas] = (await Promise.all(
    ['Imani', 'Tomas'].map(async (name) => {
      await writeWallet(join(dir, name, 'profile'));
      const app = await launch(name);
      await app.call('peers.configure', { name });
      await app.call('vault.unlock', { password: PASSWORD });
      await app.call('wallet.faucet', { networkId });
      await expect.poll(() => balanceOf(app)).toBeGreaterThan(0n);
      return app;
    }),
  )) as [App, App];
  await imani.call('peers.add', { address: `127.0.0.1:${(await tomas.call('peers.self')).port}` });
  await imani.call('library.import', {
    path: saveIn(dir, await projectZip({ '01/01.txt': '\\v 1 From Jude.' })),
  });
  const [account] = await imani.call('wallet.accounts', { networkId });
  const proof = new RegExp(`Unchanged since .*${new Date().getFullYear()}.*, stamped by ${account!.address}`);

  async function stamp() {
    await imani.press('Review the fee');
    await expect(imani.dialog).toContainText('Only a fingerprint');
    await imani.press('Confirm');
    await expect(imani.page.getByText(proof)).toBeVisible();
  }

  await test.step('Imani stamps a file of her own, and the book', async () => {
    await imani.goTo('Library');
    await imani.page.getByRole('tab', { name: 'Files' }).click();
    await imani.willPick(saveIn(dir, 'Checked with the elders', 'Checking notes.txt'));
    await imani.press('Add a file');
    await imani.press('Actions for Checking notes.txt');
    await imani.page.getByRole('menuitem', { name: 'Stamp' }).click();
    await stamp();
    await imani.check('library-files');

    await imani.page.getByRole('tab', { name: 'Translations' }).click();
    await imani.press('Jude');
    await imani.press('Stamp');
    await expect(imani.dialog.getByRole('radio')).toBeChecked();
    await imani.check('stamp-dialog');
    await stamp();
  });

  await test.step('they link, and Imani asks to be paid for the book', async () => {
    await imani.goTo('Links');
    await imani.press('Link a wallet');
    await imani.press('Link with Tomas');
    await tomas.openAlert('Link wallets');
    for (const app of [imani, tomas]) await app.press('The codes match');
    for (const app of [imani, tomas]) await app.press('Show the link');
    await imani.press('Request payment');
    await imani.dialog.getByLabel('Currency').selectOption(`${networkId} coin`);
    await imani.dialog.getByLabel('Amount').fill('25');
    await imani.dialog.getByLabel('For', { exact: true }).selectOption('Jude (English)');
    await imani.press('Send request');
    await tomas.openAlert('asks for 25');
    await expect(tomas.dialog).toContainText('You have not received this work.');
    await tomas.page.keyboard.press('Escape');
  });

  await test.step('she hands it in, and Tomas’s own node bears out the stamp', async () => {
    await imani.goTo('Library');
    await imani.press('Send');
    await imani.dialog.getByRole('checkbox', { name: 'Tomas' }).check();
    await imani.press('Send');
    await tomas.openAlert('offers a translation');
    await tomas.press('Accept');
    await tomas.press('Open in Library');
    await expect(tomas.page.getByText(proof)).toBeVisible();
    await tomas.check('library-stamped');
  });

  await test.step('Tomas sees that he has exactly that book, and pays', async () => {
    const before = await balanceOf(imani);
    await tomas.openAlert('asks for 25');
    await expect(tomas.dialog).toContainText(/You received exactly this content from .Imani/);
    await expect(tomas.dialog).toContainText(proof);
    await tomas.check('request-for-work');
    await tomas.press('Confirm');
    await imani.goTo('Links');
    await imani.press('Tomas');
    await expect(imani.page.getByRole('group', { name: /25/ })).toContainText('Paid');
    expect(await balanceOf(imani)).toBe(before + 25n * 10n ** 8n);
  });

  await test.step('Imani is not told that she received her own work from Tomas', async () => {
    await tomas.goTo('Links');
    await tomas.press('Request payment');
    await tomas.dialog.getByLabel('Currency').selectOption(`${networkId} coin`);
    await tomas.dialog.getByLabel('Amount').fill('7');
    await tomas.dialog.getByLabel('For', { exact: true }).selectOption('Jude (English)');
    await tomas.press('Send request');
    await imani.openAlert('asks for 7');
    await expect(imani.dialog).toContainText('They have not sent you this content.');
    await expect(imani.dialog).toContainText(`${account!.address} (your own address)`);
    await expect(imani.dialog).not.toContainText('You received');
    await imani.check('request-for-own-work');
  });
});
