import { join } from 'node:path';
import { parseEther } from 'viem';
import { PASSWORD } from '../support/wallet';
import { arrivalOf, connect, ETH, fund, link, settle, showLink, until } from './arrange';
import { test as base, expect, press, type App, type Peer } from './fixtures';
const WATCHED = '0xd5baefca6233a5d664a350d14590c16d894e10b7';
const MEMO = 'Ruth, chapter 1';
const card = ({ page }: App, name: RegExp) => page.getByRole('group', { name });
const show = ({ call }: Peer, visibility: 'off' | 'everyone') => call('peers.configure', { visibility });

async function linkAndAsk(ana: Peer, ben: Peer, ether: string) {
  const linkId = await link(ana, ben);
  await ana.call('requests.askPayment', { linkId, ...ETH, amount: String(parseEther(ether)), memo: MEMO });
  await arrivalOf(ben, MEMO);
}

async function pay(payer: Peer) {
  await settle(payer, await payer.call('requests.draft', { requestId: await arrivalOf(payer, MEMO) }));
}

async function hideFrom(asker: Peer, payers: Peer[]) {
  await show(asker, 'off');
  for (const { call } of payers) await until(() => call('links.list')).toMatchObject([{ near: false }]);
}

const test = base.extend<{ restoreCopy: (original: Peer) => Promise<Peer> }>({
  /** Funds a wallet, and restores its backup on another computer. */
  restoreCopy: async ({ startPeer, dir }, use) => {
    await use(async (original) => {
      const backup = { path: join(dir, 'wallet.satchel-backup'), password: PASSWORD };
      await fund(original, ETH);
      const [copy] = await Promise.all([
        startPeer('Copy', { wallet: false }),
        original.call('vault.backUp', backup),
      ]);
      await copy.call('vault.restoreBackup', backup);
      return copy;
    });
  },
});

test('asking to be paid into a watched address says so', async ({ launchWithWallet, startPeer }) => {
  const [ana, ben] = await Promise.all([launchWithWallet('Ana'), startPeer('Ben')]);
  await link(ana, ben);
  await showLink(ana);
  await ana.call('wallet.watch', { ...ETH, address: WATCHED, label: 'The office' });
  await ana.press('Request payment');
  await ana.dialog.getByLabel('Currency').selectOption('practice-eth coin');
  await ana.dialog.getByLabel('Pay into').selectOption({ label: 'The office (watch only)' });
  await expect(ana.dialog).toContainText('You only watch this address');
  await ana.check('request-watched');
  await press(ana.dialog, 'Cancel');
});

test('a request shows nothing while locked, and play money goes to the account chosen to pay it', async ({
  launchWithWallet,
  startPeer,
}) => {
  const [ana, ben] = await Promise.all([startPeer('Ana'), launchWithWallet('Ben')]);
  await linkAndAsk(ana, ben, '2');
  await showLink(ben);
  const banner = ben.page.getByRole('complementary');
  await expect(banner).toContainText('2 ETH');
  await ben.call('vault.lock');
  await expect(banner).toContainText('Unlock your wallet to see it');
  await expect(ben.page.locator('body')).not.toContainText(/2 ETH|Ruth/);
  await ben.check('request-locked');
  await ben.call('vault.unlock', { password: PASSWORD });

  const second = await ben.call('wallet.addAccount', ETH);
  await press(banner, 'Review');
  await ben.dialog.getByRole('button', { name: /^From/ }).click();
  await ben.page.getByRole('menuitem', { name: second.label }).click();
  await expect(ben.dialog.getByRole('button', { name: /^From/ })).toHaveText(second.label);
  await press(ben.dialog, 'Get play money');
  await expect(ben.dialog.getByRole('button', { name: 'Get play money' })).toBeHidden();
  await expect(ben.dialog.getByRole('button', { name: /^From/ })).toHaveText(second.label);
  const accounts = await ben.call('wallet.refresh', ETH);
  expect(accounts.map(({ balances }) => balances[0].amount !== '0')).toEqual([false, true]);
});

test('a withdrawn request can still be paid until the payer hears of it', async ({ launchWithWallet }) => {
  const [ana, ben] = await Promise.all([launchWithWallet('Ana'), launchWithWallet('Ben')]);
  await linkAndAsk(ana, ben, '2');
  await showLink(ana);
  await ben.openAlert('asks for 2 ETH');
  await expect(ben.dialog.getByRole('button', { name: 'Confirm' })).toBeVisible();
  await show(ben, 'off');
  await expect.poll(() => ana.call('links.list')).toMatchObject([{ near: false }]);
  await press(card(ana, /2 ETH/), 'Withdraw');
  await expect(card(ana, /2 ETH/)).toContainText('they can still pay it');
  await ana.check('request-unheard');
  await show(ben, 'everyone');
  await connect(ana, ben);
  await expect(ben.dialog).toContainText('That request was withdrawn');
  await expect(card(ana, /2 ETH/)).not.toContainText('can still pay');
});

test('a second copy’s payment ends the request under its dialog', async ({
  launchWithWallet,
  restoreCopy,
}) => {
  const [ana, ben] = await Promise.all([launchWithWallet('Ana'), launchWithWallet('Ben')]);
  await linkAndAsk(ana, ben, '1');
  const copy = await restoreCopy(ben);
  await connect(copy, ana);
  await Promise.all([ana, ben].map(showLink));
  await press(card(ben, /1 ETH/), 'Review');
  await expect(ben.dialog.getByRole('button', { name: 'Confirm' })).toBeVisible();
  await pay(copy);
  await expect(ben.dialog).toContainText('another copy of your wallet');
  await expect(ben.dialog.getByRole('button', { name: 'Confirm' })).toBeHidden();
  await expect(card(ana, /1 ETH/)).toContainText('Paid');
  await ben.check('request-paid-elsewhere');
  await ben.press('Close');
});

test('a second copy’s payment is warned of while the asker is away, and one too many goes back', async ({
  launchWithWallet,
  restoreCopy,
}) => {
  const [ana, ben] = await Promise.all([launchWithWallet('Ana'), launchWithWallet('Ben')]);
  await linkAndAsk(ana, ben, '3');
  await fund(ana, ETH);
  const copy = await restoreCopy(ben);
  await Promise.all([ana, ben].map(showLink));
  await hideFrom(ana, [ben, copy]);
  await pay(copy);
  await press(card(ben, /3 ETH/), 'Review');
  await expect(ben.dialog).toContainText('Possibly paid already');
  await ben.check('request-signed-elsewhere');
  await expect(ben.dialog.getByRole('button', { name: 'Confirm' })).toBeDisabled();
  await ben.dialog.getByRole('checkbox').check();
  await press(ben.dialog, 'Confirm');
  await expect(ben.dialog).toBeHidden();

  await show(ana, 'everyone');
  for (const app of [ben, copy]) await connect(ana, app);
  for (const app of [ana, ben]) await expect(card(app, /3 ETH/)).toContainText('Paid twice');
  await ana.check('request-paid-twice');
  await ben.check('request-paid-twice-payer');
  await ana.openAlert('paid you twice');
  await ana.check('request-send-back');
  await press(ana.dialog, 'Keep it for now');
  await expect.poll(() => ana.call('alerts.list')).toEqual([]);
  await press(card(ana, /3 ETH/), 'Review');
  await press(ana.dialog, 'Send one back');
  await expect(ana.dialog).toContainText('goes back to the address');
  await ana.check('request-refund');
  await press(ana.dialog, 'Confirm');
  for (const app of [ana, ben]) await expect(card(app, /3 ETH/)).toContainText('has been sent back');

  await ana.goTo('Wallet');
  await expect(ana.page.getByText(/From .?Ben/i)).toHaveCount(2);
  await ana.check('wallet-paid-requests');
});
// Its wrong clock would raise the same warning in every other test's window.
test('a clock that is a day off is warned of in the window', { tag: '@alone' }, async ({ launch }) => {
  const ana = await launch('Ana');
  await ana.call('peers.configure', { name: 'Ana' });
  await ana.app.evaluate(() => {
    const { now } = Date;
    Date.now = () => now() - 86_400_000;
  });
  const ben = await launch('Ben');
  await connect(ana, ben);
  const banner = ben.page.getByRole('complementary');
  await expect(banner).toContainText('clock may be wrong');
  await ben.check('clock-warning');
  await press(banner, 'Dismiss');
  await expect(banner).toBeHidden();
});
