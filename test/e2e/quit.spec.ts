import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { WebSocket } from 'ws';
import { loadCertificate } from '../../main/peers/certificate';
import { projectZip, saveIn } from '../support/translations';
import { PASSWORD, writeWallet } from '../support/wallet';
import { expect, test } from './fixtures';

test('a device that connects while the app quits is turned away', async ({ launch, dir }) => {
  const ana = await launch('ana');
  await expect.poll(async () => (await ana.call('peers.self')).port).not.toBeNull();
  const port = (await ana.call('peers.self')).port!;
  const identity = await loadCertificate(join(dir, 'ben.pem'), { keyType: 'p256', commonName: 'Test' });
  const [early, late] = await Promise.all(
    [1, 2].map(async () => {
      const socket = connect({ ...identity, host: '127.0.0.1', port, rejectUnauthorized: false });
      await once(socket, 'secureConnect');
      return socket.on('error', () => undefined);
    }),
  );
  const upgrade = (socket: typeof early) =>
    once(new WebSocket('wss://satchel/satchel/1', { createConnection: () => socket }), 'open');
  await upgrade(early);

  // The early one leaves the goodbye unanswered, which keeps the app waiting a moment for the late one.
  early.write = () => true;
  early.end = () => early;
  const GOODBYE = Buffer.from([0x88, 0]);
  const goodbye = new Promise((heard) =>
    early.on('data', (data: Buffer) => data.subarray(-2).equals(GOODBYE) && heard(true)),
  );
  const [, lateOne] = await Promise.allSettled([ana.quit(), goodbye.then(() => upgrade(late))]);
  expect(lateOne.status).toBe('rejected');
  expect(await ana.exited).toBe(0);
});

test('a part that does not stop cannot keep the app, and its profile, for ever', async ({ launch, dir }) => {
  test.skip(process.platform === 'win32', 'A process cannot be held still there.');
  await writeWallet(join(dir, 'ana', 'profile'));
  const ana = await launch('ana');
  await ana.call('vault.unlock', { password: PASSWORD });
  await ana.call('networks.check', { networkId: 'practice-eth' });
  const anvil = Number(readFileSync(join(dir, 'practice', 'practice-eth', 'anvil.pid'), 'utf8'));
  process.kill(anvil, 'SIGSTOP');
  // The driver waits for the app's output to end, which anvil may hold open.
  const exited = ana.exited.finally(() => process.kill(anvil, 'SIGKILL'));
  await ana.app.close();
  expect(await exited).toBe(1);
  expect(readFileSync(join(ana.profile, 'satchel.log'), 'utf8')).toContain('Closing took too long');
  expect(await (await launch('ana')).call('vault.status')).toMatchObject({ state: 'locked' });
});

test('quitting asks before it drops an edit', async ({ launch, dir }) => {
  const ana = await launch('ana');
  // The app answers the page's question itself, and the driver must not.
  ana.page.on('dialog', () => undefined);
  const conflict = '<<<<<<< HEAD\n\\v 1 One.\n=======\n\\v 1 Another.\n>>>>>>> theirs\n';
  await ana.goTo('Library');
  await ana.willPick(saveIn(dir, await projectZip({ '01/01.txt': conflict })));
  await ana.press('Import');
  await ana.press('Jude');
  await ana.press('Resolve');
  await ana.press('Edit');
  await ana.dialog.getByLabel('Your text').fill('\\v 1 My own words.');

  await ana.app.evaluate(({ app, dialog }) => {
    const showMessageBox = async (_: unknown, { message }: { message: string }) => {
      Object.assign(globalThis, { warning: message });
      return { response: 0 };
    };
    Object.assign(dialog, { showMessageBox });
    app.quit();
  });
  await expect.poll(() => ana.app.evaluate('globalThis.warning')).toBe('Your text is not saved yet');
  await expect(ana.dialog.getByLabel('Your text')).toHaveValue('\\v 1 My own words.');

  await ana.quit();
  expect(await ana.exited).toBe(0);
});
