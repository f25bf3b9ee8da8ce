import { join } from 'node:path';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test, type App } from './fixtures';

const networkId = 'practice-eth';
const WATCHED = '0xd5baefca6233a5d664a350d14590c16d894e10b7';

const card = ({ page }: App, name: RegExp) => page.getByRole('group', { name });
const press = (scope: App['dialog'], name: string) =>
  scope.getByRole('button', { name, exact: true }).click();
const show = (app: App, visibility: 'off' | 'everyone') => app.call('peers.configure', { visibility });

async function connect(one: App, other: App) {
  for (const { call } of [one, other])
    await expect.poll(async () => (await call('peers.self')).port).not.toBeNull();
  return one.call('peers.add', { address: `127.0.0.1:${(await other.call('peers.self')).port}` });
}

/** Ana and Ben, linked, each on the other's page. */
async function startLinked(launch: (label: string) => Promise<App>, dir: string) {
  const [ana, ben] = await Promise.all(
    ['Ana', 'Ben'].map(async (name) => {
      await writeWallet(join(dir, name, 'profile'));
      const app = await launch(name);
      await app.call('peers.configure', { name });
      await app.call('vault.unlock', { password: PASSWORD });
      return app;
    }),
  );
  const { id: linkId } = await ana.call('links.begin', { deviceId: (await connect(ana, ben)).id });
  await ana.call('links.answer', { linkId, accept: true });
  await expect.poll(() => ben.call('links.list')).toHaveLength(1);
  await ben.call('links.answer', { linkId: (await ben.call('links.list'))[0].id, accept: true });
  for (const app of [ana, ben]) {
    await expect.poll(() => app.call('links.list')).toMatchObject([{ state: 'linked' }]);
    await app.goTo('Links');
    await app.page.getByRole('list', { name: 'Linked wallets' }).getByRole('button').first().click();
  }
  const ask = (ether: bigint, memo: string) =>
    ana.call('requests.askPayment', { linkId, networkId, amount: String(ether * 10n ** 18n), memo });
  return { ana, ben, ask };
}

test('a request says where the money would go, who can still pay it, and nothing while locked', async ({
  launch,
  dir,
}) => {
  const { ana, ben, ask } = await startLinked(launch, dir);
  await ana.call('wallet.watch', { networkId, address: WATCHED, label: 'The office' });
  await ana.press('Request payment');
  await ana.dialog.getByLabel('Currency').selectOption('practice-eth coin');
  await ana.dialog.getByLabel('Pay into').selectOption({ label: 'The office (watch only)' });
  await expect(ana.dialog).toContainText('You only watch this address');
  await ana.check('request-watched');
  await press(ana.dialog, 'Cancel');

  await ask(2n, 'Ruth, chapter 1');
  const banner = ben.page.getByRole('complementary');
  await expect(banner).toContainText('2 ETH');
  await ben.call('vault.lock');
  await expect(banner).toContainText('Unlock your wallet to see it');
  await expect(ben.page.locator('body')).not.toContainText(/2 ETH|Ruth/);
  await ben.check('request-locked');
  await ben.call('vault.unlock', { password: PASSWORD });

  const second = await ben.call('wallet.addAccount', { networkId });
  await press(banner, 'Review');
  await ben.dialog.getByRole('button', { name: /^From/ }).click();
  await ben.page.getByRole('menuitem', { name: second.label }).click();
  await expect(ben.dialog.getByRole('button', { name: /^From/ })).toHaveText(second.label);
  await press(ben.dialog, 'Get play money');
  await expect(ben.dialog.getByRole('button', { name: 'Get play money' })).toBeHidden();
  await expect(ben.dialog.getByRole('button', { name: /^From/ })).toHaveText(second.label);
  const accounts = await ben.call('wallet.refresh', { networkId });
  expect(accounts.map(({ balances }) => balances[0].amount !== '0')).toEqual([false, true]);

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

test('a second copy’s payment is shown or warned of, and one too many goes back', async ({ launch, dir }) => {
  const { ana, ben, ask } = await startLinked(launch, dir);
  await Promise.all([ana, ben].map(({ call }) => call('wallet.faucet', { networkId })));
  await ask(1n, 'Jude');
  await ask(3n, 'Mark, chapters 1 to 4');
  await expect(card(ben, /3 ETH/)).toBeVisible();
  const backup = { path: join(dir, 'wallet.satchel-backup'), password: PASSWORD };
  await ben.call('vault.backUp', backup);
  const copy = await launch('copy');
  await copy.call('vault.restoreBackup', backup);
  await connect(copy, ana);
  async function payOnCopy(memo: string) {
    const { id: requestId } = (await copy.call('requests.list', {})).requests.find(
      (each) => each.memo === memo,
    )!;
    await copy.call('payments.confirm', { draftId: (await copy.call('requests.draft', { requestId })).id });
  }

  await press(card(ben, /1 ETH/), 'Review');
  await expect(ben.dialog.getByRole('button', { name: 'Confirm' })).toBeVisible();
  await payOnCopy('Jude');
  await expect(ben.dialog).toContainText('another copy of your wallet');
  await expect(ben.dialog.getByRole('button', { name: 'Confirm' })).toBeHidden();
  await expect(card(ana, /1 ETH/)).toContainText('Paid');
  await ben.check('request-paid-elsewhere');
  await ben.press('Close');

  await show(ana, 'off');
  for (const app of [ben, copy])
    await expect.poll(() => app.call('links.list')).toMatchObject([{ near: false }]);
  await payOnCopy('Mark, chapters 1 to 4');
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
  await expect(ana.page.getByText(/From .?Ben/i)).toHaveCount(3);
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
