import { startHub, type StandInHub } from '../support/obyte/hub';
import { joinHub } from '../support/obyte/join-hub';
import { PASSWORD } from '../support/wallet';
import { balanceOf, until } from './arrange';
import { test as base, expect, press, type App, type Peer } from './fixtures';
const AGENT = 'XGB4CKCD6RKEJBJRO4HNKJLUMVCGMWVM';
const OBYTE = { networkId: 'obyte' };
const FUNDS = 2_000_000_000;

const test = base.extend<{ hub: StandInHub }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  hub: async ({}, use) => {
    const hub = await startHub();
    await use(hub);
    await hub.close();
  },
});

/** Joins the hub with 2 GBYTE, unseen by devices nearby, so that profiles meet only through the hub. */
async function join<Joiner extends Peer>(hub: StandInHub, starting: Promise<Joiner>) {
  const peer = await starting;
  await peer.call('peers.configure', { visibility: 'off' });
  const { address } = await joinHub(peer.call, hub);
  hub.pay(address, FUNDS);
  hub.confirm();
  await until(() => balanceOf(peer, OBYTE)).toBe(BigInt(FUNDS));
  return { ...peer, address };
}

const codeOf = async ({ call }: Peer) =>
  (await call('inbox.act', { on: { sourceId: 'obyte' }, actionId: 'obyte/my-code' })).facts[0].value;

/** Pairs Olu with Obed, and gives the code that it took. */
async function pair(olu: Peer, obed: Peer) {
  const code = await codeOf(olu);
  await obed.call('inbox.act', { on: { sourceId: 'obyte' }, actionId: 'obyte/enter-code', values: { code } });
  await until(async () => (await obed.call('inbox.conversations', {})).conversations).toMatchObject([
    { title: 'Olu' },
  ]);
  return code;
}
async function confirm({ page, dialog }: App) {
  await press(dialog, 'Confirm');
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

async function showPosts({ main, goTo }: App) {
  await goTo('Ledger');
  await main.getByLabel('Network').selectOption('obyte');
  await main.getByRole('tab', { name: 'Posts' }).click();
}

async function fillIn({ main, dialog }: App, parts: [string, Record<string, string>][]) {
  await press(main, 'New post');
  for (const [index, [kind, values]] of parts.entries()) {
    if (index > 0) await press(dialog, 'Add another part');
    const part = dialog.getByRole('group', { name: `Part ${index + 1}` });
    await part.getByLabel('Kind').selectOption(kind);
    for (const [label, value] of Object.entries(values))
      await part.getByLabel(label, { exact: true }).fill(value);
  }
}

const ownPosts = ({ main }: App) => main.getByRole('list', { name: 'Your posts' }).getByRole('listitem');
const lastPosted = (hub: StandInHub) =>
  hub.posted
    .at(-1)
    .messages.map(({ app }) => app)
    .join();

test('the witnesses are trusted by choice, and then coins arrive and a payment link is paid', async ({
  hub,
  launchWithWallet,
}) => {
  const ana = await launchWithWallet('Olu');
  const { main, dialog } = ana;
  await ana.call('networks.setEndpoints', { ...OBYTE, endpoints: [hub.url] });
  await ana.goTo('Wallet');
  await main.getByLabel('Network').selectOption('obyte');
  await press(main, 'Turn on Obyte');
  await ana.openAlert('Obyte names different witnesses');
  await expect(dialog).toContainText(hub.dag.witnesses[0]);
  await ana.check('obyte-witnesses');
  await press(dialog, 'Trust the new list');

  const [{ address }] = await ana.call('wallet.accounts', OBYTE);
  hub.pay(address, FUNDS);
  hub.pay(address, 1250, hub.defineAsset('DEMO', 2));
  hub.confirm();
  await expect(main.getByRole('group', { name: 'Balance' })).toHaveText(/2 GBYTE.*12\.5 DEMO/);
  await ana.call('app.open', { target: `obyte:${AGENT}?amount=500000000` });
  await ana.openAlert('Obyte');
  await dialog.getByRole('button', { name: /Obyte/ }).click();
  await press(dialog, 'Review');
  await expect(dialog).toContainText('0.5 GBYTE');
  await confirm(ana);
  expect(hub.balanceOf(AGENT)).toBe(500_000_000);
});

test('one post holds parts of many kinds, and its attestation can be looked up', async ({
  hub,
  launchWithWallet,
}) => {
  const ana = await join(hub, launchWithWallet('Olu'));
  const { main, dialog } = ana;
  await showPosts(ana);
  await expect(main.getByText('Nothing posted yet')).toBeVisible();
  await fillIn(ana, [
    ['text', { 'Your text': '<b>إنجيل مرقس</b> is ready' }],
    ['data_feed', { 'Name 1': 'rate', 'Value 1': '1.25' }],
    ['profile', { 'Name 1': 'nickname', 'Value 1': 'Ana' }],
    ['poll', { Question: 'Which book next?', Choices: 'Luke\nActs' }],
    ['attestation', { 'About the address': AGENT, 'Name 1': 'role', 'Value 1': 'checker' }],
    ['attestation', { 'About the address': AGENT, 'Name 1': 'nickname', 'Value 1': 'Benjamin' }],
  ]);
  await dialog.getByLabel('Keep the fields private').last().check();
  await press(dialog, 'Review');
  await expect(dialog).toContainText('Kept private');
  await ana.check('obyte-post-confirm');
  await confirm(ana);
  hub.confirm();
  expect(lastPosted(hub)).toBe('text,data_feed,profile,poll,attestation,attestation,payment');
  await main.getByRole('textbox', { name: 'Address' }).fill(AGENT);
  await press(main, 'Look up');
  await expect(main.getByRole('list', { name: 'Attestations' })).toContainText('role: checker');
  await expect(ownPosts(ana)).toHaveCount(6);
  await ana.check('obyte-posts');
});

test('a vote goes with data and a payment, once the data can be carried', async ({
  hub,
  launchWithWallet,
}) => {
  const ana = await join(hub, launchWithWallet('Olu'));
  const { dialog } = ana;
  const poll = { kind: 'poll', question: 'Which book next?', choices: ['Luke', 'Acts'] } as const;
  const draft = await ana.call('posts.draft', { ...OBYTE, posts: [poll] });
  const { transactionId } = await ana.call('payments.confirm', { draftId: draft.id });
  hub.confirm();
  await showPosts(ana);
  await fillIn(ana, [
    ['vote', { 'The poll’s id': transactionId }],
    ['data', { 'Data as JSON': '{"order": {}}' }],
  ]);
  await dialog.getByRole('radio', { name: 'Acts' }).check();
  await dialog.getByLabel('Send a payment with it').check();
  await dialog.getByLabel('Pay to').fill(AGENT);
  await dialog.getByLabel('Amount').fill('0,00002');
  await press(dialog, 'Review');
  await expect(dialog.getByRole('alert')).toHaveText('Obyte cannot carry an empty object.');
  await ana.check('obyte-post-form');
  await dialog.getByLabel('Data as JSON').fill('{"order": 1}');
  await expect(dialog.getByRole('alert')).toHaveCount(0);
  await press(dialog, 'Review');
  await confirm(ana);
  expect(lastPosted(hub)).toBe('vote,data,payment');
  expect(hub.balanceOf(AGENT)).toBe(20_000);
  await expect(ownPosts(ana)).toHaveCount(3);
  await ana.check('obyte-vote');
});

test('two profiles pair by a code, hand over a private profile and pay from the chat', async ({
  hub,
  launchWithWallet,
}) => {
  const [ana, ben] = await Promise.all(['Olu', 'Obed'].map((name) => join(hub, launchWithWallet(name))));
  const { page, main, dialog } = ana;
  const fields = [{ name: 'name', value: 'Benjamin' }];
  const posts = [{ kind: 'attestation', address: ben.address, fields, private: true } as const];
  const draft = await ana.call('posts.draft', { ...OBYTE, posts });
  const { id: paymentId } = await ana.call('payments.confirm', { draftId: draft.id });
  hub.confirm();
  await until(() => ana.call('payments.get', { paymentId })).toMatchObject({ state: 'settled' });
  for (const app of [ana, ben]) await app.goTo('Inbox');
  await ana.choose('New conversation', 'Show my pairing code');
  const code = await dialog.getByText(hub.name).innerText();
  await page.keyboard.press('Escape');
  await ben.choose('New conversation', 'Pair by code');
  await ben.dialog.getByLabel('Pairing code').fill(code);
  await press(ben.dialog, 'Pair');
  await ben.page
    .getByRole('textbox', { name: 'Message' })
    .fill(`Here is [a gift](obyte:${ben.address}?amount=250000000)`);
  await press(ben.page, 'Send');

  await main.getByRole('button', { name: /Obed/ }).click();
  await ana.choose('Conversation actions', 'Hand over a private profile');
  await dialog.getByRole('checkbox').check();
  await press(dialog, 'Send');
  await expect(ben.page.getByRole('article').last()).toContainText('Profile matches its attestation');
  await ana.check('obyte-chat');
  await main.getByRole('button', { name: /Pay 0\.25 GBYTE/ }).click();
  await confirm(ana);
  expect(hub.balanceOf(ben.address)).toBe(FUNDS + 250_000_000);
});

test('a used code is not taken for a pairing, and a new one sends what waited', async ({
  hub,
  launchWithWallet,
  startPeer,
}) => {
  const [ana, ben] = await Promise.all([join(hub, startPeer('Olu')), join(hub, launchWithWallet('Obed'))]);
  const code = await pair(ana, ben);
  await ben.goTo('Inbox');
  await ben.main.getByRole('button', { name: /Olu/ }).click();
  const on = { conversationId: (await ana.call('inbox.conversations', {})).conversations[0].id };
  await ana.call('inbox.act', { on, actionId: 'unpair', values: {} });
  const chat = ben.page.getByRole('main');
  await expect(chat).toContainText('You are no longer paired');
  await ana.call('vault.lock');
  await ben.choose('New conversation', 'Pair by code');
  await ben.dialog.getByLabel('Pairing code').fill(code);
  await press(ben.dialog, 'Pair');
  await ben.page.getByRole('textbox', { name: 'Message' }).fill('Are you there?');
  await press(ben.page, 'Send');
  await expect(chat).toContainText('Not paired yet');
  await ana.call('vault.unlock', { password: PASSWORD });
  await expect(chat).toContainText('Ask them for a new code');
  const question = chat.getByRole('article').filter({ hasText: 'Are you there?' });
  await expect(question).toContainText('Waiting to be sent');
  await ben.check('obyte-code-refused');

  await press(chat, 'Enter a new code');
  await ben.dialog.getByLabel('Pairing code').fill(await codeOf(ana));
  await press(ben.dialog, 'Pair');
  await expect(question).toContainText('Sent');
  await expect(chat).not.toContainText('Not paired');
});

test('a change of hub is explained', async ({ hub, launchWithWallet, startPeer }) => {
  const [ana, ben] = await Promise.all([join(hub, startPeer('Olu')), join(hub, launchWithWallet('Obed'))]);
  await pair(ana, ben);
  const other = await startHub();
  try {
    await ben.call('networks.setEndpoints', { ...OBYTE, endpoints: [other.url] });
    await ben.page.getByRole('button', { name: 'Alerts' }).click();
    await expect(ben.dialog).toContainText(`also collects messages from ${hub.name}`);
    await ben.check('obyte-chats-moved');
  } finally {
    await other.close();
  }
});

test('wallets that cannot see each other link and pay a request through a hub', async ({
  hub,
  launchWithWallet,
}) => {
  const [ana, ben] = await Promise.all(['Olu', 'Obed'].map((name) => join(hub, launchWithWallet(name))));
  const invitation = await ben.call('links.invite', { carrierIds: ['obyte'] });
  const link = await ana.call('links.join', { url: invitation.url });
  await ana.call('links.answer', { linkId: link.id, accept: true });
  const stateOfLink = async () => (await ben.call('links.get', { linkId: invitation.id })).state;
  await until(stateOfLink).toBe('asking');
  await ben.call('links.answer', { linkId: invitation.id, accept: true });

  await ben.goTo('Links');
  await press(ben.page, 'Request payment');
  await ben.dialog.getByLabel('Currency').selectOption('obyte coin');
  await ben.dialog.getByLabel('Amount').fill('0.1');
  await press(ben.dialog, 'Send request');
  await ana.openAlert(/asks for 0\.1 GBYTE/);
  await confirm(ana);
  hub.confirm();
  await expect
    .poll(async () => (await ben.call('requests.list', {})).requests)
    .toMatchObject([{ state: 'done' }]);
  expect(hub.balanceOf(ben.address)).toBe(FUNDS + 100_000_000);
  expect(await ana.call('peers.list')).toEqual([]);
});
