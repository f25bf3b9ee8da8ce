import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { erc20Abi, parseEther } from 'viem';
import { expect, test } from 'vitest';
import { reachProfile } from '../../../../app/host/reach-profile';
import { PRACTICE_TOKEN } from '../../../../main/chains/ethereum/chains';
import { isRunning } from '../../../../main/chains/practice/is-running';
import { createClient } from '../../../../shared/contract/client';
import { runCli, startCli } from '../../../support/commands';
import { startCore, tempDir } from '../../../support/core';
import { practiceAnvil } from '../../../support/ethereum';
import { giveWallet, PASSWORD, writeWallet } from '../../../support/wallet';

const networkId = 'practice-eth';
const anvilPid = (practiceDir: string) =>
  Number(readFileSync(join(practiceDir, networkId, 'anvil.pid'), 'utf8'));

test('two profiles share one chain, which outlives the profile that ran it', async () => {
  const ana = await startCore();
  const ben = await startCore({ practiceDir: ana.practiceDir });
  await Promise.all([giveWallet(ana), giveWallet(ben)]);
  await ana.call('networks.check', { networkId });
  await Promise.all([ana, ben].map((core) => core.call('wallet.faucet', { networkId })));
  const [account] = await ben.call('wallet.accounts', { networkId });
  const to = account.address as `0x${string}`;

  const draft = await ana.call('payments.draft', {
    networkId,
    to,
    assetId: PRACTICE_TOKEN,
    amount: String(parseEther('25')),
  });
  const { id } = await ana.call('payments.confirm', { draftId: draft.id });
  await expect.poll(async () => (await ana.call('payments.get', { paymentId: id })).state).toBe('settled');

  const first = anvilPid(ana.practiceDir);
  await ana.close();
  await expect
    .poll(() =>
      ben
        .call('wallet.refresh', { networkId })
        .then(([{ balances }]) => balances.map(({ amount }) => amount)),
    )
    .toEqual([String(parseEther('10')), String(parseEther('1025'))]);
  expect(isRunning(first)).toBe(false);
  const anvil = await practiceAnvil(ben.practiceDir);
  expect(
    await anvil.readContract({
      address: PRACTICE_TOKEN,
      abi: erc20Abi,
      functionName: 'balanceOf',
      args: [to],
    }),
  ).toBe(parseEther('1025'));
  const { items } = await ben.call('wallet.history', { accountId: account.id });
  expect(
    items
      .map(({ direction, amount, asset }) => `${direction} ${BigInt(amount) / 10n ** 18n} ${asset.symbol}`)
      .sort(),
  ).toEqual(['in 10 ETH', 'in 1000 BRD', 'in 25 BRD']);

  const second = anvilPid(ben.practiceDir);
  await ben.close();
  expect(isRunning(second)).toBe(false);
});

test('nothing starts until it is used, and a killed Satchel leaves no anvil behind and loses no block', async () => {
  const profile = join(tempDir(), 'profile');
  const practiceDir = `${profile}-practice`;
  const { words } = await writeWallet(profile);
  const serving = startCli(['serve'], { profile });
  await serving.waitForLine();
  const { call } = createClient((await reachProfile(profile))!.transport);
  await call('vault.unlock', { password: PASSWORD });
  const [{ address }] = await call('wallet.accounts', { networkId });
  expect((await runCli(['address', '--network', networkId], { input: `${words}\n` })).result).toEqual({
    address,
  });
  expect(existsSync(join(practiceDir, networkId))).toBe(false);

  await call('wallet.faucet', { networkId });
  const pid = anvilPid(practiceDir);
  await serving.stop('SIGKILL');
  await expect.poll(() => isRunning(pid)).toBe(false);
  const next = await startCore({ profileDir: profile, practiceDir });
  expect((await next.call('wallet.refresh', { networkId }))[0].balances[0].amount).toBe(
    String(parseEther('10')),
  );
});
