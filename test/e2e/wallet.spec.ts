import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getAddress, parseEther } from 'viem';
import { practiceAnvil } from '../support/ethereum';
import { saveIn } from '../support/translations';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test } from './fixtures';

const PAYEE = '0x70997970C51812dc3A010C7d01b50e0d17dc79C8';
const TWIN = getAddress(`0x7099${'0'.repeat(32)}79c8`);
const BRD = '0x0000000000000000000000000000000000001337';

test('sending, receiving and following payments from the Wallet screen', async ({ launch, dir }) => {
  await writeWallet(join(dir, 'ana', 'profile'));
  const app = await launch('ana');
  const { page, dialog } = app;
  const press = (name: string | RegExp, within = dialog) =>
    within.getByRole('button', { name, exact: true }).click();
  const main = page.getByRole('main');
  const confirm = dialog.getByRole('button', { name: 'Confirm', exact: true });
  const rows = main.getByRole('list', { name: 'History' }).getByRole('listitem');
  async function choose(name: string) {
    await press('Account actions', main);
    await page.getByRole('menuitem', { name }).click();
  }
  async function review(to: string, amount: string) {
    await press('Send', main);
    await dialog.getByLabel('To', { exact: true }).fill(to);
    await dialog.getByLabel('Amount').fill(amount);
    await press('Review');
  }

  await app.call('vault.unlock', { password: PASSWORD });
  await app.goTo('Wallet');
  await expect(main.getByRole('group', { name: 'Balance' })).toContainText('0 ETH practice');
  await app.check('wallet-empty');
  await press('Get play money', main);
  await expect(main.getByRole('group', { name: 'Balance' })).toHaveText(/10 ETH practice.*1000 BRD practice/);
  const anvil = await practiceAnvil(join(dir, 'practice'));

  await test.step('typing mistakes are caught, and a double click pays once', async () => {
    await review(PAYEE.replace('C518', 'C519'), '1');
    await expect(dialog).toContainText('That address has a wrong character in it');
    await dialog.getByLabel('To', { exact: true }).fill(` ${PAYEE} `);
    await dialog.getByLabel('Amount').fill(`0.${'1'.repeat(19)}`);
    await expect(dialog).toContainText('ETH has only 18 decimals');
    await dialog.getByLabel('Amount').fill('0');
    await expect(dialog).toContainText('Type an amount above 0.');
    await app.check('wallet-zero');
    await dialog.getByLabel('Amount').fill('0.5 ETH');
    await expect(dialog.getByRole('button', { name: 'Review' })).toBeEnabled();
    await dialog.getByLabel('What to send').selectOption('BRD');
    await expect(dialog.getByRole('alert')).toContainText('Only an amount in BRD');
    await expect(dialog.getByRole('button', { name: 'Review' })).toBeDisabled();
    await app.check('wallet-other-symbol');
    await dialog.getByLabel('What to send').selectOption('ETH');
    await dialog.getByLabel('Amount').fill('1,500 ETH');
    await expect(dialog.getByRole('button', { name: 'Review' })).toBeDisabled();
    await app.check('wallet-send');
    await press(/^1\.5 ETH/);
    await dialog.getByLabel('Note for yourself').fill('<b>إنجيل مرقس</b>');
    await press('Review');
    for (const shown of [
      '1.5 ETH practice',
      PAYEE,
      'never paid this address',
      '<b>إنجيل مرقس</b>',
      /Balance afterwards8\.4999/,
    ])
      await expect(dialog).toContainText(shown);
    await expect(confirm).toBeEnabled();
    await expect(confirm).not.toBeFocused();
    await page.keyboard.press('Enter');
    await app.check('wallet-confirm');
    await confirm.dblclick();
    await expect(rows.first()).toContainText(/Settled.*−1\.5 ETH/);
    expect(await anvil.getBalance({ address: PAYEE })).toBe(parseEther('1.5'));
  });

  await test.step('a look-alike, a payment that would fail, and too little money', async () => {
    await review(TWIN, '1');
    await expect(dialog.getByRole('alert')).toContainText(new RegExp(`${TWIN}.*${PAYEE}`));
    await app.check('wallet-look-alike');
    await dialog.getByRole('checkbox').check();
    await expect(confirm).toBeEnabled();
    await dialog.getByRole('checkbox').uncheck();
    await expect(confirm).toBeDisabled();
    await press('Cancel');
    await dialog.getByLabel('To', { exact: true }).fill(BRD);
    await press('Review');
    await expect(dialog).toContainText('it would fail');
    await press('Cancel');
    await dialog.getByLabel('Amount').fill('99,99');
    await press('Review');
    await expect(dialog).toContainText(/99\.99 ETH.*This account has 8\.49/);
    await press('Cancel');
    await press('Cancel');
  });

  await test.step('a pending payment is sped up, and then cancelled', async () => {
    await anvil.setAutomine(false);
    await review(PAYEE, '2');
    await confirm.click();
    await expect(rows.first()).toContainText('Pending');
    await press('Payment', rows.first());
    await app.check('wallet-payment');
    await press('Speed up');
    await expect(dialog).toContainText('Only one of the two can go through');
    await confirm.click();
    await press('Payment', rows.first());
    await press('Cancel payment');
    await confirm.click();
    await expect(rows.first()).toContainText('Cancelling');
    await anvil.mine({ blocks: 1 });
    await anvil.setAutomine(true);
    await expect(rows.first()).toContainText('Cancelled');
    expect(await anvil.getBalance({ address: PAYEE })).toBe(parseEther('1.5'));
  });

  await test.step('a payment link with a greedy fee pays its token, at the fee that the user chose', async () => {
    await app.call('app.open', {
      target: `ethereum:${BRD}@31337/transfer?address=${PAYEE}&uint256=25e18&gasPrice=9e11`,
    });
    await app.openAlert('A payment link was opened');
    await app.check('wallet-link');
    await press('Go on with Practice Ethereum');
    await press('Review');
    await expect(dialog).toContainText(/25 BRD.*far above the going one/);
    await press('Fee level: As requested');
    await page.getByRole('menuitem', { name: 'Normal' }).click();
    await expect(dialog).not.toContainText('far above');
    await confirm.click();
    await expect(main.getByRole('group', { name: 'Balance' })).toContainText('975 BRD');
  });

  await test.step('a draft that another payment overtook has to be seen again', async () => {
    await review(PAYEE, '0.25');
    await expect(confirm).toBeVisible();
    const other = await app.call('payments.draft', { networkId: 'practice-eth', to: TWIN, amount: '1' });
    await app.call('payments.confirm', { draftId: other.id });
    await confirm.click();
    await expect(dialog).toContainText('Nothing was sent');
    await press('Work it out again');
    await confirm.click();
    await expect(rows.first()).toContainText(/Settled.*−0\.25 ETH/);
    expect(await anvil.getBalance({ address: PAYEE })).toBe(parseEther('1.75'));
  });

  await test.step('contacts, search, export and receiving', async () => {
    await press('Payment', rows.first());
    await press('Save as a contact');
    await dialog.getByLabel('Name').fill('Benedicta Nakato');
    await app.check('wallet-contact');
    await press('Save');
    await press('Done');
    await app.check('wallet');
    await main.getByRole('searchbox').fill('nakato');
    await expect(rows).toHaveCount(4);
    await app.willPick(join(dir, 'history.csv'));
    await press('Export CSV', main);
    await expect(page.getByText('Saved to')).toBeVisible();
    expect(readFileSync(join(dir, 'history.csv'), 'utf8')).toMatch(/settled,25,BRD,.*Benedicta Nakato/);
    await main.getByRole('tab', { name: 'Contacts' }).click();
    await expect(main.getByRole('list', { name: 'Contacts' })).toContainText(PAYEE);
    await app.check('wallet-contacts');
    for (const [answer, shown] of [
      ['Keep the old name', 'Benedicta Nakato'],
      ['Rename', 'Bene'],
    ]) {
      await press('Add a contact', main);
      await dialog.getByLabel('Name').fill('Bene');
      await dialog.getByLabel('Address').fill(PAYEE.toLowerCase());
      await page.keyboard.press('Enter');
      await expect(dialog).toContainText(/already saved.*Benedicta Nakato/);
      await page.keyboard.press('Enter');
      if (answer === 'Rename') await app.check('wallet-contact-rename');
      await press(answer);
      await expect(dialog).toBeHidden();
      expect(await app.call('wallet.contacts', { networkId: 'practice-eth' })).toMatchObject([
        { name: shown },
      ]);
    }
    await press('More for Bene', main);
    await page.getByRole('menuitem', { name: 'Remove' }).click();
    await expect(main).toContainText('No contacts yet');
    await app.call('wallet.saveContact', { networkId: 'practice-eth', address: PAYEE, name: 'Nakato' });
    await page.getByRole('button', { name: 'Undo' }).click();
    await expect(page.getByText(/now saved as .Nakato/)).toBeVisible();
    await press('Receive', main);
    await expect(dialog.getByRole('img', { name: 'QR code of your address' })).toBeVisible();
    await app.check('wallet-receive');
    await press('Done');
  });

  await test.step('a contact is paid by a long name, and locking loses nothing that was typed', async () => {
    const name = 'Wolfeschlegelsteinhausenbergerdorff_Translation_Committee_North';
    await app.call('wallet.saveContact', { networkId: 'practice-eth', address: PAYEE, name });
    await review(` ${name.toLowerCase()}`, '०,७५');
    await expect(dialog).toContainText(new RegExp(`0\\.75 ETH.*${name}.*${PAYEE}`));
    await app.check('wallet-confirm-contact');
    await app.call('vault.lock');
    await main.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await press('Unlock', main);
    await press('Review');
    await expect(dialog).toContainText(new RegExp(`0\\.75 ETH.*${PAYEE}`));
    await press('Cancel');
    await press('Cancel');
    await press('Send', main);
    await expect(dialog.getByLabel('Amount')).toHaveValue('');
    await press('Cancel');
  });

  await test.step('more accounts, a watched address and a token by its address', async () => {
    const balance = main.getByRole('group', { name: 'Balance' });
    await choose('Add an account');
    await expect(balance).toHaveText(/^0 ETH/);
    await choose('Rename this account');
    await dialog.getByRole('textbox').fill('صندوق الفريق');
    await app.check('wallet-rename');
    await press('Save');
    await expect(main).toContainText('صندوق الفريق');
    await choose('Watch an address');
    await dialog.getByLabel('Address').fill(PAYEE);
    await app.check('wallet-watch');
    await press('Watch');
    await expect(balance).toHaveText(/^1\.75 ETH.*25 BRD/);
    await expect(main.getByRole('button', { name: 'Send' })).toBeHidden();
    await anvil.setCode({ address: TWIN, bytecode: (await anvil.getCode({ address: BRD }))! });
    await choose('Add a token');
    await dialog.getByRole('textbox').fill(TWIN);
    await app.check('wallet-add-token');
    await press('Add');
    await expect(balance).toContainText('0 BRD (0x709900…)');
    await app.check('wallet-watched');
  });

  await test.step('a passphrase is imported as typed, with a warning, and shown only for the password', async () => {
    await main.getByLabel('Network').selectOption({ label: 'Practice Nxt' });
    await expect(main.getByRole('group', { name: 'Balance' })).toContainText('NXT');
    await choose('Import from another wallet');
    await dialog.getByLabel('Passphrase').fill('an old  passphrase ');
    await app.check('wallet-import');
    await press('Import');
    await expect(dialog).toContainText('It was taken exactly as typed');
    await press('Done');
    await choose('Show the passphrase');
    await dialog.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await press('Show');
    await expect.poll(() => dialog.textContent()).toContain('an old  passphrase ');
    await app.check('wallet-secret');
    await press('Done');
  });

  await test.step('another network’s link, pasted, is followed only by choice', async () => {
    await press('Send', main);
    await dialog.getByLabel('To', { exact: true }).fill(`ethereum:${PAYEE}@137?value=1e18`);
    await expect(dialog).toContainText('does not know (chain id 137)');
    await dialog.getByLabel('Amount').fill('1');
    await dialog.getByLabel('To', { exact: true }).fill(`ethereum:${PAYEE}@31337?value=3e18`);
    await expect(dialog).toContainText('That link is for Practice Ethereum');
    await expect(dialog.getByRole('button', { name: 'Review' })).toBeDisabled();
    await press('Switch to Practice Ethereum');
    await press('Review');
    await expect(dialog).toContainText('3 ETH practice');
    await press('Cancel');
    await press('Cancel');
  });

  await test.step('a wallet that locks under the dialog is unlocked in it', async () => {
    await app.call('wallet.faucet', { networkId: 'practice-nxt' });
    await expect
      .poll(
        async () => (await app.call('wallet.refresh', { networkId: 'practice-nxt' }))[0]!.balances[0]!.amount,
      )
      .not.toBe('0');
    await app.call('library.addFile', { path: saveIn(dir, 'Checked', 'notes.txt') });
    await app.goTo('Library');
    await page.getByRole('tab', { name: 'Files' }).click();
    await press('Actions for notes.txt', main);
    await page.getByRole('menuitem', { name: 'Stamp' }).click();
    await press('Review the fee');
    await expect(confirm).toBeVisible();
    await app.call('vault.lock');
    await dialog.getByLabel('Password', { exact: true }).fill('not the password');
    await confirm.click();
    await expect(dialog.getByRole('alert')).toContainText(/password/i);
    await dialog.getByLabel('Password', { exact: true }).fill(PASSWORD);
    await confirm.click();
    await expect(main).toContainText('Unchanged since');
    await app.goTo('Wallet');
  });

  await test.step('a node of one’s own must be on the right chain', async () => {
    await main.getByLabel('Network').selectOption({ label: 'Sepolia (off)' });
    await app.check('wallet-network-off');
    await press('Change the server', main);
    await dialog.getByRole('textbox').fill(anvil.transport.url!);
    await app.check('wallet-servers');
    await press('Save');
    await expect(main).toContainText(anvil.transport.url!);
    await press('Turn on Sepolia', main);
    await expect(main).toContainText('its chain id is 31337, not 11155111');
    await app.goTo('Settings');
    await expect(main.getByRole('switch', { name: 'Sepolia' })).toBeChecked();
    await main.getByRole('list', { name: 'Networks and servers' }).scrollIntoViewIfNeeded();
    await app.check('settings-networks');
  });

  await test.step('a chain that is not listed is added by its node and its id', async () => {
    await press('Add a network', main);
    await dialog.getByLabel('Name').fill('Workshop');
    await dialog.getByLabel('Node’s address').fill(anvil.transport.url!);
    await dialog.getByLabel('Chain id').fill('1337');
    await press('Add');
    await expect(dialog).toContainText('its chain id is 31337, not 1337');
    await app.check('settings-add-network');
    await dialog.getByLabel('Chain id').fill('31337');
    await press('Add');
    await expect(main.getByRole('switch', { name: 'Workshop' })).toBeChecked();
    await app.goTo('Wallet');
    await expect(main.getByRole('group', { name: 'Balance' })).toHaveText(/^8\.2\d+ ETH$/);
  });
});
