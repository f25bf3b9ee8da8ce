import { toHex, type Hex } from 'viem';
import { expect, onTestFinished } from 'vitest';
import type { PaymentState } from '../../../shared/contract/payments';
import { tempDir } from '../core';
import { startRelay, type practiceAnvil } from '../ethereum';
import type { StandInHub } from '../obyte/hub';
import { joinHub } from '../obyte/join-hub';
import { MINIMAL_ID } from '../other-apps';
import type { Served } from '../served';
import { saveIn } from '../translations';

export type Anvil = Awaited<ReturnType<typeof practiceAnvil>>;

export const ETH = { networkId: 'practice-eth' };
export const NXT = { networkId: 'practice-nxt' };
export const OBYTE = { networkId: 'obyte' };
/** Contract code that reverts whatever it is sent. */
export const REVERTS = '0x60006000fd';

const PRACTICE_TOKEN = '0x0000000000000000000000000000000000001337';
const OTHER_TOKEN = '0x0000000000000000000000000000000000002448';
const SHOP = '0x00000000000000000000000000000000000005a0';
const BROKEN_SHOP = '0x0000000000000000000000000000000000000bad';

export const firstAccount = async ({ call }: Served, network: { networkId: string }) =>
  (await call('wallet.accounts', network))[0];

export const confirm = ({ call }: Served, draft: { id: string }) =>
  call('payments.confirm', { draftId: draft.id });

const waitForPayment = ({ call }: Served, { id }: { id: string }, state: PaymentState) =>
  expect.poll(() => call('payments.get', { paymentId: id })).toMatchObject({ state });

export async function settle(app: Served, draft: { id: string }) {
  await waitForPayment(app, await confirm(app, draft), 'settled');
}

export async function waitForText({ call }: Served, query: string) {
  await expect.poll(async () => (await call('inbox.search', { query })).hits).toHaveLength(1);
}

/** A node that has anvil's blocks and another chain id. */
export async function poseAsChain(anvil: Anvil, chainId: number) {
  const node = await startRelay(anvil.transport.url!);
  node.tamper = ({ method }, forward) => (method === 'eth_chainId' ? { result: toHex(chainId) } : forward());
  onTestFinished(node.close);
  return node;
}

/** Payments that settled, reverted and were refused by the node, with accounts, tokens, contacts and a label. */
export async function fillEthereum(ana: Served, ben: Served, anvil: Anvil) {
  const { call } = ben;
  const { address: to } = await firstAccount(ana, ETH);
  await call('wallet.faucet', ETH);
  await call('wallet.saveContact', { ...ETH, address: to, name: 'Ana at the office' });
  await call('wallet.watch', { ...ETH, address: SHOP, label: 'The shop' });
  await anvil.setCode({
    address: OTHER_TOKEN,
    bytecode: (await anvil.getCode({ address: PRACTICE_TOKEN }))!,
  });
  await call('wallet.addToken', { ...ETH, assetId: OTHER_TOKEN });

  await settle(ben, await call('payments.draft', { ...ETH, to, amount: '1500', memo: 'Rent' }));
  await settle(ben, await call('payments.draft', { ...ETH, to, amount: '25', assetId: PRACTICE_TOKEN }));
  const reverting = await call('payments.draft', { ...ETH, to: BROKEN_SHOP, amount: '7' });
  await anvil.setCode({ address: BROKEN_SHOP, bytecode: REVERTS });
  await waitForPayment(ben, await confirm(ben, reverting), 'failed');

  const savings = await call('wallet.addAccount', { ...ETH, label: 'Savings' });
  await call('wallet.faucet', { ...ETH, accountId: savings.id });
  const refused = await call('payments.draft', { ...ETH, accountId: savings.id, to, amount: '9' });
  await anvil.setBalance({ address: savings.address as Hex, value: 0n });
  expect(await confirm(ben, refused)).toHaveProperty('problem');

  const [item] = (await call('wallet.history', { accountId: (await firstAccount(ben, ETH)).id })).items;
  await call('wallet.setLabel', { itemId: item.id, label: 'Ask the shop, شكرا' });

  const node = await poseAsChain(anvil, 0x4242);
  const own = await call('networks.add', { name: 'Office chain', chainId: 0x4242, endpoint: node.url });
  await call('networks.turn', { networkId: own.id, on: false });
}

export async function writeOnNxt(sender: Served, address: string, message: { text: string; path?: string }) {
  const start = { on: { sourceId: 'nxt' }, actionId: `start:${NXT.networkId}`, values: { address } };
  const { conversationId } = await sender.call('inbox.act', start);
  const { draftId } = await sender.call('inbox.send', { conversationId, ...message });
  await settle(sender, { id: draftId });
}

/** A payment, messages with a file, a published file and an imported passphrase. */
export async function fillNxt(ana: Served, ben: Served) {
  const dir = tempDir();
  for (const app of [ana, ben]) await app.call('wallet.faucet', NXT);
  const { address } = await firstAccount(ana, NXT);
  await settle(ben, await ben.call('payments.draft', { ...NXT, to: address, amount: '200000000' }));
  await writeOnNxt(ana, (await firstAccount(ben, NXT)).address, { text: 'Sealed on Nxt' });
  await writeOnNxt(ben, address, { text: '', path: saveIn(dir, 'an enclosure', 'enclosure.txt') });
  await waitForText(ben, 'Sealed');
  const source = { path: saveIn(dir, 'for everyone', 'notice.txt') };
  await settle(ben, await ben.call('catalogue.draftPublish', { ...NXT, source, name: 'Notice' }));
  await ben.call('wallet.importSecret', { ...NXT, secret: 'a passphrase that holds only play money' });
}

/** Coins that are final and coins that are not, a payment, a private attestation, a chat and an unused code. */
export async function fillObyte(ana: Served, ben: Served, hub: StandInHub) {
  const [anas, bens] = [await joinHub(ana.call, hub), await joinHub(ben.call, hub)];
  hub.pay(bens.address, 2_000_000);
  hub.pay(bens.address, 1250, hub.defineAsset('DEMO', 2));
  hub.confirm();
  await expect.poll(async () => (await ben.call('wallet.refresh', OBYTE))[0].balances).toHaveLength(2);
  const fields = [{ name: 'role', value: 'checker' }];
  const post = await confirm(
    ben,
    await ben.call('posts.draft', {
      ...OBYTE,
      posts: [{ kind: 'attestation', address: anas.address, fields, private: true }],
      payment: { to: anas.address, amount: '5000' },
    }),
  );
  hub.confirm();
  await waitForPayment(ben, post, 'settled');
  hub.pay(bens.address, 333);

  const on = { sourceId: 'obyte' };
  const { facts } = await ana.call('inbox.act', { on, actionId: 'obyte/my-code' });
  const values = { code: facts[0].value };
  const { conversationId } = await ben.call('inbox.act', { on, actionId: 'obyte/enter-code', values });
  await expect.poll(() => ben.call('inbox.conversation', { conversationId })).toMatchObject({ title: 'Ana' });
  await ben.call('inbox.send', {
    conversationId,
    text: `Chatting, [a gift](obyte:${bens.address}?amount=9)`,
  });
  await waitForText(ana, 'Chatting');
  await ben.call('inbox.act', { on, actionId: 'obyte/my-code' });
  return { conversationId };
}

/** Stamps the project that Ana sent, and the first of Ben's files. */
export async function fillStamps(ben: Served) {
  const [file] = (await ben.call('library.files', {})).files;
  for (const subject of [
    { kind: 'project', id: MINIMAL_ID },
    { kind: 'file', id: file.path },
  ] as const) {
    await settle(ben, await ben.call('stamps.draft', { ...NXT, subject }));
    await expect.poll(() => ben.call('stamps.check', { subject })).toMatchObject([{ state: 'unchanged' }]);
  }
}
