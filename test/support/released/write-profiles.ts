import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { tempDir } from '../core';
import { practiceAnvil } from '../ethereum';
import { startLinkRelay } from '../link-service';
import { linkWallets } from '../links';
import { startHub } from '../obyte/hub';
import { JUDE } from '../translations';
import { serve, type Served } from '../served';
import { PASSWORD, writeWallet } from '../wallet';
import * as links from './fill-links';
import * as sharing from './fill-sharing';
import * as wallet from './fill-wallet';

const { ETH, NXT, OBYTE } = wallet;

/** Leaves a message, a request and an Nxt message that wait for Cleo to unlock. */
async function writeToLockedWallet(ana: Served, cleo: Served) {
  const { linkOfA: linkId } = await linkWallets(ana, cleo);
  await cleo.call('wallet.faucet', NXT);
  const { address } = await wallet.firstAccount(cleo, NXT);
  await wallet.settle(cleo, await cleo.call('payments.draft', { ...NXT, to: address, amount: '1' }));
  await cleo.call('vault.lock');
  await links.writeOnLink(ana, linkId, 'Held by the link');
  await ana.call('requests.askPayment', { linkId, ...ETH, amount: '5', memo: 'held' });
  await expect.poll(() => ana.call('links.get', { linkId })).toMatchObject({ undelivered: 0 });
  await wallet.writeOnNxt(ana, address, { text: 'Held from Nxt' });
  await cleo.call('wallet.refresh', NXT);
}

/**
 * Has the build of `command` write three profiles, and stops them. Ana sends and asks, Ben receives and pays, and
 * Cleo's wallet is locked. A fourth process of that build runs the practice networks, on which nothing happens until
 * `moveOn`.
 */
export async function writeProfiles(command: string) {
  const dir = tempDir();
  const practiceDir = join(dir, 'practice');
  const [hub, relay] = [await startHub(), await startLinkRelay()];
  onTestFinished(hub.close);
  onTestFinished(relay.close);

  async function begin(name: string) {
    await writeWallet(join(dir, name));
    const app = await serve(join(dir, name), { practiceDir, command });
    await app.call('peers.configure', { name, folder: tempDir() });
    return app;
  }
  const chains = await serve(join(dir, 'chains'), { practiceDir, command });
  for (const network of [ETH, NXT]) await chains.call('networks.check', network);
  const anvil = await practiceAnvil(practiceDir);
  const [ana, ben, cleo] = await Promise.all(['Ana', 'Ben', 'Cleo'].map(begin));

  async function share() {
    await sharing.fillSettings(ben);
    await sharing.fillDevices(ana, ben);
    await sharing.fillTransfers(ana, ben);
    await sharing.fillLibrary(ana, ben);
  }
  const [chat] = await Promise.all([
    wallet.fillObyte(ana, ben, hub),
    wallet.fillEthereum(ana, ben, anvil),
    wallet.fillNxt(ana, ben),
    share(),
  ]);
  await wallet.fillStamps(ben);
  const pair = { ana, ben, linkId: (await linkWallets(ana, ben)).linkOfA };
  await links.fillRequests(pair, anvil);
  await links.fillOtherLinks(ben, cleo);
  await links.fillServiceLink(ben, relay, anvil);
  await writeToLockedWallet(ana, cleo);
  await cleo.stop();

  await links.fillPendingRequests(pair, anvil);
  const subject = { kind: 'project', id: JUDE } as const;
  await wallet.confirm(ben, await ben.call('stamps.draft', { ...OBYTE, subject }));
  const unheard = await links.ask(pair, 'withdrawn unheard');
  await ben.call('vault.backUp', { path: join(dir, 'backup'), password: PASSWORD });
  await ben.call('peers.configure', { visibility: 'verified' });
  const honest = hub.tamper;
  hub.tamper = (name, answer) => (name === 'hub/deliver' ? { error: 'busy' } : answer());
  await ben.call('inbox.send', { ...chat, text: 'Unsent on Obyte' });
  await sharing.interruptTransfer(ana, ben);
  await ana.call('requests.withdraw', { requestId: unheard.ours });
  await links.writeOnLink(ana, pair.linkId, 'Unsent on the link');
  await ana.stop();

  /** Stops the release's practice networks, and lets the hub carry messages and confirm again. */
  async function moveOn() {
    await chains.stop();
    hub.tamper = honest;
    hub.confirm();
  }
  return { ana: ana.profile, ben: ben.profile, cleo: cleo.profile, practiceDir, moveOn };
}
