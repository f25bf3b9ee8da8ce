import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, onTestFinished, test } from 'vitest';
import { bundledFile } from '../../../main/bundled-file';
import { askThread } from '../../../main/support/threads';
import { runInThread } from '../../../main/vault/backup/database-thread';
import { AppError } from '../../../shared/errors';
import { tempDir } from '../../support/core';

/** Node's status for a thread that its parent ended. One that ends by itself has 0. */
const TERMINATED = 1;

test('a thread answers with its files closed, and is ended by its parent', async () => {
  const path = join(tempDir(), 'satchel.db');
  const ended = once(process, 'worker').then(([worker]) => once(worker, 'exit'));
  await runInThread({ kind: 'migrate', path });
  expect([path, `${path}-wal`, `${path}.lock`].map(existsSync)).toEqual([true, false, false]);
  expect(await ended).toEqual([TERMINATED]);
});

test('a thread that has answered does not end by itself', async () => {
  const workerData = { kind: 'migrate', path: join(tempDir(), 'satchel.db') };
  // Node tells a thread that it has run out of work with `beforeExit`.
  const script = `
    const { parentPort } = require('node:worker_threads');
    require(${JSON.stringify(bundledFile('database.worker.cjs'))});
    process.on('beforeExit', () => parentPort.postMessage('ran out of work'));
    setTimeout(() => parentPort.postMessage('stayed'), 50).unref();`;
  const worker = new Worker(script, { eval: true, workerData });
  onTestFinished(async () => void (await worker.terminate()));
  const words = [];
  worker.on('message', (message) => typeof message === 'string' && words.push(message));
  await expect.poll(() => words).toEqual(['stayed']);
});

test('a foreseen failure keeps its code, and any other reaches the log with its cause', async () => {
  const dir = tempDir();
  writeFileSync(join(dir, 'text.db'), 'This is no database. '.repeat(100));
  await expect(runInThread({ kind: 'migrate', path: join(dir, 'text.db') })).rejects.toMatchObject({
    code: 'database-unreadable',
  });
  const failure = await runInThread({
    kind: 'refill',
    path: join(dir, 'satchel.db'),
    tables: ['absent'],
    savedPath: undefined,
  }).catch((error) => error);
  expect(failure).not.toBeInstanceOf(AppError);
  expect(failure.message).toContain('no such table');
});

test('a thread that ends without an answer is a failure, not an endless wait', async () => {
  const file = join(tempDir(), 'silent.cjs');
  writeFileSync(file, 'process.exit(3)');
  await expect(askThread(relative(bundledFile(''), file), undefined)).rejects.toThrow('ended with 3');
});
