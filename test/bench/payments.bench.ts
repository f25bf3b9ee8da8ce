import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { getAddress } from 'viem';
import { mnemonicToAccount } from 'viem/accounts';
import { expect, test } from 'vitest';
import { openContext } from '../../main/open-context';
import { createPaymentStore } from '../../main/payments/payment-store';
import { createAddressBook } from '../../main/wallet/address-book';
import { createWalletHistory } from '../../main/wallet/history/history';
import { startCore, tempDir } from '../support/core';
import { practiceAnvil } from '../support/ethereum';
import { giveWallet, PASSWORD } from '../support/wallet';
import { medians, report, timeMs } from './measure';

const networkId = 'practice-eth';
const PAYMENTS = 10_000;
const PAYEES = 500;

const hashOf = (text: string) => `0x${createHash('sha256').update(text).digest('hex')}`;
const payee = (index: number) => getAddress(hashOf(`payee ${index % PAYEES}`).slice(0, 42));

/** Stores them as confirming and settling would, without the chain. */
function storePayments(options, account) {
  const context = openContext(options);
  const ledgers = { network: () => ({ addressPrefix: '0x' }) } as never;
  const addressBook = createAddressBook(context, ledgers);
  const store = createPaymentStore(context, createWalletHistory(context, { ledgers } as never));
  context.db.transaction(() => {
    for (let index = 0; index < PAYEES; index++)
      addressBook.save(networkId, { address: payee(index), name: `Translator ${index}` });
    for (let index = 0; index < PAYMENTS; index++) {
      const id = `payment-${index}`;
      const transfers = [{ to: payee(index), assetId: 'coin', amount: BigInt(index + 1) }];
      const description = { action: 'payment' as const, transfers, maxFee: 1n, details: [], notes: [] };
      store.create(
        { id, account, description, memo: `Chapter ${index}, checked and handed in` },
        { transactionId: hashOf(id), payload: 'f'.repeat(240) },
      );
      store.advance(id, { state: 'settled', fee: 1n });
    }
  });
  context.events.close();
  context.db.close();
}

test('a wallet with 10,000 payments', async () => {
  const empty = await startCore();
  const { words } = await giveWallet(empty);
  const [account] = await empty.call('wallet.accounts', { networkId });
  await empty.close();
  storePayments(empty, account);
  const { call, practiceDir } = await startCore({ profileDir: empty.profileDir });
  await call('vault.unlock', { password: PASSWORD });

  const accountId = account.id;
  const page = (query, expected: number) => () =>
    timeMs(async () =>
      expect((await call('wallet.history', { accountId, ...query })).items).toHaveLength(expected),
    );
  report('Payments: the first page after a start', { value: await page({}, 50)(), unit: 'ms', atMost: 50 });
  const [old] = (await call('wallet.history', { accountId, search: 'chapter 100,' })).items;
  const pages = await medians(
    { newest: page({}, 50), oldest: page({ before: { time: old.time, id: old.id } }, 50) },
    9,
  );
  for (const [which, value] of Object.entries(pages))
    report(`Payments: the ${which} page`, { value, unit: 'ms', atMost: 50 });
  const searches = await medians(
    {
      'a note': page({ search: 'chapter 7,' }, 1),
      'a contact': page({ search: 'translator 499' }, 20),
      'nothing there': page({ search: 'zebra' }, 0),
    },
    9,
  );
  for (const [what, value] of Object.entries(searches))
    report(`Payments: a search for ${what}`, { value, unit: 'ms', atMost: 100 });
  const path = join(tempDir(), 'history.csv');
  report('Payments: CSV of all', {
    value: await timeMs(() => call('wallet.exportHistory', { accountId, path })),
    unit: 'ms',
  });

  await call('wallet.faucet', { networkId });
  const anvil = await practiceAnvil(practiceDir);
  const bare = mnemonicToAccount(words, { addressIndex: 1 });
  await anvil.setBalance({ address: bare.address, value: 10n ** 18n });
  const { satchel, viem } = await medians(
    {
      satchel: () =>
        timeMs(async () => {
          const { id } = await call('payments.draft', { networkId, to: payee(1), amount: '1' });
          expect((await call('payments.confirm', { draftId: id })).state).toBe('sent');
        }),
      viem: () =>
        timeMs(() => anvil.sendTransaction({ account: bare, chain: null, to: payee(1), value: 1n })),
    },
    15,
  );
  report('Payments: draft, simulate, sign, save and send', {
    value: satchel,
    unit: 'ms',
    peer: { name: 'viem’s sendTransaction', value: viem },
  });
});
