import { join } from 'node:path';
import { projectZip, saveIn } from '../support/translations';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test, type App } from './fixtures';

const networkId = 'practice-nxt';

const press = (scope: App['dialog'] | App['page'], name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true }).click();

const balanceOf = async (app: App) =>
  BigInt((await app.call('wallet.refresh', { networkId }))[0]!.balances[0]!.amount!);

test('a translator stamps a book, hands it in and is paid for exactly that book', async ({ launch, dir }) => {
  const [ana, ben] = (await Promise.all(
    ['Ana', 'Ben'].map(async (name) => {
      await writeWallet(join(dir, name, 'profile'));
      const app = await launch(name);
      await app.call('peers.configure', { name });
      await app.call('vault.unlock', { password: PASSWORD });
      await app.call('wallet.faucet', { networkId });
      await expect.poll(() => balanceOf(app)).toBeGreaterThan(0n);
      return app;
    }),
  )) as [App, App];
  await ana.call('peers.add', { address: `127.0.0.1:${(await ben.call('peers.self')).port}` });
  await ana.call('library.import', {
    path: saveIn(dir, await projectZip({ '01/01.txt': '\\v 1 From Jude.' })),
  });
  const [account] = await ana.call('wallet.accounts', { networkId });
  const proof = new RegExp(`Unchanged since .*${new Date().getFullYear()}.*, stamped by ${account!.address}`);

  async function stamp() {
    await press(ana.dialog, 'Review the fee');
    await expect(ana.dialog).toContainText('Only a fingerprint');
    await press(ana.dialog, 'Confirm');
    await expect(ana.page.getByText(proof)).toBeVisible();
  }

  await test.step('Ana stamps a file of her own, and the book', async () => {
    await ana.goTo('Library');
    await ana.page.getByRole('tab', { name: 'Files' }).click();
    await ana.willPick(saveIn(dir, 'Checked with the elders', 'Checking notes.txt'));
    await press(ana.page, 'Add a file');
    await press(ana.page, 'Actions for Checking notes.txt');
    await ana.page.getByRole('menuitem', { name: 'Stamp' }).click();
    await stamp();
    await ana.check('library-files');

    await ana.page.getByRole('tab', { name: 'Translations' }).click();
    await press(ana.page, 'Jude');
    await press(ana.page, 'Stamp');
    await expect(ana.dialog.getByRole('radio')).toBeChecked();
    await ana.check('stamp-dialog');
    await stamp();
  });

  await test.step('they link, and Ana asks to be paid for the book', async () => {
    await ana.goTo('Links');
    await press(ana.page, 'Link a wallet');
    await press(ana.dialog, 'Link with Ben');
    await ben.openAlert('Link wallets');
    for (const app of [ana, ben]) await press(app.dialog, 'The codes match');
    for (const app of [ana, ben]) await press(app.dialog, 'Show the link');
    await press(ana.page, 'Request payment');
    await ana.dialog.getByLabel('Currency').selectOption(`${networkId} coin`);
    await ana.dialog.getByLabel('Amount').fill('25');
    await ana.dialog.getByLabel('For', { exact: true }).selectOption('Jude (English)');
    await press(ana.dialog, 'Send request');
    await ben.openAlert('asks for 25');
    await expect(ben.dialog).toContainText('You have not received this work.');
    await ben.page.keyboard.press('Escape');
  });

  await test.step('she hands it in, and Ben’s own node bears out the stamp', async () => {
    await ana.goTo('Library');
    await press(ana.page, 'Send');
    await ana.dialog.getByRole('checkbox', { name: 'Ben' }).check();
    await press(ana.dialog, 'Send');
    await ben.openAlert('offers a translation');
    await press(ben.dialog, 'Accept');
    await press(ben.dialog, 'Open in Library');
    await expect(ben.page.getByText(proof)).toBeVisible();
    await ben.check('library-stamped');
  });

  await test.step('Ben sees that he has exactly that book, and pays', async () => {
    const before = await balanceOf(ana);
    await ben.openAlert('asks for 25');
    await expect(ben.dialog).toContainText(/You received exactly this content from .Ana/);
    await expect(ben.dialog).toContainText(proof);
    await ben.check('request-for-work');
    await press(ben.dialog, 'Confirm');
    await ana.goTo('Links');
    await press(ana.page, 'Ben');
    await expect(ana.page.getByRole('group', { name: /25/ })).toContainText('Paid');
    expect(await balanceOf(ana)).toBe(before + 25n * 10n ** 8n);
  });
});
