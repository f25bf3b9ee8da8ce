import { join } from 'node:path';
import { encodeFunctionData, erc20Abi, parseEther } from 'viem';
import { PRACTICE_TOKEN } from '../../main/chains/ethereum/chains';
import { PASSWORD } from '../support/wallet';
import { arrivalOf, connect, ETH, link, showLink, until, writeToLink } from './arrange';
import { expect, press, test, type App, type Peer } from './fixtures';

const ANA = 'Anabel';
const BEN = 'بنيامين، منسق فريق الترجمة في القرية الشمالية';
const MESSAGE = 'The <b>second draft</b> of Mark is ready.';
const MEMO = 'Mark, chapters 1 to 4';

const card = ({ page }: App, name: string | RegExp) => page.getByRole('group', { name });

const ask = ({ call }: Peer, linkId: string, ether: string) =>
  call('requests.askPayment', { linkId, ...ETH, amount: String(parseEther(ether)), memo: MEMO });

test('an empty Inbox leads to linking with a wallet that is near', async ({ launchWithWallet }) => {
  const [ana, ben] = await Promise.all([launchWithWallet(ANA), launchWithWallet('Ben', BEN)]);
  await connect(ana, ben);
  await ana.goTo('Inbox');
  await expect(ana.page.getByText('No conversations yet')).toBeVisible();
  await ana.check('inbox-empty');
  await ana.choose('New conversation', 'Link a wallet');
  await expect(ana.page.getByText('No linked wallets yet')).toBeVisible();
  await press(ana.page, 'Link a wallet');
  await expect(ana.dialog.getByRole('button', { name: `Link with ${BEN}` })).toBeVisible();
  await ana.check('link-add');
  await ana.press(`Link with ${BEN}`);
  await ben.openAlert('Link wallets with');
  for (const app of [ben, ana]) await app.press('The codes match');
  await ana.press('Show the link');
  await ben.press('Done');
  for (const { call } of [ana, ben]) expect(await call('links.list')).toMatchObject([{ state: 'linked' }]);
});

test('two wallets link by a QR code', async ({ launchWithWallet, dir }) => {
  const [ana, ben] = await Promise.all([launchWithWallet(ANA), launchWithWallet('Ben', BEN)]);
  await connect(ana, ben);
  await ana.goTo('Links');
  await press(ana.page, 'Link a wallet');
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

test('an address is asked for and shared, and a call can be asked for once it is allowed', async ({
  launchWithWallet,
}) => {
  const [ana, ben] = await Promise.all([launchWithWallet(ANA), launchWithWallet('Ben', BEN)]);
  await link(ana, ben);
  await Promise.all([ana, ben].map(showLink));
  await ana.choose('More actions', 'Ask for their address');
  await ana.dialog.getByLabel('Network').selectOption('practice-eth coin');
  await press(ana.dialog, 'Send request');
  await press(card(ben, /Asked you for an address/), 'Review');
  const [{ address }] = await ben.call('wallet.accounts', ETH);
  await expect(ben.dialog).toContainText(address);
  await ben.check('request-address');
  await press(ben.dialog, 'Share address');
  await expect(card(ana, /an address/)).toContainText(address);

  await ben.page.getByRole('switch', { name: 'Contract calls' }).click();
  await expect(ben.page.getByRole('switch', { name: 'Contract calls' })).toBeChecked();
  await ana.choose('More actions', 'Ask for a contract call');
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

test('a request that ends under its dialog can no longer be answered', async ({
  launchWithWallet,
  startPeer,
}) => {
  const [ana, ben] = await Promise.all([startPeer(ANA), launchWithWallet('Ben', BEN)]);
  const asking = { linkId: await link(ana, ben), ...ETH };
  for (const [request, alert, answer] of [
    [() => ana.call('requests.askPayment', { ...asking, amount: '7' }), /asks for 0\.0+7 ETH/, 'Confirm'],
    [
      () => ana.call('requests.askAccount', { ...asking, networkId: 'practice-nxt' }),
      /an address/,
      'Share address',
    ],
  ] as const) {
    const { id: requestId } = await request();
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

test('a locked wallet can be written to and asked, and a request withdrawn', async ({
  launchWithWallet,
  startPeer,
}) => {
  const [ana, ben] = await Promise.all([launchWithWallet(ANA), startPeer('Ben', { name: BEN })]);
  await link(ana, ben);
  await showLink(ana);
  await ben.call('vault.lock');
  await press(ana.page, 'Messages');
  const box = ana.page.getByRole('textbox', { name: 'Message' });
  await box.fill(MESSAGE);
  await box.press('Enter');
  await expect(ana.page.getByRole('article').last()).toContainText('Delivered');
  for (const amount of ['9', '0,5']) {
    await press(ana.page, 'Request payment');
    await ana.dialog.getByLabel('Currency').selectOption('practice-eth coin');
    await ana.dialog.getByLabel('Amount').fill(amount);
    await ana.dialog.getByLabel('What it is for').fill(MEMO);
    if (amount === '9') await ana.check('request-ask');
    await press(ana.dialog, 'Send request');
    await expect(ana.dialog).toBeHidden();
  }
  await press(card(ana, /9 ETH/), 'Withdraw');
  await ben.call('vault.unlock', { password: PASSWORD });
  await until(async () => (await ben.call('requests.list', {})).requests).toMatchObject([
    { amount: String(parseEther('0.5')), memo: MEMO, state: 'waiting' },
    { amount: String(parseEther('9')), memo: MEMO, state: 'withdrawn' },
  ]);
});

test('messages and requests wait for a locked wallet', async ({ launchWithWallet, startPeer }) => {
  const [ana, ben] = await Promise.all([startPeer(ANA), launchWithWallet('Ben', BEN)]);
  const linkId = await link(ana, ben);
  await ben.call('vault.lock');
  await writeToLink(ana, MESSAGE);
  const { id: requestId } = await ask(ana, linkId, '9');
  await ask(ana, linkId, '0.5');
  await until(() => ana.call('links.get', { linkId })).toMatchObject({ undelivered: 0 });
  await ana.call('requests.withdraw', { requestId });
  await ben.openAlert('A linked wallet sent you something');
  await ben.dialog.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await ben.check('link-unlock');
  await press(ben.dialog, 'Unlock');
  await ben.page.getByRole('button', { name: /Ana.* 3 unread/ }).click();
  await expect(ben.page.getByText(MESSAGE)).toBeVisible();
  await expect(card(ben, /9 ETH/)).toContainText('Withdrawn');
  await ben.page.getByRole('textbox', { name: 'Message' }).fill('شكرا، سأدفع الآن');
  await press(ben.page, 'Send');
  await ben.check('inbox-request');
  await until(async () => (await ana.call('inbox.search', { query: 'شكرا' })).hits).toHaveLength(1);
});

test('a request from before a restore is paid only with a tick', async ({ launchWithWallet, dir }) => {
  const [ana, ben] = await Promise.all([launchWithWallet(ANA), launchWithWallet('Ben', BEN)]);
  await ask(ana, await link(ana, ben), '0.5');
  await arrivalOf(ben, MEMO);
  for (const app of [ana, ben]) {
    await showLink(app);
    await press(app.page, 'Messages');
  }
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
});

test('a message is found by a part of its words, and leads back to the latest', async ({
  launchWithWallet,
  startPeer,
}) => {
  const [ana, ben] = await Promise.all([launchWithWallet(ANA), startPeer('Ben', { name: BEN })]);
  const linkId = await link(ana, ben);
  await showLink(ana);
  await press(ana.page, 'Messages');
  await writeToLink(ana, MESSAGE);
  await ask(ana, linkId, '0.5');
  await writeToLink(ben, 'شكرا، سأدفع الآن');
  await expect(ana.page.getByRole('article').last()).toContainText('شكرا');
  await ana.page.getByRole('searchbox').fill('SECOND dra');
  await ana.page.getByRole('list', { name: 'Search results' }).getByRole('button').click();
  await expect(ana.page.getByRole('article').last()).toContainText('second draft');
  await press(ana.page, 'Go to the latest messages');
  await expect(ana.page.getByRole('article').last()).toContainText('شكرا');
  await ana.check('inbox-search');
});

test('a link is renamed and ended, which the other side sees', async ({ launchWithWallet }) => {
  const [ana, ben] = await Promise.all([launchWithWallet(ANA), launchWithWallet('Ben', BEN)]);
  await link(ana, ben);
  await showLink(ben);
  await press(ben.page, 'Messages');
  await ana.goTo('Links');
  await expect(ana.page.getByRole('list', { name: 'Linked wallets' })).toContainText('Nearby');
  await ana.check('links');
  await press(ana.page, BEN);
  await ana.choose('More actions', 'Rename');
  await ana.dialog.getByLabel('Name', { exact: true }).fill('Ben');
  await ana.check('link-rename');
  await press(ana.dialog, 'Save');
  await ana.choose('More actions', 'Unlink');
  await expect(ana.dialog.getByRole('heading')).toContainText('Ben');
  await ana.check('link-unlink');
  await press(ana.dialog, 'Unlink');
  await expect(ben.page.getByText('These wallets are no longer linked.')).toBeVisible();
});
