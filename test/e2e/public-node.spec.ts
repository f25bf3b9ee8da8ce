import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseEther } from 'viem';
import { startAnvil } from '../../main/chains/practice/anvil';
import { anvilClient, startRelay } from '../support/ethereum';
import { answerAs } from '../support/node-habits';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test } from './fixtures';

const networkId = 'ethereum';
const PAYEE = '0x70997970C51812dc3A010C7d01b50e0d17dc79C8';

test('the Wallet screen says what a free server cannot tell', async ({ launch, dir }) => {
  mkdirSync(join(dir, 'chain'));
  const anvil = await startAnvil({ dir: join(dir, 'chain'), chainId: 1, keptStates: 2000 });
  const node = await startRelay(anvil.url);
  try {
    const chain = anvilClient(anvil.url);
    node.tamper = (request) => answerAs({ noIndex: true, statesKept: 64 }, anvil.url, request);
    await writeWallet(join(dir, 'ana', 'profile'));
    const { page, dialog, call, goTo, check, press } = await launch('ana');
    const useServers = (...endpoints: string[]) => call('networks.setEndpoints', { networkId, endpoints });
    await call('vault.unlock', { password: PASSWORD });
    const [{ address }] = await call('wallet.accounts', { networkId });
    const [account] = await chain.getAddresses();
    await chain.setAutomine(false);
    await chain.sendTransaction({ account, chain: null, to: address, value: parseEther('2') });
    await chain.mine({ blocks: 100, interval: 12 });
    await useServers(node.url);
    await call('networks.turn', { networkId, on: true });

    await goTo('Wallet');
    const main = page.getByRole('main');
    await expect(main).toContainText(/Payments in ETH before .* could not be fetched/);
    await expect(main).not.toContainText('No payments yet');
    await check('wallet-gap-only');

    const draft = await call('payments.draft', { networkId, to: PAYEE, amount: String(parseEther('0.5')) });
    await call('payments.confirm', { draftId: draft.id });
    await call('networks.turn', { networkId, on: false });
    await chain.mine({ blocks: 200, interval: 12 });
    await call('networks.turn', { networkId, on: true });
    const rows = main.getByRole('list', { name: 'History' }).getByRole('listitem');
    await expect(rows).toContainText(['Outcome unknown']);
    await expect(main).toContainText(/Payments in ETH between .* and .* could not be fetched/);
    await check('wallet-gaps');
    await press('Payment');
    await expect(dialog).toContainText('cannot say whether this payment went through');
    await expect(dialog.getByRole('button', { name: /Speed up|Cancel payment/ })).toHaveCount(0);
    await check('wallet-outcome-unknown');
    await press('Done');

    await useServers(node.url, anvil.url);
    await expect(rows).toContainText(['Settled', 'Settled']);
    await expect(main).not.toContainText('could not be fetched');
  } finally {
    node.close();
    await anvil.close();
  }
});
