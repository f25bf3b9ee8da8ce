import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { runControlProtocol } from '../../../../main/peers/tstudio/connection';
import { decryptLine } from '../../../../main/peers/tstudio/line-cipher';
import { decodeMessage } from '../../../../main/peers/tstudio/messages';
import { recordedKeys, transcript } from './recordings';

async function socketPair() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const near = connect((server.address() as AddressInfo).port, '127.0.0.1');
  const [far] = (await once(server, 'connection')) as [Socket];
  server.close();
  onTestFinished(() => void [near.destroy(), far.destroy()]);
  return [near, far];
}

test.each([
  ['server', 'client'],
  ['client', 'server'],
] as const)('as the %s, against the very bytes that the real %s sent', async (role, otherRole) => {
  const recorded: Record<string, string>[] = transcript.realServerToRealClient.lines;
  const [ourKey, ourIdentity, ...ourRequests] = recorded.filter(({ from }) => from === role);
  const theirs = recorded.filter(({ from }) => from === otherRole);
  const [ourEnd, theirEnd] = await socketPair();
  const written: string[] = [];
  createInterface({ input: theirEnd }).on('line', (line) => written.push(line));

  const understood: unknown[] = [];
  runControlProtocol(ourEnd, {
    role,
    keys: recordedKeys(role),
    identity: JSON.parse(ourIdentity.plaintext),
    onFault: (error) => understood.push(error),
    onReady(connection) {
      understood.push(connection.identity);
      for (const { plaintext } of ourRequests) {
        connection.send({ ...decodeMessage(plaintext)!, name: JSON.parse(plaintext).context.name });
      }
      return (message) => understood.push(message);
    },
  });
  for (const { wire } of theirs) theirEnd.write(wire);

  await expect.poll(() => written.length).toBe(2 + ourRequests.length);
  expect(`${written[0]}\n`).toBe(ourKey.wire);
  expect(written.slice(1).map((line) => decryptLine(line, recordedKeys(otherRole).privateKey))).toEqual(
    [ourIdentity, ...ourRequests].map(({ plaintext }) => ({ plaintext, padding: 'none' })),
  );
  const uuid = '8244451f-8e81-4f00-9b77-0e8fc9fa3de9';
  const requests = {
    server: [{ type: 'fetch', uuid, projectId: 'fa_jud_text_reg' }],
    client: [
      {
        type: 'alert',
        uuid: expect.any(String),
        project: { id: 'fa_jud_text_reg', name: 'Jude', language: 'فارسی' },
      },
      { type: 'file', uuid, size: 5916, port: 35625 },
    ],
  };
  await expect.poll(() => understood).toEqual([JSON.parse(theirs[1].plaintext), ...requests[role]]);
});
