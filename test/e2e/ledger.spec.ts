import { join } from 'node:path';
import { parseEther, toHex } from 'viem';
import { PAYER_ADDRESS, startCreditsGateway } from '../support/credits-gateway';
import { startCreditsNode } from '../support/credits-node';
import { practiceAnvil, startRelay } from '../support/ethereum';
import { HANG_UP, startHub } from '../support/obyte/hub';
import { joinHub } from '../support/obyte/join-hub';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test } from './fixtures';

const PAYEE = '0x8ba1f109551bD432803012645Ac136ddd64DBA72';

test('someone who was told "it is paid" checks it, catches a lying node, and browses other networks', async ({
  launch,
  dir,
}) => {
  await writeWallet(join(dir, 'ana', 'profile'));
  const ana = await launch('ana');
  const { page, call } = ana;
  const networkId = 'practice-eth';
  await call('vault.unlock', { password: PASSWORD });
  await call('wallet.faucet', { networkId });
  const draft = await call('payments.draft', {
    networkId,
    to: PAYEE,
    assetId: 'coin',
    amount: String(parseEther('0.25')),
  });
  const { id: paymentId } = await call('payments.confirm', { draftId: draft.id });
  await expect.poll(async () => (await call('payments.get', { paymentId })).state).toBe('settled');
  const { transactionId } = await call('payments.get', { paymentId });

  const main = page.getByRole('main');
  const press = (name: string) => main.getByRole('button', { name, exact: true }).click();
  async function search(query: string) {
    await main.getByRole('searchbox').fill(query);
    await page.keyboard.press('Enter');
  }

  await ana.goTo('Wallet');
  await main
    .getByRole('list', { name: 'History' })
    .getByRole('listitem')
    .filter({ hasText: '0.25' })
    .getByRole('button')
    .click();
  await ana.dialog.getByRole('button', { name: /ledger/i }).click();
  await expect(main).toContainText(transactionId);
  await call('vault.lock');
  await press('Back');
  await expect(main.getByRole('heading', { name: 'Latest blocks' })).toBeVisible();
  await search(`0x${'1'.repeat(64)}`);
  await expect(main.getByRole('alert')).toContainText('has no such transaction or block');
  await search(` ${transactionId} `);
  for (const shown of [
    'Confirmed',
    PAYEE,
    '0.25 ETH practice',
    'It is signed by its sender.',
    'Only the node’s word',
  ])
    await expect(main).toContainText(shown);
  await ana.check('ledger-transaction');
  for (const wrong of [`0x${'2'.repeat(64)}`, 'no id at all']) {
    await search(wrong);
    await expect(main.getByRole('alert')).toBeVisible();
    await expect(main.getByRole('heading', { name: 'Latest blocks' })).toBeVisible();
    await expect(main).not.toContainText('Confirmed');
    if (wrong.startsWith('0x')) await ana.check('ledger-not-found');
    await search(transactionId);
    await expect(main).toContainText('Confirmed');
  }
  await press(PAYEE);
  await expect(main.getByRole('region', { name: 'An address on' })).toContainText('0.25 ETH');
  await ana.check('ledger-address');
  await press('Back');
  await expect(main.getByRole('heading', { name: 'Payment' })).toBeVisible();

  // The same chain through a node that poses as Sepolia and quadruples the amount.
  const relay = await startRelay((await practiceAnvil(join(dir, 'practice'))).transport.url!);
  relay.tamper = async ({ method }, forward) => {
    if (method === 'eth_chainId') return { result: toHex(11155111) };
    const reply = await forward();
    return method === 'eth_getTransactionByHash'
      ? { result: { ...reply.result, value: toHex(parseEther('1')) } }
      : reply;
  };
  try {
    await call('networks.setEndpoints', { networkId: 'sepolia', endpoints: [relay.url] });
    await call('networks.turn', { networkId: 'sepolia', on: true });
    await main.getByLabel('Network').selectOption('sepolia');
    await search(transactionId);
    await expect(main.getByRole('alert')).toContainText('Do not trust this page');
    await expect(main).not.toContainText('Confirmed');
    await ana.check('ledger-forged');
  } finally {
    relay.close();
  }

  await main.getByLabel('Network').selectOption('practice-nxt');
  await press('Block 0');
  await expect(main.getByRole('heading', { name: 'Block 0' })).toBeVisible();
  await search('0');
  await expect(main.getByRole('searchbox')).toHaveValue('');
  await press('Back');
  await expect(main.getByRole('heading', { name: 'Latest blocks' })).toBeVisible();

  const hub = await startHub();
  try {
    await call('vault.unlock', { password: PASSWORD });
    const { address } = await joinHub(call, hub);
    hub.pay(address, 1_500_000);
    hub.confirm();
    await main.getByLabel('Network').selectOption('obyte');
    await main.getByRole('list', { name: 'Latest units' }).getByRole('button').first().click();
    await expect(main.getByRole('heading', { name: /^Unit / })).toBeVisible();
    await search(address);
    await main.getByRole('list', { name: 'Transactions' }).getByRole('button').click();
    await expect(main).toContainText('A proof, checked on this computer, shows that it is final.');
    await ana.check('ledger-unit');

    // A page that waits outlasts a lost connection.
    const { unit } = hub.dag.postAsBank('text', 'paid');
    await search(unit);
    await expect(main).toContainText('Not confirmed yet');
    const honest = hub.tamper;
    hub.tamper = () => HANG_UP;
    await expect(main.getByRole('button', { name: 'Try again' })).toBeVisible();
    hub.tamper = honest;
    hub.confirm();
    await expect(main).toContainText('shows that it is final');
  } finally {
    await hub.close();
  }

  const gateway = await startCreditsGateway({ height: 50 });
  const node = await startCreditsNode({ height: 40 });
  try {
    await call('networks.setEndpoints', { networkId: 'credits', endpoints: [node.address, gateway.url] });
    await call('networks.turn', { networkId: 'credits', on: true });
    await main.getByLabel('Network').selectOption('credits');
    await expect(main.getByRole('listitem').first()).toContainText('Block 40');
    await press('Older');
    await expect(main.getByRole('listitem').first()).toContainText('Block 15');
    await ana.check('ledger-latest');
    await press('Block 7');
    await press('Next page');
    const transactions = main.getByRole('list', { name: 'Transactions' }).getByRole('listitem');
    await expect(transactions).toHaveCount(5);
    await ana.check('ledger-block');
    await transactions.first().getByRole('button').click();
    for (const shown of [
      '25.500000000000000001 CS',
      '<b>rent</b> 25',
      PAYER_ADDRESS,
      'Everything on this page.',
    ])
      await expect(main).toContainText(shown);
    await expect(main).not.toContainText('Verified on this computer');
    node.close();
    await search('45');
    await expect(main.getByRole('heading', { name: 'Block 45' })).toBeVisible();
  } finally {
    node.close();
    gateway.close();
  }
  await press('44');
  await expect(main.getByRole('alert')).toContainText('cannot be reached');
  await call('networks.turn', { networkId: 'credits', on: false });
  await expect(main.getByRole('heading', { name: 'Credits is turned off' })).toBeVisible();
});
