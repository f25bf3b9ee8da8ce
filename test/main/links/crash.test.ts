import { join } from 'node:path';
import type { Hex } from 'viem';
import { expect, test } from 'vitest';
import { startCore, tempDir } from '../../support/core';
import { practiceAnvil } from '../../support/ethereum';
import { arrivalOf, linkWallets, payRequest, waitForRequest } from '../../support/links';
import { meet } from '../../support/peers';
import { serve } from '../../support/served';
import { giveWallet, PASSWORD, writeWallet } from '../../support/wallet';

const networkId = 'practice-eth';

test('a payer that is killed with a request unread, and again as it pays, pays once and answers', async () => {
  const asker = await startCore();
  await giveWallet(asker);
  await asker.call('networks.check', { networkId });
  const profileDir = join(tempDir(), 'profile');
  await writeWallet(profileDir);

  const first = await startCore({ profileDir, practiceDir: asker.practiceDir });
  await first.call('vault.unlock', { password: PASSWORD });
  await first.call('wallet.faucet', { networkId });
  const { linkOfA: linkId } = await linkWallets(asker, first);
  await first.close();

  async function launchPayer() {
    const payer = await serve(profileDir, { practiceDir: asker.practiceDir, unlock: false });
    return { payer, kill: () => payer.stop('SIGKILL') };
  }

  const { id } = await asker.call('requests.askPayment', { linkId, networkId, amount: '7', memo: 'once' });
  const locked = await launchPayer();
  await meet(asker, locked.payer);
  await waitForRequest(asker, id, { delivered: true });
  await locked.kill();

  const paying = await launchPayer();
  await paying.payer.call('vault.unlock', { password: PASSWORD });
  const requestId = await arrivalOf(paying.payer, 'once');
  const { transactionId } = await payRequest(paying.payer, requestId);
  await paying.kill();

  const { payer } = await launchPayer();
  await payer.call('vault.unlock', { password: PASSWORD });
  await expect(payRequest(payer, requestId)).rejects.toThrow('already');
  await meet(asker, payer);
  const { address } = await waitForRequest(asker, id, { state: 'done', transactionId });
  expect(await (await practiceAnvil(asker.practiceDir)).getBalance({ address: address as Hex })).toBe(7n);
  expect((await payer.call('requests.list', {})).requests).toHaveLength(1);
});
