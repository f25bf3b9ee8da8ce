import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startCli } from '../support/commands';
import { tempDir } from '../support/core';

const INTERRUPTED = { code: 1, result: { error: { code: 'cancelled' } } };

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('%s closes the database', async (signal) => {
  const app = startCli(['serve']);
  await app.waitForLine();
  const journal = join(app.profile, 'satchel.db-wal');
  expect(existsSync(journal)).toBe(true);
  expect(await app.stop(signal)).toMatchObject(INTERRUPTED);
  expect(existsSync(journal)).toBe(false);
});

test('demo removes its folder after Ctrl-C, even one that a launcher such as npx repeats', async () => {
  const TMPDIR = tempDir();
  const demo = startCli(['demo'], { env: { TMPDIR } });
  await demo.waitForLine(({ event }) => event === 'wallet');
  const leftOver = () => readdirSync(TMPDIR).filter((name) => name.startsWith('satchel-demo-'));
  expect(leftOver()).toHaveLength(1);
  demo.child.kill('SIGINT');
  await demo.waitForLine(({ error }) => error);
  await demo.stop('SIGINT');
  expect(leftOver()).toEqual([]);
});
