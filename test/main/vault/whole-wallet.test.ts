import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCore, tempDir, type TestCore } from '../../support/core';
import { arrivalOf, payRequest, startLinkedPair, waitForRequest } from '../../support/links';
import { PASSWORD } from '../../support/wallet';
import { OTHER_WORDS } from './support';

const networkId = 'practice-eth';
const CONTACT = '0x8ba1f109551bD432803012645Ac136ddd64DBA72';
const PASSPHRASE = 'a passphrase from another wallet, exactly as typed';

async function belongings({ call }: TestCore) {
  const accounts = await call('wallet.accounts', { networkId });
  const { items } = await call('wallet.history', { accountId: accounts[0].id, search: 'wages' });
  return {
    labelled: items.map(({ label, transactionId, state }) => ({ label, transactionId, state })),
    accounts: accounts.map(({ address, label }) => ({
      address,
      label,
    })),
    contacts: await call('wallet.contacts', { networkId }),
    links: (await call('links.list')).map(({ id, name, state }) => ({ id, name, state })),
    found: (await call('inbox.search', { query: 'jude' })).hits.map(({ text }) => text),
    servers: (await call('networks.list')).find(({ id }) => id === 'credits')?.endpoints,
  };
}

test('a backup brings a whole working wallet to a new computer, and another wallet inherits none of it', async () => {
  const { asker, payer, askerLink, payerLink } = await startLinkedPair();
  await payer.call('wallet.addAccount', { networkId, label: 'Savings' });
  await payer.call('wallet.saveContact', { networkId, address: CONTACT, name: 'نور' });
  await payer.call('networks.setEndpoints', { networkId: 'credits', endpoints: ['127.0.0.1:9090'] });
  const { account } = await payer.call('wallet.importSecret', {
    networkId: 'practice-nxt',
    secret: PASSPHRASE,
  });
  const { conversationId } = await payer.call('links.get', { linkId: payerLink });
  await payer.call('inbox.send', { conversationId: conversationId!, text: 'Jude is finished' });
  const ask = (memo: string) =>
    asker.call('requests.askPayment', { linkId: askerLink, networkId, amount: '1', memo });
  await payer.call('wallet.faucet', { networkId });
  await ask('Ruth');
  const paid = await arrivalOf(payer, 'Ruth');
  const { id: paymentId, transactionId } = await payRequest(payer, paid);
  await waitForRequest(payer, paid, { state: 'done' });
  const [{ id: accountId }] = await payer.call('wallet.accounts', { networkId });
  const { items } = await payer.call('wallet.history', { accountId });
  const itemId = items.find((item) => item.paymentId === paymentId)!.id;
  await payer.call('wallet.setLabel', { itemId, label: 'Wages for May' });
  await ask('Titus');
  const requestId = await arrivalOf(payer, 'Titus');

  const before = await belongings(payer);
  expect(before).toMatchObject({
    labelled: [{ label: 'Wages for May', transactionId, state: 'settled' }],
    accounts: [{}, { label: 'Savings' }],
    contacts: [{ address: CONTACT }],
    links: [{ state: 'linked' }],
    found: ['Jude is finished'],
  });
  const path = join(tempDir(), 'wallet.satchel-backup');
  await payer.call('vault.backUp', { path, password: PASSWORD });
  await payer.close();

  const moved = await startCore({ practiceDir: asker.practiceDir });
  await moved.call('vault.restoreBackup', { path, password: PASSWORD });
  await moved.call('wallet.refresh', { networkId });
  expect(await belongings(moved)).toEqual(before);
  expect(await moved.call('wallet.revealSecret', { accountId: account.id, password: PASSWORD })).toEqual({
    secret: PASSPHRASE,
  });
  expect(await moved.call('requests.get', { requestId })).toMatchObject({ possiblyPaid: true });

  await moved.call('vault.restoreWords', { words: OTHER_WORDS, password: PASSWORD, replace: true });
  const other = await belongings(moved);
  expect(other).toMatchObject({ labelled: [], contacts: [], links: [], found: [] });
  expect(other.accounts[0].address).not.toBe(before.accounts[0].address);
  await expect
    .poll(async () => (await moved.call('alerts.list')).map(({ kind }) => kind))
    .toEqual(['notice']);
});
