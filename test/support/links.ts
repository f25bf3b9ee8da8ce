import { expect } from 'vitest';
import type { RequestView } from '../../shared/contract/requests';
import { startCore, type TestCore } from './core';
import { meet } from './peers';
import { giveWallet, PASSWORD } from './wallet';

export const linkState = async (core: TestCore, linkId: string) =>
  (await core.call('links.get', { linkId })).state;

/** Links two cores that have wallets, as two people side by side would. Returns each one's id for the link. */
export async function linkWallets(a: TestCore, b: TestCore) {
  const { idOfB } = await meet(a, b);
  const { id: linkOfA } = await a.call('links.begin', { deviceId: idOfB });
  const { subject: linkOfB } = await b.waitForAlert('link');
  await a.call('links.answer', { linkId: linkOfA, accept: true });
  await b.call('links.answer', { linkId: linkOfB, accept: true });
  await expect.poll(() => linkState(a, linkOfA)).toBe('linked');
  await expect.poll(() => linkState(b, linkOfB)).toBe('linked');
  return { linkOfA, linkOfB };
}

/** Two linked cores that share their practice networks. */
export async function startLinkedPair() {
  const asker = await startCore({ name: 'Ana' });
  const payer = await startCore({ name: 'Ben', practiceDir: asker.practiceDir });
  await Promise.all([giveWallet(asker), giveWallet(payer)]);
  const { linkOfA: askerLink, linkOfB: payerLink } = await linkWallets(asker, payer);
  return { asker, payer, askerLink, payerLink };
}

/** Starts a closed core's profile again. */
export async function reopen({ profileDir, practiceDir, name }: TestCore, { unlock = true } = {}) {
  const core = await startCore({ profileDir, practiceDir, name });
  if (unlock) await core.call('vault.unlock', { password: PASSWORD });
  return core;
}

export async function waitForRequest(core: TestCore, requestId: string, wanted: Partial<RequestView>) {
  await expect.poll(() => core.call('requests.get', { requestId })).toMatchObject(wanted);
  return core.call('requests.get', { requestId });
}

/** The id of the request with that memo, once it has arrived. */
export async function arrivalOf(core: TestCore, memo: string) {
  const find = async () =>
    (await core.call('requests.list', {})).requests.find((request) => request.memo === memo);
  await expect.poll(find).toBeDefined();
  return (await find())!.id;
}

/** Runs with the wall clock of every core in this process set forward. */
export async function withClockAhead(ms: number, run: () => Promise<unknown>) {
  const { now } = Date;
  Date.now = () => now() + ms;
  await run().finally(() => (Date.now = now));
}

export async function payRequest(core: TestCore, requestId: string) {
  const draft = await core.call('requests.draft', { requestId });
  return core.call('payments.confirm', { draftId: draft.id });
}
