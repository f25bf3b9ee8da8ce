import { randomUUID } from 'node:crypto';
import type { Hex } from 'viem';
import { expect } from 'vitest';
import { createLinkService, type startLinkRelay } from '../link-service';
import { arrivalOf, linkState, linkWallets, payRequest, waitForRequest } from '../links';
import { meet } from '../peers';
import type { Served } from '../served';
import { confirm, ETH, NXT, poseAsChain, REVERTS, waitForText, type Anvil } from './fill-wallet';

export interface LinkedPair {
  ana: Served;
  ben: Served;
  /** Ana's id for the link. */
  linkId: string;
}

/** Ana asks Ben. Returns the request's id on each side. */
export async function ask({ ana, ben, linkId }: LinkedPair, memo: string, terms = {}) {
  const { id } = await ana.call('requests.askPayment', { linkId, ...ETH, amount: '1000', memo, ...terms });
  return { ours: id, theirs: await arrivalOf(ben, memo) };
}

export async function writeOnLink({ call }: Served, linkId: string, text: string) {
  const { conversationId } = await call('links.get', { linkId });
  await call('inbox.send', { conversationId: conversationId!, text });
}

/** Requests of every kind, in each state that two Satchels reach while blocks are made. */
export async function fillRequests(pair: LinkedPair, anvil: Anvil) {
  const { ana, ben, linkId } = pair;
  async function expectState({ ours, theirs }, state) {
    await waitForRequest(ana, ours, { state });
    await waitForRequest(ben, theirs, { state });
  }
  const expiring = await ask(pair, 'expired', { expiresInSeconds: 3 });
  const [work] = await ana.call('library.works');
  for (const paid of [await ask(pair, 'paid', { work }), await ask(pair, 'paid on Nxt', NXT)]) {
    await payRequest(ben, paid.theirs);
    await expectState(paid, 'done');
  }
  const rejected = await ask(pair, 'rejected');
  await ben.call('requests.reject', { requestId: rejected.theirs });
  await expectState(rejected, 'refused');
  const withdrawn = await ask(pair, 'withdrawn');
  await ana.call('requests.withdraw', { requestId: withdrawn.ours });
  await expectState(withdrawn, 'withdrawn');
  await ask(pair, 'waiting');

  const till = await ana.call('wallet.addAccount', { ...ETH, label: 'Till' });
  const failed = await ask(pair, 'failed', { accountId: till.id });
  const draft = await ben.call('requests.draft', { requestId: failed.theirs });
  await anvil.setCode({ address: till.address as Hex, bytecode: REVERTS });
  await confirm(ben, draft);
  await expectState(failed, 'failed');

  const terms = { linkId, ...ETH, amount: '0', to: till.address, data: '0x12345678', memo: 'forbidden call' };
  await waitForRequest(ana, (await ana.call('requests.askCall', terms)).id, { state: 'refused' });
  const account = await ana.call('requests.askAccount', { linkId, ...ETH });
  await ben.call('requests.shareAccount', { requestId: (await ben.waitForAlert('account-request')).subject });
  await waitForRequest(ana, account.id, { state: 'done' });
  await expectState(expiring, 'expired');

  await ana.call('links.rename', { linkId, name: 'Ben, who pays' });
  await ana.call('links.allow', { linkId, calls: true });
  await ana.call('links.setRoute', { linkId, carrierId: 'obyte', on: true });
  await writeOnLink(ana, linkId, 'Thank you, شكرا');
  await waitForText(ben, 'Thank');
}

/** Stops the making of blocks, and leaves one payment cancelled and one pending. */
export async function fillPendingRequests(pair: LinkedPair, anvil: Anvil) {
  const { ana, ben } = pair;
  await anvil.setAutomine(false);
  await anvil.setIntervalMining({ interval: 0 });
  const cancelled = await ask(pair, 'cancelled');
  const { id: paymentId } = await payRequest(ben, cancelled.theirs);
  await confirm(ben, await ben.call('payments.draftReplacement', { paymentId, how: 'cancel' }));
  await anvil.mine({ blocks: 1 });
  await waitForRequest(ana, cancelled.ours, { state: 'refused' });

  const pending = await ask(pair, 'pending');
  const { transactionId } = await payRequest(ben, pending.theirs);
  await waitForRequest(ana, pending.ours, { state: 'pending', transactionId });
}

/** A link that Ben ended with a device that he then blocked, and an invitation that nobody has taken. */
export async function fillOtherLinks(ben: Served, cleo: Served) {
  const { linkOfA: linkId, linkOfB } = await linkWallets(ben, cleo);
  const { idOfB: deviceId } = await meet(ben, cleo);
  await ben.call('links.unlink', { linkId });
  await expect.poll(() => linkState(cleo, linkOfB)).toBe('ended');
  await ben.call('peers.update', { deviceId, blocked: true });
  await ben.call('links.invite', {});
}

/** A link with a wallet that is no Satchel, which asks for an unknown coin and answers with a bad address. */
export async function fillServiceLink(
  app: Served,
  relay: Awaited<ReturnType<typeof startLinkRelay>>,
  anvil: Anvil,
) {
  await app.call('links.setRelay', { url: relay.url });
  const service = createLinkService(relay);
  const id = randomUUID();
  const { id: linkId } = await app.call('links.join', { url: service.pairingUrl(id) });
  await app.call('links.answer', { linkId, accept: true });
  const { sender: key, identifier } = await service.waitFor({ type: 'LINK' });
  const acceptance = { public_key: service.publicKey, id: Buffer.from(id).toString('hex') };
  service.say(key, { type: 'LINK', message: { ...acceptance, status: 'ACCEPTED' } }, { identifier });
  const request = { scope: 'DOGE', network: 'mainnet', address: 'nobody', amount: '1', memo: 'unknown coin' };
  service.say(key, { type: 'PAYMENT_REQUEST', message: request });
  await arrivalOf(app, 'unknown coin');

  const networkId = 'ethereum';
  await app.call('networks.setEndpoints', { networkId, endpoints: [(await poseAsChain(anvil, 1)).url] });
  await app.call('networks.turn', { networkId, on: true });
  const asked = await app.call('requests.askAccount', { linkId, networkId });
  const header = { identifier: (await service.waitFor({ type: 'ACCOUNT_REQUEST' })).identifier };
  const answer = { scope: 'ETH', status: 'ACCEPTED', address: 'nowhere' } as const;
  service.say(key, { type: 'ACCOUNT_RESPONSE', message: answer }, header);
  await waitForRequest(app, asked.id, { state: 'disputed' });
  await app.call('networks.turn', { networkId, on: false });
}
