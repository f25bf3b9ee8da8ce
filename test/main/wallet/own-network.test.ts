import { join } from 'node:path';
import { parseEther } from 'viem';
import { expect, onTestFinished, test } from 'vitest';
import { startAnvil } from '../../../main/chains/practice/anvil';
import { startCore, tempDir } from '../../support/core';
import { anvilClient } from '../../support/ethereum';
import { giveWallet, PASSWORD } from '../../support/wallet';
import { ether, someAddress } from '../payments/payer';

test.each([31337, 4242])(
  'a node of the user’s own on chain %i is checked, paid on, and kept',
  async (chainId) => {
    const anvil = await startAnvil({ dir: tempDir(), chainId });
    onTestFinished(anvil.close);
    const chain = anvilClient(anvil.url);
    const core = await startCore();
    const { call } = core;
    await giveWallet(core);
    const to = someAddress();
    const link = `ethereum:${to}@${chainId}?value=1e18`;
    const own = { name: 'Workshop', endpoint: anvil.url, chainId, symbol: 'WRK', depth: 1 };

    const listed = await call('networks.list');
    for (const [change, code] of [
      [{ chainId: 5 }, 'wrong-network'],
      [{ chainId: 1, kind: 'test' }, 'network-exists'],
      [{ name: 'sepolia' }, 'name-taken'],
      [{ endpoint: 'file:///x' }, 'bad-endpoint'],
    ] as const)
      await expect(call('networks.add', { ...own, ...change })).rejects.toMatchObject({ code });
    expect(await call('networks.list')).toEqual(listed);

    expect(await call('networks.add', own)).toMatchObject({
      on: true,
      kind: 'main',
      coin: { symbol: 'WRK' },
    });
    const { id: networkId } = await call('networks.add', { ...own, kind: 'test' });
    const added = (await call('networks.list')).slice(listed.length);
    expect(added).toMatchObject([{ id: `evm-${chainId}`, kind: 'test' }]);
    const [account] = await call('wallet.accounts', { networkId });
    await chain.setBalance({ address: account.address, value: parseEther('2') });
    expect(await call('wallet.readLink', { link, networkId })).toMatchObject({ networkId });
    const { id } = await call('payments.draft', { networkId, to, amount: ether('1'), link });
    await call('payments.confirm', { draftId: id });
    await expect.poll(() => call('payments.get', { paymentId: id })).toMatchObject({ state: 'settled' });
    expect(await chain.getBalance({ address: to })).toBe(parseEther('1'));

    const path = join(tempDir(), 'backup');
    await call('vault.backUp', { path, password: PASSWORD });
    await core.close();
    const restored = await startCore();
    await restored.call('vault.restoreBackup', { path, password: PASSWORD });
    for (const again of [restored, await startCore({ profileDir: core.profileDir })])
      expect(await again.call('networks.list')).toContainEqual(added[0]);
  },
);
