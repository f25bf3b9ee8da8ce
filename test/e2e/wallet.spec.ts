import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { getAddress, parseEther } from 'viem';
import { practiceAnvil } from '../support/ethereum';
import { PASSWORD } from '../support/wallet';
import { ETH, fund, payOnEthereum } from './arrange';
import { test as base, expect, press, type App } from './fixtures';
const PAYEE = '0x70997970C51812dc3A010C7d01b50e0d17dc79C8';
const TWIN = getAddress(`0x7099${'0'.repeat(32)}79c8`);
const STRANGER = '0x8ba1f109551bD432803012645Ac136ddd64DBA72';
const BRD = '0x0000000000000000000000000000000000001337';

function walletScreen(app: App) {
  const { main, dialog } = app;
  return {
    ...app,
    balance: main.getByRole('group', { name: 'Balance' }),
    rows: main.getByRole('list', { name: 'History' }).getByRole('listitem'),
    confirm: dialog.getByRole('button', { name: 'Confirm', exact: true }),
    async review(to: string, amount: string) {
      await press(main, 'Send');
      await dialog.getByLabel('To', { exact: true }).fill(to);
      await dialog.getByLabel('Amount').fill(amount);
      await press(dialog, 'Review');
    },
  };
}

const test = base.extend<{
  app: ReturnType<typeof walletScreen>;
  anvil: Awaited<ReturnType<typeof practiceAnvil>>;
}>({
  /** On the Wallet screen, with 10 ETH and 1000 BRD. */
  app: async ({ launchWithWallet }, use) => {
    const app = await launchWithWallet('ana');
    await fund(app, ETH);
    await app.goTo('Wallet');
    await use(walletScreen(app));
  },
  anvil: async ({ app, dir }, use) => {
    await app.call('networks.check', ETH);
    await use(await practiceAnvil(join(dir, 'practice')));
  },
});

test('an empty wallet gets play money, and shows its address', async ({ launchWithWallet }) => {
  const app = await launchWithWallet('ana');
  const { main, dialog } = app;
  await app.goTo('Wallet');
  await expect(main.getByRole('group', { name: 'Balance' })).toContainText('0 ETH practice');
  await app.check('wallet-empty');
  await press(main, 'Get play money');
  await expect(main.getByRole('group', { name: 'Balance' })).toHaveText(/10 ETH practice.*1000 BRD practice/);
  await press(main, 'Receive');
  await expect(dialog.getByRole('img', { name: 'QR code of your address' })).toBeVisible();
  await app.check('wallet-receive');
  await press(dialog, 'Done');
});

test('typing mistakes in an address or an amount are caught', async ({ app }) => {
  const { dialog, review } = app;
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
  await press(dialog, /^1\.5 ETH/);
  await press(dialog, 'Review');
  await expect(dialog).toContainText(new RegExp(`1\\.5 ETH practice.*${PAYEE}`));
});

test('Enter confirms no payment, and a double click pays once', async ({ app, anvil }) => {
  const { page, main, dialog, confirm, rows } = app;
  await press(main, 'Send');
  await dialog.getByLabel('To', { exact: true }).fill(PAYEE);
  await dialog.getByLabel('Amount').fill('1.5');
  await dialog.getByLabel('Note for yourself').fill('<b>إنجيل مرقس</b>');
  await press(dialog, 'Review');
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

test('a look-alike, a payment that would fail, and too little money are warned of', async ({ app }) => {
  const { dialog, confirm, review } = app;
  await payOnEthereum(app, PAYEE, parseEther('1.5'));
  await review(TWIN, '1');
  await expect(dialog.getByRole('alert')).toContainText(new RegExp(`${TWIN}.*${PAYEE}`));
  await app.check('wallet-look-alike');
  await dialog.getByRole('checkbox').check();
  await expect(confirm).toBeEnabled();
  await dialog.getByRole('checkbox').uncheck();
  await expect(confirm).toBeDisabled();
  await press(dialog, 'Cancel');
  await dialog.getByLabel('To', { exact: true }).fill(BRD);
  await press(dialog, 'Review');
  await expect(dialog).toContainText('it would fail');
  await press(dialog, 'Cancel');
  await dialog.getByLabel('Amount').fill('99,99');
  await press(dialog, 'Review');
  await expect(dialog).toContainText(/99\.99 ETH.*This account has 8\.49/);
  await press(dialog, 'Cancel');
  await press(dialog, 'Cancel');
});

test('a pending payment is sped up, and then cancelled', async ({ app, anvil }) => {
  const { dialog, confirm, rows, review } = app;
  await anvil.setAutomine(false);
  await review(PAYEE, '2');
  await confirm.click();
  await expect(rows.first()).toContainText('Pending');
  await press(rows.first(), 'Payment');
  await app.check('wallet-payment');
  await press(dialog, 'Speed up');
  await expect(dialog).toContainText('Only one of the two can go through');
  await confirm.click();
  await press(rows.first(), 'Payment');
  await press(dialog, 'Cancel payment');
  await confirm.click();
  await expect(rows.first()).toContainText('Cancelling');
  await anvil.mine({ blocks: 1 });
  await anvil.setAutomine(true);
  await expect(rows.first()).toContainText('Cancelled');
  await app.check('wallet-cancelled');
  expect(await anvil.getBalance({ address: PAYEE })).toBe(0n);
});

test('a payment link with a greedy fee pays its token, at the fee that the user chose', async ({ app }) => {
  const { page, main, dialog, confirm } = app;
  await app.call('app.open', {
    target: `ethereum:${BRD}@31337/transfer?address=${PAYEE}&uint256=25e18&gasPrice=9e11`,
  });
  await app.openAlert('A payment link was opened');
  await app.check('wallet-link');
  await press(dialog, 'Go on with Practice Ethereum');
  await press(dialog, 'Review');
  await expect(dialog).toContainText(/25 BRD.*far above the going one/);
  await press(dialog, 'Fee level: As requested');
  await page.getByRole('menuitem', { name: 'Normal' }).click();
  await expect(dialog).not.toContainText('far above');
  await confirm.click();
  await expect(main.getByRole('group', { name: 'Balance' })).toContainText('975 BRD');
});

test('a draft that another payment overtook has to be seen again', async ({ app, anvil }) => {
  const { dialog, confirm, rows, review } = app;
  await review(PAYEE, '0.25');
  await expect(confirm).toBeVisible();
  const other = await app.call('payments.draft', { ...ETH, to: STRANGER, amount: '1' });
  await app.call('payments.confirm', { draftId: other.id });
  await confirm.click();
  await expect(dialog).toContainText('Nothing was sent');
  await press(dialog, 'Work it out again');
  await confirm.click();
  await expect(rows.first()).toContainText(/Settled.*−0\.25 ETH/);
  expect(await anvil.getBalance({ address: PAYEE })).toBe(parseEther('0.25'));
});

test('a payee is saved as a contact, and found by name in the history and its export', async ({
  app,
  dir,
}) => {
  const { page, main, dialog, rows } = app;
  await payOnEthereum(app, PAYEE, parseEther('25'), BRD);
  await payOnEthereum(app, PAYEE, parseEther('0.25'));
  await expect(rows).toHaveCount(4);
  await press(rows.first(), 'Payment');
  await press(dialog, 'Save as a contact');
  await dialog.getByLabel('Name').fill('Benedicta Nakato');
  await app.check('wallet-contact');
  await press(dialog, 'Save');
  await press(dialog, 'Done');
  await app.check('wallet');
  await main.getByRole('searchbox').fill('nakato');
  await expect(rows).toHaveCount(2);
  await app.willPick(join(dir, 'history.csv'));
  await press(main, 'Export CSV');
  await expect(page.getByText('Saved to')).toBeVisible();
  expect(readFileSync(join(dir, 'history.csv'), 'utf8')).toMatch(/settled,25,BRD,.*Benedicta Nakato/);
  await main.getByRole('tab', { name: 'Contacts' }).click();
  await expect(main.getByRole('list', { name: 'Contacts' })).toContainText(PAYEE);
  await app.check('wallet-contacts');
});

test('a contact is renamed only by choice, and undoing its removal overwrites no newer name', async ({
  app,
}) => {
  const { page, main, dialog } = app;
  await app.call('wallet.saveContact', { ...ETH, address: PAYEE, name: 'Benedicta Nakato' });
  await main.getByRole('tab', { name: 'Contacts' }).click();
  for (const [answer, shown] of [
    ['Keep the old name', 'Benedicta Nakato'],
    ['Rename', 'Bene'],
  ]) {
    await press(main, 'Add a contact');
    await dialog.getByLabel('Name').fill('Bene');
    await dialog.getByLabel('Address').fill(PAYEE.toLowerCase());
    await page.keyboard.press('Enter');
    await expect(dialog).toContainText(/already saved.*Benedicta Nakato/);
    await page.keyboard.press('Enter');
    if (answer === 'Rename') await app.check('wallet-contact-rename');
    await press(dialog, answer);
    await expect(dialog).toBeHidden();
    expect(await app.call('wallet.contacts', ETH)).toMatchObject([{ name: shown }]);
  }
  await press(main, 'More for Bene');
  await page.getByRole('menuitem', { name: 'Remove' }).click();
  await expect(main).toContainText('No contacts yet');
  await app.call('wallet.saveContact', { ...ETH, address: PAYEE, name: 'Nakato' });
  await page.getByRole('button', { name: 'Undo' }).click();
  await expect(page.getByText(/now saved as .Nakato/)).toBeVisible();
});

test('a contact is paid by a long name, and locking loses nothing that was typed', async ({ app }) => {
  const { main, dialog, review } = app;
  const name = 'Wolfeschlegelsteinhausenbergerdorff_Translation_Committee_North';
  await app.call('wallet.saveContact', { ...ETH, address: PAYEE, name });
  await review(` ${name.toLowerCase()}`, '०,७५');
  await expect(dialog).toContainText(new RegExp(`0\\.75 ETH.*${name}.*${PAYEE}`));
  await app.check('wallet-confirm-contact');
  await app.call('vault.lock');
  await main.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await press(main, 'Unlock');
  await press(dialog, 'Review');
  await expect(dialog).toContainText(new RegExp(`0\\.75 ETH.*${PAYEE}`));
  await press(dialog, 'Cancel');
  await press(dialog, 'Cancel');
  await press(main, 'Send');
  await expect(dialog.getByLabel('Amount')).toHaveValue('');
  await press(dialog, 'Cancel');
});

test('accounts are added, renamed and watched, and a token is added by its address', async ({
  app,
  anvil,
}) => {
  const { main, dialog, balance } = app;
  await payOnEthereum(app, PAYEE, parseEther('1.75'));
  await payOnEthereum(app, PAYEE, parseEther('25'), BRD);
  await app.choose('Account actions', 'Add an account');
  await expect(balance).toHaveText(/^0 ETH/);
  await app.choose('Account actions', 'Rename this account');
  await dialog.getByRole('textbox').fill('صندوق الفريق');
  await app.check('wallet-rename');
  await press(dialog, 'Save');
  await expect(main).toContainText('صندوق الفريق');
  await app.choose('Account actions', 'Watch an address');
  await dialog.getByLabel('Address').fill(PAYEE);
  await app.check('wallet-watch');
  await press(dialog, 'Watch');
  await expect(balance).toHaveText(/^1\.75 ETH.*25 BRD/);
  await expect(main.getByRole('button', { name: 'Send' })).toBeHidden();
  await anvil.setCode({ address: TWIN, bytecode: (await anvil.getCode({ address: BRD }))! });
  await app.choose('Account actions', 'Add a token');
  await dialog.getByRole('textbox').fill(TWIN);
  await app.check('wallet-add-token');
  await press(dialog, 'Add');
  await expect(balance).toContainText('0 BRD (0x709900…)');
  await app.check('wallet-watched');
});

test('a passphrase is imported as typed, with a warning, and shown only for the password', async ({
  launchWithWallet,
}) => {
  const app = await launchWithWallet('ana');
  const { main, dialog } = app;
  await app.goTo('Wallet');
  await main.getByLabel('Network').selectOption({ label: 'Practice Nxt' });
  await expect(main.getByRole('group', { name: 'Balance' })).toContainText('NXT');
  await app.choose('Account actions', 'Import from another wallet');
  await dialog.getByLabel('Passphrase').fill('an old  passphrase ');
  await app.check('wallet-import');
  await press(dialog, 'Import');
  await expect(dialog).toContainText('It was taken exactly as typed');
  await press(dialog, 'Done');
  await app.choose('Account actions', 'Show the passphrase');
  await dialog.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await press(dialog, 'Show');
  await expect.poll(() => dialog.textContent()).toContain('an old  passphrase ');
  await app.check('wallet-secret');
  await press(dialog, 'Done');
});

test('another network’s link, pasted, is followed only by choice', async ({ app }) => {
  const { main, dialog, balance } = app;
  await main.getByLabel('Network').selectOption({ label: 'Practice Nxt' });
  await expect(balance).toContainText('NXT');
  await press(main, 'Send');
  await dialog.getByLabel('To', { exact: true }).fill(`ethereum:${PAYEE}@137?value=1e18`);
  await expect(dialog).toContainText('does not know (chain id 137)');
  await dialog.getByLabel('Amount').fill('1');
  await dialog.getByLabel('To', { exact: true }).fill(`ethereum:${PAYEE}@31337?value=3e18`);
  await expect(dialog).toContainText('That link is for Practice Ethereum');
  await expect(dialog.getByRole('button', { name: 'Review' })).toBeDisabled();
  await press(dialog, 'Switch to Practice Ethereum');
  await press(dialog, 'Review');
  await expect(dialog).toContainText('3 ETH practice');
  await press(dialog, 'Cancel');
  await press(dialog, 'Cancel');
});

test('a node of one’s own must be on the right chain', async ({ app, anvil }) => {
  const { main, dialog } = app;
  await main.getByLabel('Network').selectOption({ label: 'Sepolia (off)' });
  await app.check('wallet-network-off');
  await press(main, 'Change the server');
  await dialog.getByRole('textbox').fill(anvil.transport.url!);
  await app.check('wallet-servers');
  await press(dialog, 'Save');
  await expect(main).toContainText(anvil.transport.url!);
  await press(main, 'Turn on Sepolia');
  await expect(main).toContainText('its chain id is 31337, not 11155111');
  await app.goTo('Settings');
  await expect(main.getByRole('switch', { name: 'Sepolia' })).toBeChecked();
  await main.getByRole('list', { name: 'Networks and servers' }).scrollIntoViewIfNeeded();
  await app.check('settings-networks');
});

test('a chain that is not listed is added by its node and its id', async ({ app, anvil }) => {
  const { main, dialog, balance } = app;
  await app.goTo('Settings');
  await press(main, 'Add a network');
  await dialog.getByLabel('Name').fill('Workshop');
  await dialog.getByLabel('Node’s address').fill(anvil.transport.url!);
  await dialog.getByLabel('Chain id').fill('1337');
  await press(dialog, 'Add');
  await expect(dialog).toContainText('its chain id is 31337, not 1337');
  await app.check('settings-add-network');
  await dialog.getByLabel('Chain id').fill('31337');
  await press(dialog, 'Add');
  await expect(main.getByRole('switch', { name: 'Workshop' })).toBeChecked();
  await app.goTo('Wallet');
  await expect(balance).toHaveText(/^10 ETH$/);
});
