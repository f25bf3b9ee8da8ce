import { expect, type Page } from '@playwright/test';
import { PASSWORD } from '../support/wallet';

/** From a screen that offers "Create a wallet", through its three steps. Gives the recovery words. */
export async function createWallet({ page }: { page: Page }, atEachStep?: (step: string) => Promise<void>) {
  const dialog = page.getByRole('dialog').last();
  await page.getByRole('button', { name: 'Create a wallet' }).click();
  await dialog.getByLabel('Password', { exact: true }).fill(PASSWORD);
  await dialog.getByLabel('Type it again').fill(PASSWORD);
  await atEachStep?.('password');
  await dialog.getByRole('button', { name: 'Continue' }).click();

  const listed = dialog.getByRole('list', { name: 'Recovery words' }).getByRole('listitem');
  await expect(listed).toHaveCount(12);
  const words = await listed.allTextContents();
  await atEachStep?.('words');
  await dialog.getByRole('button', { name: 'I have written them down' }).click();

  const labels = dialog.getByText(/^Word \d+$/);
  await expect(labels).toHaveCount(3);
  for (const label of await labels.allTextContents())
    await dialog.getByLabel(label, { exact: true }).fill(words[Number(label.split(' ')[1]) - 1]);
  await atEachStep?.('check');
  await dialog.getByRole('button', { name: 'Create wallet' }).click();
  await expect(page.getByText('Your wallet is ready')).toBeVisible();
  return words;
}
