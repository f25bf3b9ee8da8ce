import { expect, onTestFinished } from 'vitest';
import { startCore, type TestCore } from '../core';
import { giveWallet, PASSWORD } from '../wallet';
import { startHub, type StandInHub } from './hub';
import { joinHub } from './join-hub';

export const OBYTE = { networkId: 'obyte' };
export const STRANGER = 'XGB4CKCD6RKEJBJRO4HNKJLUMVCGMWVM';

export async function testHub(options?: Parameters<typeof startHub>[0]) {
  const hub = await startHub(options);
  onTestFinished(hub.close);
  return hub;
}

function drive(core: TestCore, account) {
  const { call } = core;
  return {
    ...core,
    account,
    address: account.address,
    async balance(assetId = 'coin') {
      const accounts = await call('wallet.refresh', OBYTE);
      return Number(accounts[0].balances.find(({ asset }) => asset.id === assetId)?.amount);
    },
    async history() {
      await call('wallet.refresh', OBYTE);
      return (await call('wallet.history', { accountId: account.id })).items;
    },
    draft: (amount: number | 'all', more = {}) =>
      call('payments.draft', { ...OBYTE, to: STRANGER, amount: String(amount), ...more }),
    confirm: ({ id }) => call('payments.confirm', { draftId: id }),
    expectState: ({ id }, state: string) =>
      expect.poll(async () => (await call('payments.get', { paymentId: id })).state).toBe(state),
    async restart() {
      await core.close();
      const again = await startCore({ profileDir: core.profileDir });
      await again.call('vault.unlock', { password: PASSWORD });
      return drive(again, account);
    },
  };
}

/** A running profile with a wallet on that hub, holding `funds` final bytes. */
export async function profileOn(hub: StandInHub, { funds = 0, name = undefined } = {}) {
  const core = await startCore({ name });
  // Profiles meet only through the hub.
  await core.call('peers.configure', { visibility: 'off' });
  const { words } = await giveWallet(core);
  const profile = drive(core, await joinHub(core.call, hub));
  if (funds > 0) {
    hub.pay(profile.address, funds);
    hub.confirm();
    await expect.poll(() => profile.balance()).toBe(funds);
  }
  return { ...profile, words };
}
