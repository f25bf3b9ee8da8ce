import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { startDevice } from '../../main/peers/pair';
import { connectStranger, fileFrames, frame } from '../../main/peers/stranger';
import { runCli, startCli } from '../../support/commands';
import { tempDir, type TestCore } from '../../support/core';
import { waitForOffer, waitForTransfer } from '../../support/peers';
import { readTree, writeTree } from '../../support/trees';

test('peers lists a waiting receiver, and send reaches it by name', async () => {
  const [name, into] = [`Desk ${randomUUID()}`, join(tempDir(), 'new')];
  const receiver = startCli(['receive', '--into', into, '--yes', '--once', '--name', name, '--port', '0']);
  expect(await receiver.waitForLine()).toMatchObject({ event: 'listening', port: expect.any(Number) });
  await expect
    .poll(async () => (await runCli(['peers', '--wait', '1'])).result.peers)
    .toContainEqual(expect.objectContaining({ name, kind: 'satchel', verified: false }));

  const source = writeTree(tempDir(), { 'a/x.txt': 'one', 'b/x.txt': 'two', 'w/in/y.txt': 'three' });
  const paths = ['a/x.txt', 'b/x.txt', 'w/'].map((path) => join(source, path));
  expect(await runCli(['send', ...paths, '--to', name, '--wait', '40'])).toMatchObject({
    code: 0,
    result: { files: 3, bytes: 11 },
  });
  expect(await receiver.done).toMatchObject({ code: 0, result: { files: 3, bytes: 11 } });
  expect(readTree(into)).toEqual({ 'x.txt': 'one', 'x (2).txt': 'two', 'w/in/y.txt': 'three' });
});

test('without --yes the receiver is asked, and a no fails the send', async () => {
  const receiver = startCli(['receive', '--into', tempDir(), '--port', '0'], { input: 'n\ny\n' });
  const send = async (text: string) =>
    runCli(['send', '--text', text, '--to', `127.0.0.1:${(await receiver.waitForLine()).port}`]);
  expect(await send('first')).toMatchObject({ code: 1, result: { error: { code: 'declined' } } });
  expect(await send('second')).toMatchObject({ code: 0 });
  expect(await receiver.waitForLine(({ event }) => event === 'received')).toMatchObject({ text: 'second' });
});

test('receive --once is not ended by a transfer that an earlier run left unfinished', async () => {
  const before = await startDevice();
  const stranger = await connectStranger(before);
  await stranger.serve(frame(1, Buffer.from('he')));
  const clock = vi.spyOn(Date, 'now').mockReturnValue(Date.now() - 8 * 86_400_000);
  await stranger.offer([{ path: 'old.txt', size: 5 }]).finally(() => clock.mockRestore());
  const { id } = await waitForOffer(before);
  await before.call('transfers.accept', { id });
  await waitForTransfer(before, id, 'active');
  await before.close();

  const receiver = startCli(['receive', '--into', tempDir(), '--yes', '--once', '--port', '0'], {
    profile: before.profileDir,
  });
  await runCli(['send', '--text', 'new', '--to', `127.0.0.1:${(await receiver.waitForLine()).port}`]);
  expect(await receiver.done).toMatchObject({ code: 0, result: { event: 'received', text: 'new' } });
});

test('receive --once takes only one of two offers that wait', async () => {
  const into = tempDir();
  const app = startCli(['serve']);
  await app.waitForLine();
  const call = async (method: string) => (await runCli(['call', method], { profile: app.profile })).result;
  const stranger = await connectStranger({ call } as TestCore);
  await stranger.serve(fileFrames('hello'));
  for (const path of ['a.txt', 'b.txt']) await stranger.offer([{ path, size: 5 }]);

  const receiver = await runCli(['receive', '--into', into, '--yes', '--once'], { profile: app.profile });
  expect(receiver).toMatchObject({ code: 0, result: { event: 'received' } });
  expect((await call('transfers.list')).result).toMatchObject([{ state: 'waiting' }, { state: 'done' }]);
  expect(Object.values(readTree(into))).toEqual(['hello']);
});

test('a missing file, an unknown name, a taken port and a file for a folder each fail with their cause', async () => {
  const { port } = await (await startDevice()).call('peers.self');
  const failures = await Promise.all([
    runCli(['send', join(tempDir(), 'absent'), '--to', 'anyone']),
    runCli(['send', '--text', 'hi', '--to', randomUUID(), '--wait', '0']),
    runCli(['receive', '--into', tempDir(), '--port', String(port)]),
    runCli(['receive', '--into', join(writeTree(tempDir(), { file: '' }), 'file')]),
  ]);
  expect(failures.map(({ code, result }) => [code, result.error.code])).toEqual([
    [1, 'not-found'],
    [1, 'device-not-found'],
    [1, 'port-taken'],
    [1, 'not-a-folder'],
  ]);
});

test('an interface that is not there is named, beside one that is', async () => {
  const { code, stderr } = await runCli(['peers', '--wait', '0', '--interface', 'lo', '--interface', 'nope']);
  expect(code).toBe(0);
  expect(stderr).toContain('“nope”');
  expect(stderr).not.toContain('“lo”');
});
