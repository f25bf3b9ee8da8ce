import { expect, type App, type Peer } from './fixtures';

// These set a test's scene through the contract. What is under test goes through the page.

export const ETH = { networkId: 'practice-eth' };
export const NXT = { networkId: 'practice-nxt' };

type Network = { networkId: string };

/** Polls more often than Playwright does by itself, which would add up to a second to each wait. */
export const until = <Value>(read: () => Promise<Value>) => expect.poll(read, { intervals: [25] });

export const addressOf = async ({ call }: Peer, network: Network) =>
  (await call('wallet.accounts', network))[0].address;

export const balanceOf = async ({ call }: Peer, network: Network) =>
  BigInt((await call('wallet.refresh', network))[0].balances[0].amount!);

export async function fund(peer: Peer, network: Network) {
  await peer.call('wallet.faucet', network);
  await until(() => balanceOf(peer, network)).toBeGreaterThan(0n);
}

/** Confirms a draft, and gives its payment once that has settled. */
export async function settle({ call }: Peer, draft: { id: string }) {
  const { id: paymentId } = await call('payments.confirm', { draftId: draft.id });
  await until(() => call('payments.get', { paymentId })).toMatchObject({ state: 'settled' });
  return call('payments.get', { paymentId });
}

export async function payOnEthereum(peer: Peer, to: string, amount: bigint, assetId?: string) {
  return settle(peer, await peer.call('payments.draft', { ...ETH, to, amount: String(amount), assetId }));
}

/** Gives the device as which `one` knows `other`. */
export async function connect(one: Peer, other: Peer) {
  for (const { call } of [one, other])
    await until(async () => (await call('peers.self')).port).not.toBeNull();
  return one.call('peers.add', { address: `127.0.0.1:${(await other.call('peers.self')).port}` });
}

/** Links two wallets that have no link yet, and gives the first one's id for it. */
export async function link(one: Peer, other: Peer) {
  const { id: linkId } = await one.call('links.begin', { deviceId: (await connect(one, other)).id });
  await one.call('links.answer', { linkId, accept: true });
  await until(() => other.call('links.list')).toMatchObject([{ state: 'asking' }]);
  await other.call('links.answer', { linkId: (await other.call('links.list'))[0].id, accept: true });
  for (const { call } of [one, other])
    await until(() => call('links.list')).toMatchObject([{ state: 'linked' }]);
  return linkId;
}

/** Writes to the only linked wallet. */
export async function writeToLink({ call }: Peer, text: string) {
  const [{ conversationId }] = await call('links.list');
  await call('inbox.send', { conversationId: conversationId!, text });
}

/** Goes to the page of the only link. */
export async function showLink({ page, goTo }: App) {
  await goTo('Links');
  await page.getByRole('list', { name: 'Linked wallets' }).getByRole('button').first().click();
}

/** The id of the request with that memo, once it has arrived. */
export async function arrivalOf({ call }: Peer, memo: string) {
  const find = async () =>
    (await call('requests.list', {})).requests.find((request) => request.memo === memo);
  await until(find).toBeDefined();
  return (await find())!.id;
}

export async function waitForAlert({ call }: Peer, kind: string) {
  const find = async () => (await call('alerts.list')).find((alert) => alert.kind === kind);
  await until(find).toBeDefined();
  return (await find())!;
}
