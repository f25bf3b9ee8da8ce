import { join } from 'node:path';
import type { Hex } from 'viem';
import { expect } from 'vitest';
import { startCore, tempDir } from '../../support/core';
import { practiceAnvil } from '../../support/ethereum';
import { arrivalOf, linkWallets } from '../../support/links';
import { meet } from '../../support/peers';
import { serve, type Served, type ServeOptions } from '../../support/served';
import { PASSWORD, writeWallet } from '../../support/wallet';

export const networkId = 'practice-eth';
export const AMOUNT = 1000n;
export const DAY = 86_400;
export const IN_2010 = (Date.UTC(2010, 0) - Date.now()) / 1000;

type Options = Omit<ServeOptions, 'practiceDir'>;

/** Ana, who asks, and Ben, who pays: two linked processes, and a chain that outlives them. */
export async function startTwo(builds: { ana?: Options; ben?: Options } = {}) {
  const { practiceDir, call } = await startCore({ start: false });
  await call('networks.check', { networkId });
  const anvil = await practiceAnvil(practiceDir);
  const dir = tempDir();
  let count = 0;
  const newPath = () => join(dir, String(count++));
  const open = (profile: string, options?: Options) => serve(profile, { practiceDir, ...options });

  async function begin(name: string, options?: Options) {
    const profile = newPath();
    await writeWallet(profile);
    const app = await open(profile, options);
    await app.call('peers.configure', { name });
    return app;
  }

  const [ana, ben] = await Promise.all([begin('Ana', builds.ana), begin('Ben', builds.ben)]);
  const { linkOfA: linkId, linkOfB: payerLink } = await linkWallets(ana, ben);
  await ben.call('wallet.faucet', { networkId });
  const [account] = await ana.call('wallet.accounts', { networkId });

  return {
    ana,
    ben,
    linkId,
    payerLink,
    anvil,
    account,
    reopen: ({ profile }: Served, options?: Options) => open(profile, options),
    received: async () => (await anvil.getBalance({ address: account.address as Hex })) / AMOUNT,

    /** Returns the request's id on each side. */
    async ask(asker: Served, payer: Served | undefined, memo: string, terms = {}) {
      const { id } = await asker.call('requests.askPayment', {
        linkId,
        networkId,
        amount: String(AMOUNT),
        memo,
        ...terms,
      });
      return { ours: id, theirs: payer ? await arrivalOf(payer, memo) : '' };
    },

    async backUp(app: Served) {
      const path = newPath();
      await app.call('vault.backUp', { path, password: PASSWORD });
      return path;
    },

    /** On a computer that the other side has never seen. */
    async restore(path: string, options?: Options) {
      const app = await open(newPath(), options);
      await app.call('vault.restoreBackup', { path, password: PASSWORD });
      return app;
    },
  };
}

/** The codes of the notes that need a tick, in the draft that would pay a request. */
export async function dangersOf(payer: Served, requestId: string) {
  const { notes } = await payer.call('requests.draft', { requestId });
  return notes.filter(({ level }) => level === 'danger').map(({ code }) => code);
}

/** Resolves once `one` knows the link to be near, which takes the two wallets having found each other. */
export async function bringTogether(one: Served, other: Served) {
  const { idOfB } = await meet(one, other);
  await expect
    .poll(() => one.call('links.list'))
    .toMatchObject([{ near: true, deviceIds: expect.arrayContaining([idOfB]) }]);
}

export const statesOf = async (app: Pick<Served, 'call'>) =>
  Object.fromEntries((await app.call('requests.list', {})).requests.map(({ memo, state }) => [memo, state]));
