import { join } from 'node:path';
import { parseEther, toHex } from 'viem';
import { PAYER_ADDRESS, startCreditsGateway } from '../support/credits-gateway';
import { startCreditsNode } from '../support/credits-node';
import { practiceAnvil, startRelay } from '../support/ethereum';
import { HANG_UP, startHub } from '../support/obyte/hub';
import { joinHub } from '../support/obyte/join-hub';
import { ETH, fund, payOnEthereum } from './arrange';
import { expect, press, test, type App } from './fixtures';
const PAYEE = '0x8ba1f109551bD432803012645Ac136ddd64DBA72';

async function search({ page, main }: App, query: string) {
  await main.getByRole('searchbox').fill(query);
  await page.keyboard.press('Enter');
}

async function showLedger({ main, goTo }: App, networkId: string) {
  await goTo('Ledger');
  await main.getByLabel('Network').selectOption(networkId);
}

/** Gives the transaction's id. */
async function payQuarter(app: App) {
  await fund(app, ETH);
  return (await payOnEthereum(app, PAYEE, parseEther('0.25'))).transactionId;
}

test('a payment leads from the history to the ledger, and Back to the latest blocks', async ({
  launchWithWallet,
}) => {
  const ana = await launchWithWallet('ana');
  const { main, call } = ana;
  const transactionId = await payQuarter(ana);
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
  await press(main, 'Back');
  await expect(main.getByRole('heading', { name: 'Latest blocks' })).toBeVisible();
});

test('a locked wallet checks a payment by its id, and a wrong id shows no earlier answer', async ({
  launchWithWallet,
}) => {
  const ana = await launchWithWallet('ana');
  const { main } = ana;
  const transactionId = await payQuarter(ana);
  await ana.call('vault.lock');
  await showLedger(ana, ETH.networkId);
  await search(ana, `0x${'1'.repeat(64)}`);
  await expect(main.getByRole('alert')).toContainText('has no such transaction or block');
  await search(ana, ` ${transactionId} `);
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
    await search(ana, wrong);
    await expect(main.getByRole('alert')).toBeVisible();
    await expect(main.getByRole('heading', { name: 'Latest blocks' })).toBeVisible();
    await expect(main).not.toContainText('Confirmed');
    if (wrong.startsWith('0x')) await ana.check('ledger-not-found');
    await search(ana, transactionId);
    await expect(main).toContainText('Confirmed');
  }
  await press(main, PAYEE);
  await expect(main.getByRole('region', { name: 'An address on' })).toContainText('0.25 ETH');
  await ana.check('ledger-address');
  await press(main, 'Back');
  await expect(main.getByRole('heading', { name: 'Payment' })).toBeVisible();
});

test('a node that lies about a payment is caught', async ({ launchWithWallet, dir }) => {
  const ana = await launchWithWallet('ana');
  const { main, call } = ana;
  const transactionId = await payQuarter(ana);
  await call('vault.lock');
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
    await showLedger(ana, 'sepolia');
    await search(ana, transactionId);
    await expect(main.getByRole('alert')).toContainText('Do not trust this page');
    await expect(main).not.toContainText('Confirmed');
    await ana.check('ledger-forged');
  } finally {
    relay.close();
  }
});

test('searching for the Nxt block that is shown adds no step to go back over', async ({ launch }) => {
  const ana = await launch('ana');
  const { main } = ana;
  await showLedger(ana, 'practice-nxt');
  await press(main, 'Block 0');
  await expect(main.getByRole('heading', { name: 'Block 0' })).toBeVisible();
  await search(ana, '0');
  await expect(main.getByRole('searchbox')).toHaveValue('');
  await press(main, 'Back');
  await expect(main.getByRole('heading', { name: 'Latest blocks' })).toBeVisible();
});

test('an Obyte unit is proven final, also after a lost connection', async ({ launchWithWallet }) => {
  const ana = await launchWithWallet('ana');
  const { main, call } = ana;
  const hub = await startHub();
  try {
    const { address } = await joinHub(call, hub);
    hub.pay(address, 1_500_000);
    hub.confirm();
    await showLedger(ana, 'obyte');
    await main.getByRole('list', { name: 'Latest units' }).getByRole('button').first().click();
    await expect(main.getByRole('heading', { name: /^Unit / })).toBeVisible();
    await search(ana, address);
    await main.getByRole('list', { name: 'Transactions' }).getByRole('button').click();
    await expect(main).toContainText('A proof, checked on this computer, shows that it is final.');
    await ana.check('ledger-unit');

    // A page that waits outlasts a lost connection.
    const { unit } = hub.dag.postAsBank('text', 'paid');
    await search(ana, unit);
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
});

test('Credits is browsed through a node, then a gateway, and says when it is out of reach or off', async ({
  launch,
}) => {
  const ana = await launch('ana');
  const { main, call } = ana;
  const gateway = await startCreditsGateway({ height: 50 });
  const node = await startCreditsNode({ height: 40 });
  try {
    await call('networks.setEndpoints', { networkId: 'credits', endpoints: [node.address, gateway.url] });
    await call('networks.turn', { networkId: 'credits', on: true });
    await showLedger(ana, 'credits');
    await expect(main.getByRole('listitem').first()).toContainText('Block 40');
    await press(main, 'Older');
    await expect(main.getByRole('listitem').first()).toContainText('Block 15');
    await ana.check('ledger-latest');
    await press(main, 'Block 7');
    await press(main, 'Next page');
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
    await search(ana, '45');
    await expect(main.getByRole('heading', { name: 'Block 45' })).toBeVisible();
  } finally {
    node.close();
    gateway.close();
  }
  await press(main, '44');
  await expect(main.getByRole('alert')).toContainText('cannot be reached');
  await call('networks.turn', { networkId: 'credits', on: false });
  await expect(main.getByRole('heading', { name: 'Credits is turned off' })).toBeVisible();
});
