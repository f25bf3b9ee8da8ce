import { join } from 'node:path';
import { expect, test } from '@playwright/test';
import { parseEther, type Address } from 'viem';
import type { Client } from '../../shared/contract/client';
import { practiceAnvil } from '../support/ethereum';
import type { driveWindow } from './fixtures';
import { createWallet } from './wallet-steps';

export type Person = ReturnType<typeof driveWindow> & {
  name: string;
  call: Client['call'];
};

export interface Translation {
  file: string;
  book: string;
  language: string;
  progress: string;
  text: string;
}

export const MINIMAL = { book: 'Jude', language: 'فارسی', progress: '50%', text: 'متن' };

const cardOf = ({ page }: Person, other: Person) =>
  page.getByRole('list', { name: 'Devices' }).getByRole('listitem').filter({ hasText: other.name });

export async function findEachOther(ana: Person, ben: Person) {
  for (const { goTo, page, name } of [ana, ben]) {
    await goTo('Settings');
    await page.getByLabel('This device’s name').fill(name);
    await goTo('Nearby');
  }
  await expect(cardOf(ana, ben)).toBeVisible();
  await expect(cardOf(ben, ana)).toBeVisible();
}

export async function addToLibrary(person: Person, { file, book }: Translation) {
  await person.goTo('Library');
  await person.drop(person.page.getByRole('heading', { name: /No translations yet/ }), file);
  await expect(person.page.getByRole('list', { name: 'Translations' })).toContainText(book);
}

export async function offer(ana: Person, ben: Person, { book, language, progress }: Translation) {
  await ana.goTo('Nearby');
  await ana.press(`Send to ${ben.name}`);
  await ana.page.getByRole('menuitem', { name: 'A translation…' }).click();
  await ana.dialog.getByRole('button', { name: 'Send', exact: true }).click();
  await ben.openAlert('offers a translation');
  for (const shown of [ana.name, book, language, progress, /\d kB/])
    await expect(ben.dialog).toContainText(shown);
}

export async function acceptAndRead(ben: Person, { text }: Translation) {
  await ben.press('Accept');
  await ben.press('Open in Library');
  await expect(ben.page.getByRole('article')).toContainText(text);
}

export async function createWalletsAndLink(ana: Person, ben: Person) {
  await Promise.all([ana, ben].map((person) => person.goTo('Wallet').then(() => createWallet(person))));
  await ana.goTo('Nearby');
  await cardOf(ana, ben).getByRole('button', { name: 'Link wallets' }).click();
  await ben.openAlert('Link wallets with');
  const code = await ben.page.getByRole('group', { name: 'Code' }).innerText();
  expect(code.replace(/\D/g, '')).toHaveLength(6);
  await expect(ana.page.getByRole('group', { name: 'Code' })).toHaveText(code);
  for (const person of [ana, ben]) await person.press('The codes match');
  for (const [person, other] of [
    [ana, ben],
    [ben, ana],
  ]) {
    await person.press('Done');
    await person.goTo('Links');
    await expect(person.page.getByRole('list', { name: 'Linked wallets' })).toContainText(other.name);
  }
}

async function ask(ana: Person, ben: Person, amount: string, memo: string) {
  await ana.goTo('Links');
  await ana.page.getByRole('button', { name: 'Request payment' }).click();
  await ana.dialog.getByLabel('Currency').selectOption('practice-eth coin');
  await ana.dialog.getByLabel('Amount').fill(amount);
  await ana.dialog.getByLabel('What it is for').fill(memo);
  await ana.press('Send request');
  await ben.openAlert(`asks for ${amount} ETH`);
}

async function expectInInbox(person: Person, other: Person, request: RegExp, outcome: string) {
  await person.goTo('Inbox');
  await person.page.getByRole('main').getByRole('button', { name: other.name }).first().click();
  await expect(person.page.getByRole('group', { name: request })).toContainText(outcome);
}

/** Ana asks twice; Ben rejects the first and pays the second. The balances are read from anvil itself. */
export async function askAndPay(ana: Person, ben: Person, dir: string, atDialog?: () => Promise<void>) {
  await ben.goTo('Wallet');
  await ben.press('Get play money');
  await expect(ben.page.getByRole('main')).toContainText('+10 ETH');
  const anvil = await practiceAnvil(join(dir, 'practice'));
  const addressOf = async ({ call }: Person) =>
    (await call('wallet.accounts', { networkId: 'practice-eth' }))[0].address as Address;

  await test.step('reject', async () => {
    await ask(ana, ben, '3', 'Too much');
    await ben.press('Reject');
    await expectInInbox(ana, ben, /3 ETH/, 'They said no.');
    expect((await ana.call('requests.list', {})).requests).toMatchObject([{ refusal: 'USER_DENIED' }]);
  });

  const [asker, payer] = [await addressOf(ana), await addressOf(ben)];
  await ask(ana, ben, '1.5', 'Jude, first draft');
  const confirm = ben.dialog.getByRole('button', { name: 'Confirm' });
  const facts = [
    ana.name,
    '1.5 ETH',
    'Jude, first draft',
    'Practice Ethereum',
    /Fee, at most\s*0\.0/,
    /afterwards\s*8\.49/,
  ];
  for (const shown of facts) await expect(ben.dialog).toContainText(shown);
  expect((await ben.dialog.innerText()).replace(/\s/g, '')).toContain(asker);
  await expect(confirm).toBeEnabled();
  await expect(confirm).not.toBeFocused();
  await atDialog?.();
  await confirm.click();

  await expectInInbox(ana, ben, /1\.5 ETH/, 'Paid');
  await expectInInbox(ben, ana, /1\.5 ETH/, 'Paid');
  for (const { goTo, page } of [ana, ben]) {
    await goTo('Wallet');
    await expect(page.getByRole('listitem').filter({ hasText: '1.5 ETH' })).toContainText('Settled');
  }
  const [{ transactionId }] = (await ana.call('requests.list', {})).requests;
  const { gasUsed, effectiveGasPrice } = await anvil.getTransactionReceipt({
    hash: transactionId as Address,
  });
  expect(await anvil.getBalance({ address: asker })).toBe(parseEther('1.5'));
  expect(await anvil.getBalance({ address: payer })).toBe(parseEther('8.5') - gasUsed * effectiveGasPrice);
  expect(await anvil.getTransactionCount({ address: payer })).toBe(1);
}
