import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startDevice } from '../../main/peers/pair';
import { runCli, startCli } from '../../support/commands';
import { tempDir } from '../../support/core';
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

test('a missing file, an unknown name and a taken port each fail with their cause', async () => {
  const { port } = await (await startDevice()).call('peers.self');
  const failures = await Promise.all([
    runCli(['send', join(tempDir(), 'absent'), '--to', 'anyone']),
    runCli(['send', '--text', 'hi', '--to', randomUUID(), '--wait', '0']),
    runCli(['receive', '--into', tempDir(), '--port', String(port)]),
  ]);
  expect(failures.map(({ code, result }) => [code, result.error.code])).toEqual([
    [1, 'not-found'],
    [1, 'device-not-found'],
    [1, 'port-taken'],
  ]);
});
