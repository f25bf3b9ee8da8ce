import { expect, test } from 'vitest';
import { startCore, tempDir } from '../../support/core';
import { giveWallet, PASSWORD } from '../../support/wallet';

test('a backup brings the wallet to another profile', async () => {
  const first = await startCore({ start: false });
  const { words } = await giveWallet(first);
  const path = `${tempDir()}/backup`;
  await first.call('vault.backUp', { path, password: PASSWORD });
  const second = await startCore({ start: false });
  await second.call('vault.restoreBackup', { path, password: PASSWORD });
  expect(await second.call('vault.revealWords', { password: PASSWORD })).toEqual(words.split(' '));
});
