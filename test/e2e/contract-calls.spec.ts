import { join } from 'node:path';
import { encodeFunctionData, erc20Abi, maxUint256, parseEther } from 'viem';
import { PRACTICE_TOKEN } from '../../main/chains/ethereum/chains';
import { practiceAnvil } from '../support/ethereum';
import { link } from './arrange';
import { expect, test } from './fixtures';

const networkId = 'practice-eth';
const SPENDER = '0x70997970C51812dc3A010C7d01b50e0d17dc79C8';
const approve = (amount: bigint) =>
  encodeFunctionData({ abi: erc20Abi, functionName: 'approve', args: [SPENDER, amount] });

test('the dialog says what a linked wallet’s call would do', async ({ launchWithWallet, startPeer, dir }) => {
  const [app, shop] = await Promise.all([launchWithWallet('ana'), startPeer('shop')]);
  await app.call('wallet.faucet', { networkId });
  const linkId = await link(shop, app);
  const [{ id: ownLinkId }] = await app.call('links.list');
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
