import { join } from 'node:path';
import { encodeFunctionData, erc20Abi } from 'viem';
import { PRACTICE_TOKEN } from '../../main/chains/ethereum/chains';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test, type App } from './fixtures';

const BEN = 'بنيامين، منسق فريق الترجمة في القرية الشمالية';

const press = (scope: App['dialog'] | App['page'], name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true }).click();

async function choose({ page }: App, menu: string, item: string) {
  await press(page, menu);
  await page.getByRole('menuitem', { name: item }).click();
}

test('two wallets link by a QR code, write, ask, answer and unlink', async ({ launch, dir }) => {
  const [ana, ben] = await Promise.all(
    Object.entries({ ana: 'Anabel', ben: BEN }).map(async ([label, name]) => {
      await writeWallet(join(dir, label, 'profile'));
      const app = await launch(label);
      await app.call('peers.configure', { name });
      await app.call('vault.unlock', { password: PASSWORD });
      return app;
    }),
  );
  await ana.call('peers.add', { address: `127.0.0.1:${(await ben.call('peers.self')).port}` });
  const card = ({ page }: App, name: string | RegExp) => page.getByRole('group', { name });

  await test.step('link', async () => {
    await ana.goTo('Inbox');
    await expect(ana.page.getByText('No conversations yet')).toBeVisible();
    await ana.check('inbox-empty');
    await choose(ana, 'New conversation', 'Link a wallet');
    await expect(ana.page.getByText('No linked wallets yet')).toBeVisible();
    await press(ana.page, 'Link a wallet');
    await expect(ana.dialog.getByRole('button', { name: `Link with ${BEN}` })).toBeVisible();
    await ana.check('link-add');
    await ana.dialog.getByRole('tab', { name: 'Invite' }).click();
    await press(ana.dialog, 'Create invitation');
    const picture = join(dir, 'invitation.png');
    await ana.dialog.getByRole('img', { name: 'QR code' }).screenshot({ path: picture });
    await ana.check('link-invitation');

    await ben.goTo('Links');
    await press(ben.page, 'Link a wallet');
    await ben.dialog.getByRole('tab', { name: 'Use an invitation' }).click();
    await ben.dialog.getByRole('textbox').fill('https://example.test/');
    await press(ben.dialog, 'Continue');
    await expect(ben.dialog.getByRole('alert')).toHaveText('That is not an invitation to link wallets.');
    await ben.check('link-join');
    await ben.dialog.locator('input[type=file]').setInputFiles(picture);
    const code = await card(ben, 'Code').innerText();
    await press(ben.dialog, 'Link');
    await expect(ben.dialog).toContainText('Waiting for');
    await ben.check('link-waiting');
    await expect(card(ana, 'Code')).toHaveText(code);
    await ana.check('link-code');
    await press(ana.dialog, 'The codes match');
    await expect(ben.dialog).toContainText('Linked with');
    await ben.check('link-linked');
    for (const app of [ana, ben]) await press(app.dialog, 'Show the link');
    await expect(ana.page.getByText(/Reachable · \d.* ms/)).toBeVisible();
  });

  await test.step('an address, and a call once it is allowed', async () => {
    await choose(ana, 'More actions', 'Ask for their address');
    await ana.dialog.getByLabel('Network').selectOption('practice-eth coin');
    await press(ana.dialog, 'Send request');
    await press(card(ben, /Asked you for an address/), 'Review');
    const [{ address }] = await ben.call('wallet.accounts', { networkId: 'practice-eth' });
    await expect(ben.dialog).toContainText(address);
    await ben.check('request-address');
    await press(ben.dialog, 'Share address');
    await expect(card(ana, /an address/)).toContainText(address);

    await ben.page.getByRole('switch', { name: 'Contract calls' }).click();
    await expect(ben.page.getByRole('switch', { name: 'Contract calls' })).toBeChecked();
    await choose(ana, 'More actions', 'Ask for a contract call');
    await ana.dialog.getByLabel('Contract address').fill(PRACTICE_TOKEN);
    const data = encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [PRACTICE_TOKEN, 1n] });
    await ana.dialog.getByLabel('Call data').fill(data);
    await ana.check('request-call');
    await press(ana.dialog, 'Send request');
    await press(card(ben, /contract call/), 'Review');
    await expect(ben.dialog).toContainText('Confirm this approval');
    await press(ben.dialog, 'Reject');
    await expect(card(ana, /contract call/)).toContainText('They said no.');
    await ben.check('link-detail');
  });

  await test.step('a request that ends under its dialog can no longer be answered', async () => {
    const [{ id: linkId }] = await ana.call('links.list');
    const asking = { linkId, networkId: 'practice-eth' };
    for (const [ask, alert, answer] of [
      [() => ana.call('requests.askPayment', { ...asking, amount: '7' }), /asks for 0\.0+7 ETH/, 'Confirm'],
      [
        () => ana.call('requests.askAccount', { ...asking, networkId: 'practice-nxt' }),
        /an address/,
        'Share address',
      ],
    ] as const) {
      const { id: requestId } = await ask();
      await ben.openAlert(alert);
      await expect(ben.dialog.getByRole('button', { name: answer })).toBeVisible();
      // The second half of a double click that opened the dialog.
      await ben.dialog.getByRole('button', { name: 'Reject' }).dispatchEvent('click', { detail: 2 });
      await ana.call('requests.withdraw', { requestId });
      await expect(ben.dialog).toContainText('That request was withdrawn');
      await expect(ben.dialog.getByRole('button', { name: answer })).toBeHidden();
      if (answer === 'Confirm') await ben.check('request-withdrawn');
      await ben.press('Close');
    }
  });

  await test.step('messages and requests wait for a locked wallet', async () => {
    await ben.call('vault.lock');
    await press(ana.page, 'Messages');
    const box = ana.page.getByRole('textbox', { name: 'Message' });
    await box.fill('The <b>second draft</b> of Mark is ready.');
    await box.press('Enter');
    await expect(ana.page.getByRole('article').last()).toContainText('Delivered');
    for (const amount of ['9', '0,5']) {
      await press(ana.page, 'Request payment');
      await ana.dialog.getByLabel('Currency').selectOption('practice-eth coin');
      await ana.dialog.getByLabel('Amount').fill(amount);
      await ana.dialog.getByLabel('What it is for').fill('Mark, chapters 1 to 4');
      if (amount === '9') await ana.check('request-ask');
      await press(ana.dialog, 'Send request');
      await expect(ana.dialog).toBeHidden();
    }
    await press(card(ana, /9 ETH/), 'Withdraw');

    await ben.openAlert('A linked wallet sent you something');
    await ben.dialog.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await ben.check('link-unlock');
    await press(ben.dialog, 'Unlock');
    await ben.page.getByRole('button', { name: /Ana.* 7 unread/ }).click();
    await expect(ben.page.getByText('The <b>second draft</b> of Mark is ready.')).toBeVisible();
    await expect(card(ben, /9 ETH/)).toContainText('Withdrawn');
    await ben.page.getByRole('textbox', { name: 'Message' }).fill('شكرا، سأدفع الآن');
    await press(ben.page, 'Send');
    await ben.check('inbox-request');
  });

  await test.step('pay after a restore, search, rename and unlink', async () => {
    await expect(ana.page.getByRole('article').last()).toContainText('شكرا');
    const backup = { path: join(dir, 'wallet.satchel-backup'), password: PASSWORD };
    await ben.call('vault.backUp', backup);
    await ben.call('vault.restoreBackup', { ...backup, replace: true });
    await expect(card(ben, /0\.5 ETH/)).toContainText('Possibly paid');
    await ben.call('networks.turn', { networkId: 'practice-eth', on: false });
    await press(card(ben, /0\.5 ETH/), 'Review');
    await expect(ben.dialog).toContainText('which is turned off');
    await ben.check('request-network-off');
    await press(ben.dialog, 'Turn on Practice Ethereum');
    await press(ben.dialog, 'Get play money');
    await expect(ben.dialog.getByRole('button', { name: 'Get play money' })).toBeHidden();
    await expect(ben.dialog).toContainText('Possibly paid already');
    await ben.check('request-possibly-paid');
    await expect(ben.dialog.getByRole('button', { name: 'Confirm' })).toBeDisabled();
    await ben.dialog.getByRole('checkbox').check();
    await press(ben.dialog, 'Confirm');
    for (const app of [ana, ben]) await expect(card(app, /0\.5 ETH/)).toContainText('Paid');

    await ana.page.getByRole('searchbox').fill('SECOND dra');
    await ana.page.getByRole('list', { name: 'Search results' }).getByRole('button').click();
    await expect(ana.page.getByRole('article').last()).toContainText('second draft');
    await press(ana.page, 'Go to the latest messages');
    await expect(ana.page.getByRole('article').last()).toContainText('شكرا');
    await ana.check('inbox-search');

    await ana.goTo('Links');
    await expect(ana.page.getByRole('list', { name: 'Linked wallets' })).toContainText('Nearby');
    await ana.check('links');
    await press(ana.page, BEN);
    await choose(ana, 'More actions', 'Rename');
    await ana.dialog.getByLabel('Name', { exact: true }).fill('Ben');
    await ana.check('link-rename');
    await press(ana.dialog, 'Save');
    await choose(ana, 'More actions', 'Unlink');
    await expect(ana.dialog.getByRole('heading')).toContainText('Ben');
    await ana.check('link-unlink');
    await press(ana.dialog, 'Unlink');
    await expect(ben.page.getByText('These wallets are no longer linked.')).toBeVisible();
  });
});
