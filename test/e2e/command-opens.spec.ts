import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDatabase } from '../../main/storage/database';
import { migrations } from '../../main/storage/migrations';
import { spawnCli } from '../support/cli';
import { projectRoot } from '../support/files';
import { appEnvironment, expect, test } from './fixtures';

test.skip(process.platform !== 'linux', 'Electron is reached through a shell script.');

/** Runs `satchel` on the tests' Electron, with nobody needed to dismiss an error box. */
function satchel(dir: string) {
  const script = join(dir, 'quiet-electron.cjs');
  const app = JSON.stringify(join(projectRoot, 'dist/electron.cjs'));
  writeFileSync(script, `require('electron').dialog.showErrorBox = () => {}; require(${app});`);
  const launcher = `#!/bin/sh\nshift; exec '${process.env.TEST_ELECTRON}' '${script}' --disable-gpu "$@"`;
  writeFileSync(join(dir, 'electron'), launcher, { mode: 0o755 });
  const env = { ...appEnvironment(dir), ELECTRON_OVERRIDE_DIST_PATH: dir };
  return spawnCli([], { profile: join(dir, 'profile'), env });
}

test('satchel opens the desktop app, and takes it along when it is stopped', async ({ dir, command }) => {
  const home = join(dir, 'ana');
  mkdirSync(home);
  // Without a running app, the command's own core is not listening.
  const port = async () => (await command('ana', ['call', 'peers.self']).done).result?.port;
  const app = satchel(home);
  try {
    expect(await app.waitForLine()).toEqual({ event: 'opened' });
    // A command that came before the app had its profile would take it.
    await expect.poll(() => existsSync(join(home, 'profile', 'identity.pem'))).toBe(true);
    await expect.poll(port).toEqual(expect.any(Number));
  } finally {
    await app.stop();
  }
  await expect.poll(port).toBeNull();
});

test('a profile from a newer release fails the command, and stays as it was', async ({ dir }) => {
  mkdirSync(join(dir, 'profile'));
  const file = join(dir, 'profile', 'satchel.db');
  openDatabase(file, [...migrations, 'CREATE TABLE later (id)']).close();
  const before = readFileSync(file);
  expect(await satchel(dir).done).toMatchObject({ code: 1, result: { error: { code: 'profile-too-new' } } });
  expect(readFileSync(file).equals(before)).toBe(true);
});
