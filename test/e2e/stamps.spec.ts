import { JUDE, projectZip, saveIn } from '../support/translations';
import { PASSWORD } from '../support/wallet';
import { addressOf, balanceOf, connect, fund, link, NXT, settle, until, waitForAlert } from './arrange';
import { test as base, expect, press, type App, type Peer } from './fixtures';

const { networkId } = NXT;

const test = base.extend<{ imani: App; proof: RegExp }>({
  /** A translator with play money and the book of Jude. */
  imani: async ({ launchWithWallet, dir }, use) => {
    const imani = await launchWithWallet('Imani');
    await fund(imani, NXT);
    await imani.call('library.import', {
      path: saveIn(dir, await projectZip({ '01/01.txt': '\\v 1 From Jude.' })),
    });
    await use(imani);
  },
  /** What a stamp of Imani's reads. */
  proof: async ({ imani }, use) => {
    const address = await addressOf(imani, NXT);
    await use(new RegExp(`Unchanged since .*${new Date().getFullYear()}.*, stamped by ${address}`));
  },
});

async function stampJude(author: Peer) {
  await settle(author, await author.call('stamps.draft', { ...NXT, subject: { kind: 'project', id: JUDE } }));
}

async function handIn(author: Peer, receiver: Peer) {
  const deviceIds = [(await connect(author, receiver)).id];
  await author.call('transfers.send', { deviceIds, content: { kind: 'project', projectId: JUDE } });
  await receiver.call('transfers.accept', { id: (await waitForAlert(receiver, 'offer')).subject });
  await until(() => receiver.call('transfers.list')).toMatchObject([{ state: 'done' }]);
}

async function askForJude(app: App, amount: string) {
  await app.goTo('Links');
  await app.press('Request payment');
  await app.dialog.getByLabel('Currency').selectOption(`${networkId} coin`);
  await app.dialog.getByLabel('Amount').fill(amount);
  await app.dialog.getByLabel('For', { exact: true }).selectOption('Jude (English)');
  await app.press('Send request');
}

test('a file of one’s own and a book are stamped', async ({ imani, proof, dir }) => {
  async function stamp() {
    await imani.press('Review the fee');
    await expect(imani.dialog).toContainText('Only a fingerprint');
    await imani.press('Confirm');
    await expect(imani.page.getByText(proof)).toBeVisible();
  }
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

test('a wallet that locks under a stamp’s dialog is unlocked in it', async ({ imani, dir }) => {
  const { page, main, dialog } = imani;
  const confirm = dialog.getByRole('button', { name: 'Confirm', exact: true });
  await imani.call('library.addFile', { path: saveIn(dir, 'Checked', 'notes.txt') });
  await imani.goTo('Library');
  await page.getByRole('tab', { name: 'Files' }).click();
  await imani.choose('Actions for notes.txt', 'Stamp');
  await press(dialog, 'Review the fee');
  await expect(confirm).toBeVisible();
  await imani.call('vault.lock');
  await dialog.getByLabel('Password', { exact: true }).fill('not the password');
  await confirm.click();
  await expect(dialog.getByRole('alert')).toContainText(/password/i);
  await dialog.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await confirm.click();
  await expect(main).toContainText('Unchanged since');
});

test('a book is handed in, and the receiver’s own node bears out its stamp', async ({
  imani,
  proof,
  launch,
}) => {
  const [tomas] = await Promise.all([launch('Tomas'), stampJude(imani)]);
  await tomas.call('peers.configure', { name: 'Tomas' });
  await connect(imani, tomas);
  await imani.goTo('Library');
  await imani.press('Jude');
  await imani.press('Send');
  await imani.dialog.getByRole('checkbox', { name: 'Tomas' }).check();
  await imani.press('Send');
  await tomas.openAlert('offers a translation');
  await tomas.press('Accept');
  await tomas.press('Open in Library');
  await expect(tomas.page.getByText(proof)).toBeVisible();
  await tomas.check('library-stamped');
});

test('a request for a book says whether exactly that book has come, and is paid', async ({
  imani,
  proof,
  launchWithWallet,
}) => {
  const [tomas] = await Promise.all([launchWithWallet('Tomas'), stampJude(imani)]);
  await Promise.all([fund(tomas, NXT), link(imani, tomas)]);
  await askForJude(imani, '25');
  await tomas.openAlert('asks for 25');
  await expect(tomas.dialog).toContainText('You have not received this work.');
  await tomas.page.keyboard.press('Escape');

  await handIn(imani, tomas);
  const before = await balanceOf(imani, NXT);
  await tomas.openAlert('asks for 25');
  await expect(tomas.dialog).toContainText(/You received exactly this content from .Imani/);
  await expect(tomas.dialog).toContainText(proof);
  await tomas.check('request-for-work');
  await tomas.press('Confirm');
  await imani.goTo('Links');
  await imani.press('Tomas');
  await expect(imani.page.getByRole('group', { name: /25/ })).toContainText('Paid');
  expect(await balanceOf(imani, NXT)).toBe(before + 25n * 10n ** 8n);
});

test('an author is not told that she received her own work from the one who asks', async ({
  imani,
  launchWithWallet,
}) => {
  const [tomas] = await Promise.all([launchWithWallet('Tomas'), stampJude(imani)]);
  await link(imani, tomas);
  await handIn(imani, tomas);
  await askForJude(tomas, '7');
  await imani.openAlert('asks for 7');
  await expect(imani.dialog).toContainText('They have not sent you this content.');
  await expect(imani.dialog).toContainText(`${await addressOf(imani, NXT)} (your own address)`);
  await expect(imani.dialog).not.toContainText('You received');
  await imani.check('request-for-own-work');
});
