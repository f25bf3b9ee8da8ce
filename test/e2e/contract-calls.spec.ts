import { join } from 'node:path';
import { encodeFunctionData, erc20Abi, maxUint256, parseEther } from 'viem';
import { reachProfile } from '../../app/host/reach-profile';
import { PRACTICE_TOKEN } from '../../main/chains/ethereum/chains';
import { createClient } from '../../shared/contract/client';
import { practiceAnvil } from '../support/ethereum';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test } from './fixtures';

const networkId = 'practice-eth';
const SPENDER = '0x70997970C51812dc3A010C7d01b50e0d17dc79C8';
const approve = (amount: bigint) =>
  encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [SPENDER, amount] });

test('the dialog says what a linked wallet’s call would do', async ({ launch, command, dir }) => {
  for (const label of ['ana', 'shop']) await writeWallet(join(dir, label, 'profile'));
  const [app] = await Promise.all([launch('ana'), command('shop', ['serve']).waitForLine()]);
  const { transport } = (await reachProfile(join(dir, 'shop', 'profile')))!;
  const shop = createClient({
    ...transport,
    invoke: (method, input) => transport.invoke(method, input, PASSWORD),
  });
  for (const side of [app, shop]) await side.call('vault.unlock', { password: PASSWORD });
  await app.call('wallet.faucet', { networkId });

  const { id: deviceId } = await shop.call('peers.add', {
    address: `127.0.0.1:${(await app.call('peers.self')).port}`,
  });
  const { id: linkId } = await shop.call('links.begin', { deviceId });
  const invited = async () => (await app.call('alerts.list')).find(({ kind }) => kind === 'link')?.subject;
  await expect.poll(invited).toBeDefined();
  const ownLinkId = (await invited())!;
  await shop.call('links.answer', { linkId, accept: true });
  await app.call('links.answer', { linkId: ownLinkId, accept: true });
  await expect.poll(async () => (await app.call('links.get', { linkId: ownLinkId })).state).toBe('linked');
  await expect.poll(async () => (await shop.call('links.get', { linkId })).state).toBe('linked');
  await app.call('links.allow', { linkId: ownLinkId, calls: true });

  const { dialog } = app;
  const confirm = dialog.getByRole('button', { name: 'Confirm' });
  async function asked(memo: string, data: string) {
    await shop.call('requests.askCall', {
      linkId,
      networkId,
      assetId: 'coin',
      amount: '0',
      to: PRACTICE_TOKEN,
      data,
      memo,
    });
    await app.openAlert(memo.slice(0, 20));
  }

  await asked('Only one token, honestly. '.repeat(30), approve(maxUint256));
  await expect(dialog).toContainText(/take all your BRD, without limit.*This approval is unlimited/);
  await expect(dialog).toContainText(SPENDER);
  await app.check('confirm-unlimited');
  await expect(dialog.getByRole('checkbox')).not.toBeChecked();
  await dialog.getByRole('button', { name: 'Reject' }).click();

  await asked('Join the club', `0x12345678${'ab'.repeat(300)}`);
  await expect(dialog).toContainText(
    /it would fail.*cannot tell what this call does.*Data \(304 bytes\)0x12345678abab/,
  );
  await app.check('confirm-undecoded');
  await expect(dialog.getByRole('checkbox')).not.toBeChecked();
  await dialog.getByRole('button', { name: 'Reject' }).click();

  await asked('One token for the subscription', approve(parseEther('1')));
  await expect(dialog).toContainText('take up to 1 BRD');
  await expect(dialog.getByRole('alert')).toHaveCount(0);
  await confirm.click();
  const [{ address }] = await app.call('wallet.accounts', { networkId });
  const anvil = await practiceAnvil(join(dir, 'practice'));
  const allowance = () =>
    anvil.readContract({
      address: PRACTICE_TOKEN,
      abi: erc20Abi,
      functionName: 'allowance',
      args: [address as `0x${string}`, SPENDER],
    });
  await expect.poll(allowance).toBe(parseEther('1'));
});
