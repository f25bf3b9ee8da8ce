import { scryptSync } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { generateRecoveryWords } from '../../main/vault/recovery-words';
import { startCore, tempDir } from '../support/core';
import { openInbox } from '../support/inbox';
import { PASSWORD } from '../support/wallet';
import { medians, report, timeMs } from './measure';

const MESSAGES = 100_000;

/** The longest that the core, and so the window, had to wait while `work` ran. */
async function longestStallMs(work: () => Promise<unknown>) {
  const delays = monitorEventLoopDelay({ resolution: 1 });
  delays.enable();
  // It measures from tick to tick, so it needs one on each side.
  await setTimeout(5);
  await work();
  await setTimeout(5);
  delays.disable();
  return delays.max / 1e6;
}

test('unlocking', async () => {
  const { call } = await startCore({ start: false });
  await call('vault.restoreWords', { words: generateRecoveryWords(), password: PASSWORD });
  const unlock = () => call('vault.lock').then(() => call('vault.unlock', { password: PASSWORD }));
  const figures = await medians({
    unlock: () => timeMs(unlock),
    stall: () => longestStallMs(unlock),
    scrypt: () => timeMs(() => scryptSync(PASSWORD, 'salt', 32, { N: 2 ** 17, maxmem: 2 ** 28 })),
  });
  const peer = { name: 'the same scrypt on the event loop', value: figures.scrypt };
  report('Unlock', { value: figures.unlock, unit: 'ms', peer, atMost: 1.5 });
  report('Longest stall while unlocking', { value: figures.stall, unit: 'ms', peer, atMost: 0.1 });
});

test('a backup of 100,000 messages', async () => {
  const profileDir = tempDir();
  const inbox = await openInbox(profileDir);
  inbox.context.db.transaction(() => {
    for (let at = 0; at < MESSAGES; at++) {
      const text = `Chapter ${at} is checked and handed in`;
      const chat = { key: `chat ${at % 50}`, title: 'Ana', subtitle: '' };
      inbox.box.store(chat, { key: String(at), direction: 'in', at, text, quiet: true });
    }
  });
  await inbox.close();

  const source = await startCore({ profileDir, start: false });
  const target = await startCore({ start: false });
  const file = { path: join(tempDir(), 'backup'), password: PASSWORD };
  for (const [what, work] of [
    ['Back up', () => source.call('vault.backUp', file)],
    ['Restore', () => target.call('vault.restoreBackup', file)],
  ] as const) {
    let stall = 0;
    const total = await timeMs(async () => (stall = await longestStallMs(work)));
    report(`${what} 100,000 messages, without scrypt`, { value: total, unit: 'ms' });
    report(`${what}: longest stall`, { value: stall, unit: 'ms' });
  }
  report('The backup’s size', { value: statSync(file.path).size / 1e6, unit: 'MB' });
  expect((await target.call('inbox.search', { query: '99999' })).hits).toHaveLength(1);
});
