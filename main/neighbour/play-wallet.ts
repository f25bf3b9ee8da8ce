import type { Client } from '../../shared/contract/client';

const PASSWORD = 'holds only play money';

/** Creates or unlocks the wallet of a profile that no person uses. It stays unlocked. */
export async function openPlayWallet({ call }: Client): Promise<void> {
  const { state } = await call('vault.status');
  if (state === 'unlocked') return;
  if (state === 'locked') return call('vault.unlock', { password: PASSWORD });
  const { draftId, words, asked } = await call('vault.newWords');
  const answers = asked.map((position) => words[position - 1] ?? '');
  await call('vault.create', { draftId, answers, password: PASSWORD, replace: true });
  await call('vault.setAutoLock', { minutes: 0 });
}
