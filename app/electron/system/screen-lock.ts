import { powerMonitor } from 'electron';
import type { Client } from '../../../shared/contract/client';

const POLL_MS = 3000;

/** Linux has no event for a locked screen, so there the lock is polled while the wallet is open. */
export function onScreenLock({ call, on }: Client, lock: () => void): void {
  powerMonitor.on('lock-screen', lock);
  if (process.platform !== 'linux') return;
  let polling: NodeJS.Timeout | undefined;

  function look(): void {
    if (powerMonitor.getSystemIdleState(1) === 'locked') lock();
  }

  async function update(): Promise<void> {
    const { state } = await call('vault.status');
    clearInterval(polling);
    if (state === 'unlocked') polling = setInterval(look, POLL_MS);
  }

  on('vault.changed', () => void update());
}
