import { join } from 'node:path';
import { startHub } from '../support/obyte/hub';
import { joinHub } from '../support/obyte/join-hub';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test, type App } from './fixtures';

const AGENT = 'XGB4CKCD6RKEJBJRO4HNKJLUMVCGMWVM';
const OBYTE = { networkId: 'obyte' };

const press = (scope: App['dialog'] | App['page'], name: string | RegExp) =>
  scope.getByRole('button', { name, exact: true }).click();

async function choose({ page }: App, menu: string, item: string) {
  await press(page, menu);
  await page.getByRole('menuitem', { name: item }).click();
}

async function confirm({ page, dialog }: App) {
  await press(dialog, 'Confirm');
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

let hub: Awaited<ReturnType<typeof startHub>>;
test.beforeEach(async () => void (hub = await startHub()));
test.afterEach(() => hub.close());

test('two profiles that cannot see each other pay, post, chat and ask through a hub', async ({
  launch,
  dir,
}) => {
  const [ana, ben] = await Promise.all(
    ['Olu', 'Obed'].map(async (name) => {
      await writeWallet(join(dir, name, 'profile'));
      const app = await launch(name);
      await app.call('peers.configure', { name, visibility: 'off' });
      await app.call('vault.unlock', { password: PASSWORD });
      return app;
    }),
  );
  const { page, dialog } = ana;
  const main = page.getByRole('main');
  const bens = (await joinHub(ben.call, hub)).address;

  await test.step('trust the witnesses, receive and pay', async () => {
    await ana.call('networks.setEndpoints', { ...OBYTE, endpoints: [hub.url] });
    await ana.goTo('Wallet');
    await main.getByLabel('Network').selectOption('obyte');
    await press(main, 'Turn on Obyte');
    await ana.openAlert('Obyte names different witnesses');
    await expect(dialog).toContainText(hub.dag.witnesses[0]);
    await ana.check('obyte-witnesses');
    await press(dialog, 'Trust the new list');

    const [{ address }] = await ana.call('wallet.accounts', OBYTE);
    hub.pay(address, 2_000_000_000);
    hub.pay(address, 1250, hub.defineAsset('DEMO', 2));
    hub.confirm();
    await expect(main.getByRole('group', { name: 'Balance' })).toHaveText(/2 GBYTE.*12\.5 DEMO/);
    await ana.call('app.open', { target: `obyte:${bens}?amount=500000000` });
    await ana.openAlert('Obyte');
    await dialog.getByRole('button', { name: /Obyte/ }).click();
    await press(dialog, 'Review');
    await expect(dialog).toContainText('0.5 GBYTE');
    await confirm(ana);
    expect(hub.balanceOf(bens)).toBe(500_000_000);
  });

  await test.step('each kind of post', async () => {
    await ana.goTo('Ledger');
    await main.getByLabel('Network').selectOption('obyte');
    await main.getByRole('tab', { name: 'Posts' }).click();
    await expect(main.getByText('Nothing posted yet')).toBeVisible();
    async function fillIn(parts: [string, Record<string, string>][]) {
      await press(main, 'New post');
      for (const [index, [kind, values]] of parts.entries()) {
        if (index > 0) await press(dialog, 'Add another part');
        const part = dialog.getByRole('group', { name: `Part ${index + 1}` });
        await part.getByLabel('Kind').selectOption(kind);
        for (const [label, value] of Object.entries(values))
          await part.getByLabel(label, { exact: true }).fill(value);
      }
    }
    await fillIn([
      ['text', { 'Your text': '<b>إنجيل مرقس</b> is ready' }],
      ['data_feed', { 'Name 1': 'rate', 'Value 1': '1.25' }],
      ['profile', { 'Name 1': 'name', 'Value 1': 'Ana' }],
      ['poll', { Question: 'Which book next?', Choices: 'Luke\nActs' }],
      ['attestation', { 'About the address': bens, 'Name 1': 'role', 'Value 1': 'checker' }],
      ['attestation', { 'About the address': bens, 'Name 1': 'name', 'Value 1': 'Benjamin' }],
    ]);
    await dialog.getByLabel('Keep the fields private').last().check();
    await press(dialog, 'Review');
    await expect(dialog).toContainText('Kept private');
    await ana.check('obyte-post-confirm');
    await confirm(ana);
    hub.confirm();

    await fillIn([
      ['vote', { 'The poll’s id': hub.posted[1].unit }],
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
    expect(hub.posted.slice(1).map(({ messages }) => messages.map(({ app }) => app).join())).toEqual([
      'text,data_feed,profile,poll,attestation,attestation,payment',
      'vote,data,payment',
    ]);
    expect(hub.balanceOf(AGENT)).toBe(20_000);

    await main.getByRole('textbox', { name: 'Address' }).fill(bens);
    await press(main, 'Look up');
    await expect(main.getByRole('list', { name: 'Attestations' })).toContainText('role: checker');
    await expect(main.getByRole('list', { name: 'Your posts' }).getByRole('listitem')).toHaveCount(8);
    await ana.check('obyte-posts');
  });

  let code = '';
  await test.step('chat', async () => {
    for (const app of [ana, ben]) await app.goTo('Inbox');
    await choose(ana, 'New conversation', 'Show my pairing code');
    code = await dialog.getByText(hub.name).innerText();
    await page.keyboard.press('Escape');
    await choose(ben, 'New conversation', 'Pair by code');
    await ben.dialog.getByLabel('Pairing code').fill(code);
    await press(ben.dialog, 'Pair');
    await ben.page
      .getByRole('textbox', { name: 'Message' })
      .fill(`Here is [a gift](obyte:${bens}?amount=250000000)`);
    await press(ben.page, 'Send');

    await main.getByRole('button', { name: /Obed/ }).click();
    await choose(ana, 'Conversation actions', 'Hand over a private profile');
    await dialog.getByRole('checkbox').check();
    await press(dialog, 'Send');
    await expect(ben.page.getByRole('article').last()).toContainText('Profile matches its attestation');
    await ana.check('obyte-chat');
    await main.getByRole('button', { name: /Pay 0\.25 GBYTE/ }).click();
    await confirm(ana);
    expect(hub.balanceOf(bens)).toBe(750_000_000);
  });

  await test.step('a used code is not taken for a pairing, and a change of hub is explained', async () => {
    const on = { conversationId: (await ana.call('inbox.conversations', {})).conversations[0].id };
    await ana.call('inbox.act', { on, actionId: 'unpair', values: {} });
    const chat = ben.page.getByRole('main');
    await expect(chat).toContainText('You are no longer paired');
    await ana.call('vault.lock');
    await choose(ben, 'New conversation', 'Pair by code');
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

    const { facts } = await ana.call('inbox.act', { on: { sourceId: 'obyte' }, actionId: 'obyte/my-code' });
    await press(chat, 'Enter a new code');
    await ben.dialog.getByLabel('Pairing code').fill(facts[0].value);
    await press(ben.dialog, 'Pair');
    await expect(question).toContainText('Sent');
    await expect(chat).not.toContainText('Not paired');

    const other = await startHub();
    await ben.call('networks.setEndpoints', { ...OBYTE, endpoints: [other.url] });
    await ben.page.getByRole('button', { name: 'Alerts' }).click();
    await expect(ben.dialog).toContainText(`also collects messages from ${hub.name}`);
    await ben.check('obyte-chats-moved');
    await ben.page.keyboard.press('Escape');
    await ben.call('networks.setEndpoints', { ...OBYTE, endpoints: [hub.url] });
    await other.close();
  });

  await test.step('a linked wallet’s request', async () => {
    const invitation = await ben.call('links.invite', { carrierIds: ['obyte'] });
    const link = await ana.call('links.join', { url: invitation.url });
    await ana.call('links.answer', { linkId: link.id, accept: true });
    const stateOfLink = async () => (await ben.call('links.get', { linkId: invitation.id })).state;
    await expect.poll(stateOfLink).toBe('asking');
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
    expect(hub.balanceOf(bens)).toBe(850_000_000);
    expect(await ana.call('peers.list')).toEqual([]);
  });
});
