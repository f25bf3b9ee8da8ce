import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runCli } from '../support/commands';
import { tempDir } from '../support/core';
import { readTree, writeTree } from '../support/trees';
import { PASSWORD, writeWallet } from '../support/wallet';
import { drivePath, userOf, windows } from './runtimes';

/** Listens on a pipe and prints all that it hears. It keeps a file open too, if given one. */
const LISTENER = `
const [name, file] = process.argv.slice(1);
const print = (line) => console.log(JSON.stringify(line));
if (file) fs.openSync(file, 'r+');
const hear = (socket) => socket.on('error', () => {}).on('data', (data) => (print({ heard: String(data) }), socket.end()));
net.createServer(hear).listen(name, () => print('listening'));`;

/** Keeps a file open, as a virus scanner does, until a moment after its replacement has been written. */
const SCANNER = `
const [file, patience] = process.argv.slice(1);
const held = fs.openSync(file, 'r');
const isReplacement = (name) => name.startsWith(path.basename(file)) && name.endsWith('.part');
console.log('"holding"');
const watch = setInterval(() => {
  if (patience === 'for ever' || !fs.readdirSync(path.dirname(file)).some(isReplacement)) return;
  clearInterval(watch);
  setTimeout(() => (fs.closeSync(held), console.log('"let go"')), 200);
}, 10);`;

const firstReleasePipe = (profile: string) =>
  `\\\\.\\pipe\\satchel-${createHash('sha256').update(windows.path(profile)).digest('hex')}`;

describe('the pipe', () => {
  test('a program that guesses its name hears nothing, and keeps nobody out', async () => {
    const { call, profile, serve, startScript } = userOf(windows);
    const { words } = await writeWallet(profile);
    const squatter = startScript(LISTENER, firstReleasePipe(profile));
    await squatter.waitForLine();
    await serve();
    expect(await call('vault.revealWords', { password: PASSWORD })).toEqual(words.split(' '));
    expect(squatter.lines()).toEqual(['listening']);
  });

  test('nor does one that takes over the name that a crash left', async () => {
    const { call, profile, serve, startScript } = userOf(windows);
    const { words } = await writeWallet(profile);
    await (await serve()).stop('SIGKILL');
    const squatter = startScript(LISTENER, readFileSync(join(profile, 'satchel.pipe'), 'utf8'));
    await squatter.waitForLine();
    expect(await call('vault.revealWords', { password: PASSWORD })).toEqual(words.split(' '));
    expect(squatter.lines()).toEqual(['listening']);
  });

  test('a client that knows its name, and lacks the profile’s key, gets no answer', async () => {
    const { profile, serve, startScript } = userOf(windows);
    await serve();
    const client = `
      const headers = { Connection: 'Upgrade', Upgrade: 'websocket', 'Sec-WebSocket-Version': 13, 'Sec-WebSocket-Key': 'A'.repeat(22) + '==' };
      const [socketPath, scheme] = process.argv.slice(1);
      let connected = false;
      const end = (answered) => (console.log(JSON.stringify({ connected, answered })), process.exit());
      require(scheme).get({ socketPath, headers, rejectUnauthorized: false })
        .on('socket', (socket) => socket.on('connect', () => (connected = true)))
        .on('upgrade', () => end(true)).on('response', () => end(true)).on('error', () => end(false));`;
    const name = readFileSync(join(profile, 'satchel.pipe'), 'utf8');
    for (const scheme of ['http', 'https'])
      expect(await startScript(client, name, scheme).waitForLine()).toEqual({
        connected: true,
        answered: false,
      });
  });

  test('a profile is never open in this release and the first at once', async () => {
    const { call, profile, serve, start, startScript } = userOf(windows);
    await call('app.info');
    const firstRelease = startScript(
      LISTENER,
      firstReleasePipe(profile),
      windows.path(join(profile, 'satchel.db')),
    );
    await firstRelease.waitForLine();
    expect((await start(['library']).done).result.error.code).toBe('profile-in-use');
    await firstRelease.stop('SIGKILL');

    await serve();
    // The first release takes a profile for locked when it can connect to that name.
    const dial = `net.connect(process.argv[1], () => console.log('"connected"'))`;
    expect(await startScript(dial, firstReleasePipe(profile)).waitForLine()).toBe('connected');
  });
});

describe('a virus scanner', () => {
  async function changePasswordBeside(patience: string) {
    const user = userOf(windows);
    await writeWallet(user.profile);
    const scanner = user.startScript(SCANNER, windows.path(join(user.profile, 'vault.json')), patience);
    await scanner.waitForLine();
    const input = JSON.stringify({ password: PASSWORD, newPassword: 'another password' });
    return { ...user, scanner, change: await user.start(['call', 'vault.changePassword', input]).done };
  }

  test('that holds the vault for a moment is waited for', async () => {
    const { call, change, scanner } = await changePasswordBeside('a moment');
    expect(change.code, change.output).toBe(0);
    await scanner.waitForLine((line) => line === 'let go');
    await call('vault.unlock', { password: 'another password' });
  });

  test('that never lets go fails the change, and the vault stays as it was', async () => {
    const { call, change, profile } = await changePasswordBeside('for ever');
    expect(change.code).toBe(1);
    expect(readdirSync(profile).filter((name) => name.endsWith('.part'))).toEqual([]);
    await call('vault.unlock', { password: PASSWORD });
  });
});

test('receives into the root of a drive', async () => {
  const stick = tempDir();
  symlinkSync(stick, drivePath('e'));
  const receiver = userOf(windows).start(['receive', '--into', 'E:\\', '--yes', '--once', '--port', '0']);
  const to = `127.0.0.1:${(await receiver.waitForLine()).port}`;
  const source = writeTree(tempDir(), { 'what?.txt': 'one', 'aux.txt': 'two' });
  await runCli(['send', join(source, 'what?.txt'), join(source, 'aux.txt'), '--to', to]);
  expect((await receiver.done).code).toBe(0);
  expect(readTree(stick)).toEqual({ 'what_.txt': 'one', '_aux.txt': 'two' });
});

// The packages were installed on Linux, so Windows' anvil is not among them.
test('without anvil, practice-eth says so and practice-nxt works', async () => {
  const { call, profile, serve, start } = userOf(windows);
  await writeWallet(profile);
  await serve();
  await call('vault.unlock', { password: PASSWORD });
  const { result } = await start(['call', 'wallet.faucet', '{"networkId":"practice-eth"}']).done;
  expect(result.error).toMatchObject({
    code: 'practice-unavailable',
    message: expect.stringContaining('anvil'),
  });

  const networkId = 'practice-nxt';
  await call('wallet.faucet', { networkId });
  const balance = async () => BigInt((await call('wallet.refresh', { networkId }))[0].balances[0].amount);
  await expect.poll(balance).toBeGreaterThan(0n);
});
