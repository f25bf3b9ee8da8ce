import { randomBytes } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { keysOf } from '../../main/chains/nxt/codec/keys';
import { PASSWORD } from '../support/wallet';
import { addressOf, fund, link, NXT, settle } from './arrange';
import { test as base, expect, press, type App, type Peer } from './fixtures';

const { networkId } = NXT;
const TITLE = 'خريطة آبار القرية الشمالية وحدائقها، النسخة الثانية المنقحة';

const test = base.extend<{ launchFunded: (label: string) => Promise<App & { address: string }> }>({
  launchFunded: async ({ launchWithWallet }, use) => {
    await use(async (label) => {
      const app = await launchWithWallet(label, `${label} on Nxt`);
      await fund(app, NXT);
      return { ...app, address: await addressOf(app, NXT) };
    });
  },
});

async function showWallet({ page, goTo }: App) {
  await goTo('Wallet');
  await page.getByRole('combobox', { name: 'Network' }).selectOption(networkId);
}

async function showPublishedFiles(app: App) {
  await app.goTo('Ledger');
  await app.page.getByRole('combobox', { name: 'Network' }).selectOption(networkId);
  await app.page.getByRole('tab', { name: 'Published files' }).click();
}

/** Gives the bytes that were published. */
async function publishMap(publisher: Peer, dir: string) {
  const [path, bytes] = [join(dir, 'map.bin'), randomBytes(20_000)];
  writeFileSync(path, bytes);
  const labels = {
    name: TITLE,
    description: 'Wells and <i>gardens</i>',
    tags: 'maps, water',
    channel: 'North team',
  };
  await settle(
    publisher,
    await publisher.call('catalogue.draftPublish', { ...NXT, source: { path }, ...labels }),
  );
  return bytes;
}

const filesOf = ({ page }: App) => page.getByRole('list', { name: 'Published files' }).getByRole('listitem');

test('a linked wallet asks for NXT, and is paid', async ({ launchFunded }) => {
  const [ana, ben] = await Promise.all(['Ana', 'Ben'].map(launchFunded));
  await link(ana, ben);
  await ana.goTo('Links');
  await press(ana.page, 'Request payment');
  await ana.dialog.getByLabel('Currency').selectOption(`${networkId} coin`);
  await ana.dialog.getByLabel('Amount').fill('12,5');
  await press(ana.dialog, 'Send request');
  await ben.openAlert('asks for 12.5 NXT');
  for (const shown of ['12.5 NXT practice', ana.address, 'Practice Nxt', /Balance afterwards986\.5/])
    await expect(ben.dialog).toContainText(shown);
  await press(ben.dialog, 'Confirm');
  await expect.poll(async () => (await ana.call('requests.list', {})).requests[0].state).toBe('done');
  await showWallet(ana);
  await expect(ana.page.getByRole('group', { name: 'Balance' })).toContainText('1012.5 NXT');
  await expect(ana.page.getByRole('list', { name: 'History' })).toContainText('+12.5 NXT');
  await ana.check('nxt-wallet');
});

test('a conversation is encrypted, and one message of it is disclosed', async ({ launchFunded }) => {
  const [ana, ben] = await Promise.all(['Ana', 'Ben'].map(launchFunded));
  async function write(app: App, words: string) {
    await app.page.getByRole('textbox', { name: 'Message' }).fill(words);
    await press(app.page, 'Review and send');
    for (const shown of [words, 'Only you and the recipient', 'At least 14 days', '1 NXT'])
      await expect(app.dialog).toContainText(shown);
    if (app === ana) await app.check('nxt-message-confirm');
    await press(app.dialog, 'Confirm');
  }
  await ana.goTo('Inbox');
  await ana.choose('New conversation', 'Message on Practice Nxt');
  await ana.dialog.getByLabel('Their address').fill(ben.address);
  await press(ana.dialog, 'Open conversation');
  await write(ana, 'The <b>map</b> is ready.');
  await ben.goTo('Inbox');
  await ben.page.getByRole('button', { name: ana.address }).click();
  await expect(ben.page.getByRole('article')).toContainText(/The <b>map<\/b> is ready\..*Encrypted/);
  await write(ben, 'شكرا جزيلا');
  await expect(ana.page.getByRole('article')).toContainText([/Sent/, /شكرا جزيلا/]);
  await ana.check('nxt-conversation');

  await ana.choose('Message actions', 'Disclose this message');
  const shown = await ana.dialog.innerText();
  await press(ana.dialog, 'Close');
  await ben.choose('New conversation', 'Read a disclosed message');
  await ben.dialog.getByLabel('Transaction').fill(/\b\d{10,20}\b/.exec(shown)![0]);
  await ben.dialog.getByLabel('Shared key').fill(/[0-9a-f]{64}/.exec(shown)![0]);
  await press(ben.dialog, 'Read');
  await expect(ben.page.getByRole('article')).toContainText([
    new RegExp(`is ready.*Signed by ${ana.address}`),
  ]);
});

test('a message to an address that nobody uses is warned of', async ({ launchFunded }) => {
  const ana = await launchFunded('Ana');
  await ana.goTo('Inbox');
  await ana.choose('New conversation', 'Message on Practice Nxt');
  await ana.dialog.getByLabel('Their address').fill(Buffer.from(keysOf('nobody').publicKey).toString('hex'));
  await press(ana.dialog, 'Open conversation');
  await expect(ana.page.getByText('No messages yet.')).toBeVisible();
  await ana.page.getByRole('textbox', { name: 'Message' }).fill('Hello');
  await press(ana.page, 'Review and send');
  await expect(ana.dialog).toContainText('Nobody has used this address');
  await ana.check('nxt-message-unused');
  await press(ana.dialog, 'Cancel');
});

test('a file is published, unless it is too large', async ({ launchFunded, dir }) => {
  const ana = await launchFunded('Ana');
  const [large, map] = ['large.bin', 'map.bin'].map((name) => join(dir, name));
  writeFileSync(large, randomBytes(50_000));
  writeFileSync(map, randomBytes(20_000));
  await showPublishedFiles(ana);
  await expect(ana.page.getByText('Nothing is published here yet')).toBeVisible();
  await press(ana.page, 'Publish…');
  await expect(ana.dialog).toContainText('It becomes public');
  await ana.willPick(large);
  await press(ana.dialog, 'Choose a file…');
  await expect(ana.dialog.getByRole('alert')).toContainText(
    '50,000 bytes, and the network takes at most 43,008',
  );
  await ana.willPick(map);
  await press(ana.dialog, 'Choose another…');
  const labels = {
    Name: TITLE,
    Description: 'Wells and <i>gardens</i>',
    Tags: 'maps, water',
    Channel: 'North team',
  };
  for (const [label, value] of Object.entries(labels))
    await ana.dialog.getByLabel(label, { exact: true }).fill(value);
  await ana.check('catalogue-publish');
  await press(ana.dialog, 'See the fee');
  await expect(ana.dialog).toContainText('2.9 NXT');
  await press(ana.dialog, 'Confirm');
  await expect(filesOf(ana)).toContainText(TITLE);
  const { files } = await ana.call('catalogue.browse', NXT);
  expect(files).toMatchObject([{ description: labels.Description, channel: 'North team', size: 20_000 }]);
});

test('published files are searched and filtered', async ({ launchWithWallet, startPeer, dir }) => {
  const [ana, ben] = await Promise.all([startPeer('Ana'), launchWithWallet('Ben')]);
  await fund(ana, NXT);
  await showPublishedFiles(ben);
  await publishMap(ana, dir);
  const row = filesOf(ben);
  const search = ben.page.getByRole('searchbox', { name: 'Search names' });
  await expect(row).toContainText('Verified');
  await ben.check('catalogue-list');
  await search.fill('roads');
  await expect(ben.page.getByText('No file matches')).toBeVisible();
  await press(ben.page, 'Filter');
  await ben.dialog.getByLabel('Channel').fill('W'.repeat(100));
  await press(ben.dialog, 'Show files');
  await ben.check('catalogue-long-filter');
  await press(ben.page, /^Channel: /);
  await search.fill('garden');
  await press(ben.page, 'Filter');
  await ben.dialog.getByLabel('Publisher').fill(await addressOf(ana, NXT));
  await ben.check('catalogue-filter');
  await press(ben.dialog, 'Show files');
  await press(row, TITLE);
  await expect(ben.dialog).toContainText('Wells and <i>gardens</i>');
  await ben.check('catalogue-file');
});

test('somebody else’s published file is kept longer, and downloaded', async ({
  launchFunded,
  startPeer,
  dir,
}) => {
  const [ana, ben] = await Promise.all([startPeer('Ana'), launchFunded('Ben')]);
  await fund(ana, NXT);
  const map = await publishMap(ana, dir);
  await showPublishedFiles(ben);
  await press(filesOf(ben), TITLE);
  const expiry = ben.dialog.getByText(/^Until /).first();
  const keptUntil = async () =>
    Date.parse((await expiry.innerText()).replace('Until', '').replace(/\s/g, ' '));
  const before = await keptUntil();
  await press(ben.dialog, 'Keep longer…');
  await press(ben.dialog, 'Confirm');
  await expect.poll(async () => Math.round(((await keptUntil()) - before) / 86_400_000)).toBe(14);
  await press(ben.dialog, 'Download');
  await press(ben.page, 'Open Library');
  await expect(ben.page.getByRole('main')).toContainText('map.bin');
  const [{ path }] = (await ben.call('library.files', {})).files;
  expect(readFileSync(path)).toEqual(map);
});

test('coins are sent', async ({ launchFunded }) => {
  const ana = await launchFunded('Ana');
  const { address } = await ana.call('wallet.addressOfSecret', {
    ...NXT,
    secret: 'somebody else’s passphrase',
  });
  await showWallet(ana);
  await press(ana.page, 'Send');
  await ana.dialog.getByLabel('To', { exact: true }).fill(address);
  await ana.dialog.getByLabel('Amount').fill('2');
  await press(ana.dialog, 'Review');
  await press(ana.dialog, 'Confirm');
  await expect(ana.page.getByRole('list', { name: 'History' }).getByRole('listitem').first()).toContainText(
    /Settled.*−2 NXT/,
  );
});

test('the passphrase that is shown opens the account, and is imported as typed', async ({ launchFunded }) => {
  const ana = await launchFunded('Ana');
  await showWallet(ana);
  await ana.choose('Account actions', 'Show the passphrase');
  await ana.dialog.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await press(ana.dialog, 'Show');
  const secret = await ana.dialog.getByText(/^[0-9a-f]{64}$/).innerText();
  expect(await ana.call('wallet.addressOfSecret', { networkId, secret })).toEqual({ address: ana.address });
  await press(ana.dialog, 'Done');
  await ana.choose('Account actions', 'Import from another wallet');
  await ana.dialog.getByLabel('Passphrase', { exact: true }).fill(`${secret} `);
  await press(ana.dialog, 'Import');
  await expect(ana.dialog).toContainText('It was taken exactly as typed');
});
