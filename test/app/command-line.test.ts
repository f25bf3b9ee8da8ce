import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reachProfile } from '../../app/host/reach-profile';
import { runCli, startCli } from '../support/commands';
import { tempDir } from '../support/core';
import { PASSWORD, writeWallet } from '../support/wallet';

async function runningApp(profile = join(tempDir(), 'profile')) {
  const app = startCli(['serve'], { profile });
  await app.waitForLine((line) => line.url);
  return app;
}

test('a failure exits 1, with JSON under --json and a sentence without it', async () => {
  expect(await runCli(['call', 'app.setTheme', '{"theme":"pink"}'])).toMatchObject({
    code: 1,
    result: { error: { code: 'bad-input', message: expect.stringContaining('theme') } },
  });
  expect(await runCli(['call', '--nonsense'])).toMatchObject({
    code: 1,
    result: { error: { code: 'usage' } },
  });
  expect(await runCli(['libary'], { flags: [] })).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('"libary" is neither a command nor a file'),
  });
});

test('a command reaches the running app, even in a deep folder, and a crash leaves no lock', async () => {
  const profile = join(tempDir(), 'deep '.repeat(30));
  mkdirSync(profile);
  const app = await runningApp(profile);
  expect(statSync(join(profile, 'satchel.sock')).mode & 0o777).toBe(0o600);

  const flagsLast = ['call', 'app.show', '--json', '--interface', 'lo'];
  expect((await runCli(flagsLast, { profile, flags: [] })).result.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect((await runCli(['serve'], { profile })).result.error.code).toBe('profile-in-use');
  expect((await runCli(['call', 'app.info', '--with', 'localsend'], { profile })).result.error).toMatchObject(
    {
      code: 'flag-refused',
      message: expect.stringContaining('--with'),
    },
  );

  await app.stop('SIGKILL');
  const together = await Promise.all([1, 2, 3].map(() => runCli(['call', 'app.info'], { profile })));
  expect(together.map(({ result }) => result.profileDir)).toEqual([profile, profile, profile]);
});

test('the socket demands the password for a secret or a spend, although the wallet is unlocked', async () => {
  const profile = join(tempDir(), 'profile');
  await writeWallet(profile);
  await runningApp(profile);
  const { transport, leave } = (await reachProfile(profile))!;
  await transport.invoke('vault.unlock', { password: PASSWORD });
  expect(await transport.invoke('vault.status', undefined)).toMatchObject({ result: { state: 'unlocked' } });
  expect(await transport.invoke('payments.confirm', { draftId: 'any' })).toMatchObject({
    error: { code: 'password-needed' },
  });
  leave();

  const change = (input: string) =>
    runCli(['call', 'vault.setAutoLock', '{"minutes":7}'], { profile, input });
  expect((await change('')).result.error.code).toBe('secret-missing');
  expect((await change('not it\n')).result.error.code).toBe('wrong-password');
  expect((await change(`${PASSWORD}\r\n`)).code).toBe(0);
  expect(readFileSync(join(profile, 'satchel.log'), 'utf8')).not.toContain(PASSWORD);
});

test('with no display, satchel says so and prints an address; a second start gives another', async () => {
  const env = { DISPLAY: undefined, WAYLAND_DISPLAY: undefined };
  const first = startCli([], { env });
  const { url } = await first.waitForLine();
  await expect.poll(() => first.output.stderr).toContain('because there is no display');
  const second = await runCli([], { env, profile: first.profile });
  expect(second.code).toBe(0);
  expect(second.result.url).not.toBe(url);
  expect(new URL(second.result.url).origin).toBe(new URL(url).origin);
});

test('where Electron cannot start, satchel says why and opens the browser', async () => {
  const bin = tempDir();
  const script = (name: string, body: string) =>
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}`, { mode: 0o755 });
  script('electron', 'echo "libgtk-3.so.0: cannot open shared object file" >&2; exit 127');
  script('xdg-open', `echo "$1" > "${bin}/opened"`);
  const app = startCli([], { env: { DISPLAY: ':0', ELECTRON_OVERRIDE_DIST_PATH: bin, PATH: bin } });
  const { url } = await app.waitForLine();
  await expect.poll(() => app.output.stderr).toContain('Electron could not start (libgtk-3.so.0');
  await expect.poll(() => readFileSync(join(bin, 'opened'), 'utf8').trim()).toBe(url);
});

test('demo does the main job, and leaves the user’s own profile alone', async () => {
  const demo = startCli(['demo']);
  expect(await demo.done).toMatchObject({
    code: 0,
    result: {
      imported: 'en-x-practice_ferry_text_reg',
      transaction: expect.stringMatching(/^0x[0-9a-f]{64}$/),
    },
  });
  expect(existsSync(demo.profile)).toBe(false);
});
