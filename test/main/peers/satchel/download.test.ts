import { linkSync, readdirSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { expect, onTestFinished, test } from 'vitest';
import type { FetchJob, ServeJob } from '../../../../main/peers/satchel/download/jobs';
import { createThreads, type Thread } from '../../../../main/peers/satchel/download/thread';
import { encodeRequest } from '../../../../main/peers/satchel/download/wire';
import { openDestination } from '../../../../main/peers/transfers/incoming/destination';
import { scan } from '../../../../main/peers/transfers/outgoing/scan';
import { tempDir } from '../../../support/core';
import { readTree, writeTree } from '../../../support/trees';
import { frame, newIdentity, serveBytes } from '../stranger';

const token = Buffer.alloc(32, 7);

async function setUp(tree: Record<string, string>) {
  const [sender, receiver] = [await newIdentity(), await newIdentity()];
  const source = writeTree(tempDir(), tree);
  const into = tempDir();
  const paths = { into, staging: join(into, '.part'), journal: join(tempDir(), 'journal') };
  const list = async () =>
    (
      await scan(
        Object.keys(tree).map((name) => join(source, name)),
        new AbortController().signal,
      )
    ).entries;

  function start(job: ServeJob | FetchJob, entries: Awaited<ReturnType<typeof list>>, firstReport: string) {
    return new Promise<Thread & { port: number; bytesResumed: number }>((resolve) => {
      const thread = createThreads().start(
        job,
        entries,
        (report) =>
          report.type === firstReport && resolve({ port: 0, bytesResumed: 0, ...thread, ...report }),
      );
      thread.finished.catch(() => undefined);
      onTestFinished(thread.end);
    });
  }
  const serve = async (stallMs = 60_000) =>
    start(
      {
        role: 'serve',
        identity: sender,
        deviceId: receiver.fingerprint,
        host: '127.0.0.1',
        ports: [0],
        token,
        stallMs,
      },
      await list(),
      'listening',
    );
  async function fetch(port: number, stallMs = 60_000) {
    const entries = await list();
    const job = { identity: receiver, deviceId: sender.fingerprint, host: '127.0.0.1', paths, stallMs };
    const thread = await start({ ...job, role: 'fetch', wanted: [...entries.keys()] }, entries, 'ready');
    thread.tell({ port, token });
    return thread;
  }
  async function leavePart(content: string) {
    const destination = openDestination(paths);
    writeFileSync(destination.partPath(destination.keyOf((await list())[0])), content);
    destination.close();
  }
  return { sender, receiver, source, into, paths, serve, fetch, leavePart };
}

test('a download goes on from its part; a damaged part is dropped, and then fetched whole', async () => {
  const { into, serve, fetch, leavePart } = await setUp({ 'a.txt': 'hello world' });
  await leavePart('jello');
  await expect((await fetch((await serve()).port)).finished).rejects.toMatchObject({ code: 'stale-part' });
  expect(readTree(into)).toEqual({});

  await leavePart('hello');
  const thread = await fetch((await serve()).port);
  await thread.finished;
  expect(thread.bytesResumed).toBe(5);
  expect(readTree(into)).toEqual({ 'a.txt': 'hello world' });
});

test('another attempt skips what is stored, and fetches what changed or was cut short since', async () => {
  const { source, into, serve, fetch } = await setUp({ same: '1', changed: '22', cut: '333' });
  await (
    await fetch((await serve()).port)
  ).finished;
  writeTree(source, { changed: 'xx' });
  truncateSync(join(into, 'cut'), 1);
  const thread = await fetch((await serve()).port);
  await thread.finished;
  expect(thread.bytesResumed).toBe(1);
  expect(readTree(into)).toEqual({
    same: '1',
    changed: '22',
    'changed (2)': 'xx',
    cut: '3',
    'cut (2)': '333',
  });
});

test('another attempt does not take another file of the same name and size for the stored one', async () => {
  const { into, serve, fetch } = await setUp({ touched: 'ours', swapped: 'ours' });
  const attempt = async () => (await fetch((await serve()).port)).finished;
  await attempt();
  writeTree(into, { swapped: 'else' });
  for (const name of ['touched', 'swapped']) utimesSync(join(into, name), 1e9, 1e9);
  await attempt();
  expect(readTree(into)).toEqual({ touched: 'ours', swapped: 'else', 'swapped (2)': 'ours' });
});

test('a part that a crash left linked to its stored file is not written to again', async () => {
  const { into, paths, serve, fetch, leavePart } = await setUp({ 'a.txt': 'hello' });
  await leavePart('hello');
  linkSync(join(paths.staging, readdirSync(paths.staging)[0]), join(into, 'a.txt'));
  writeTree(into, { 'a.txt': 'hello, with my notes' });
  const thread = await fetch((await serve()).port);
  await thread.finished;
  expect(readTree(into)).toEqual({ 'a.txt': 'hello, with my notes', 'a (2).txt': 'hello' });
});

test('a receiver that never comes, or stops reading, is timed out', async () => {
  const { source, receiver, serve } = await setUp({ big: '' });
  truncateSync(join(source, 'big'), 1 << 30);
  await expect((await serve(50)).finished).rejects.toMatchObject({ code: 'stalled' });

  const { port, finished } = await serve(400);
  const socket = connect({ ...receiver, host: '127.0.0.1', port, rejectUnauthorized: false });
  onTestFinished(() => void socket.destroy());
  socket.on('error', () => undefined).write(encodeRequest(token, [{ index: 0, offset: 0 }]));
  await expect(finished).rejects.toMatchObject({ code: 'stalled' });
});

test('a sender that stalls is timed out, and what came is kept for the next attempt', async () => {
  const { sender, paths, fetch } = await setUp({ 'a.txt': 'hello world' });
  const { finished } = await fetch(await serveBytes(sender, frame(1, Buffer.from('hello'))), 1500);
  await expect(finished).rejects.toMatchObject({ code: 'stalled' });
  expect(Object.values(readTree(paths.staging))).toEqual(['hello']);
});
