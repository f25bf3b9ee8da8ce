import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from '@playwright/test';
import { projectRoot } from '../support/files';
import { importCase, saveIn } from '../support/translations';
import { appEnvironment, appFlags, callThrough, driveWindow, expect, test } from './fixtures';
import * as job from './main-job-steps';
import { PASSWORD } from '../support/wallet';

const [OFF, ON] = ['0', '1'].map((state) => state.charCodeAt(0));

async function packFolder(dir: string) {
  const electronDir = dirname(process.env.TEST_ELECTRON!);
  const version = readFileSync(join(electronDir, 'version'), 'utf8').trim();
  const ours = readFileSync(join(projectRoot, 'electron-builder.yml'), 'utf8');
  // That one fuse came with Electron 29.
  const usable = parseInt(version) < 29 ? ours.replace(/^.*grantFileProtocolExtraPrivileges.*$/m, '') : ours;
  const config = join(dir, 'builder.yml');
  writeFileSync(config, usable.replace('output: release', `output: ${dir}`));
  appendFileSync(config, `electronDist: ${electronDir}\nelectronVersion: ${version}\n`);
  await promisify(execFile)('npx', ['electron-builder', '--linux', 'dir', '--config', config], {
    cwd: projectRoot,
  }).catch(({ stdout }) => Promise.reject(new Error(stdout)));
  return join(dir, 'linux-unpacked', 'satchel');
}

/** The fuses switch off the inspector that Playwright's Electron driver needs, so this attaches to the window. */
async function launchPacked(binary: string, home: string, name: string) {
  mkdirSync(home);
  const flags = [...appFlags(join(home, 'profile')), '--remote-debugging-port=0'];
  const child = spawn(binary, flags, { env: appEnvironment(home) });
  const exited = once(child, 'exit');
  const stop = () => (child.kill('SIGKILL'), exited);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  return {
    stop,
    async attach() {
      await expect.poll(() => output, { timeout: 90_000 }).toContain('Satchel has started.');
      const [context] = (
        await chromium.connectOverCDP(/ws:\/\/\S+/.exec(output)![0], { noDefaults: true })
      ).contexts();
      const page = context.pages()[0] ?? (await context.waitForEvent('page'));
      // As the Electron driver does: a menu would close when another test's window takes the focus.
      await (await context.newCDPSession(page)).send('Emulation.setFocusEmulationEnabled', { enabled: true });
      return { ...driveWindow(page), call: callThrough(page), name };
    },
  };
}

test('the main job on the packed Linux build, with its fuses set', { tag: '@slow' }, async ({ dir }) => {
  test.skip(process.platform !== 'linux', 'This packs the Linux folder build.');
  test.slow();
  const binary = await packFolder(dir);
  expect(await getCurrentFuseWire(binary)).toMatchObject({
    [FuseV1Options.RunAsNode]: OFF,
    [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: OFF,
    [FuseV1Options.EnableNodeCliInspectArguments]: OFF,
    [FuseV1Options.OnlyLoadAppFromAsar]: ON,
  });

  const apps = [
    await launchPacked(binary, join(dir, 'ana'), 'Ana’s laptop 2'),
    await launchPacked(binary, join(dir, 'ben'), 'Ben’s laptop 2'),
  ];
  try {
    const [ana, ben] = await Promise.all(apps.map((app) => app.attach()));
    const minimal = { ...job.MINIMAL, file: saveIn(dir, importCase('minimal')) };
    await job.findEachOther(ana, ben);
    await job.addToLibrary(ana, minimal);
    await job.offer(ana, ben, minimal);
    await job.acceptAndRead(ben, minimal);
    await job.createWalletsAndLink(ana, ben);
    await job.askAndPay(ana, ben, dir);
    // Both run SQLite in a thread, which has to load from inside the archive.
    const backup = { path: join(dir, 'wallet.satchel-backup'), password: PASSWORD };
    await ana.call('vault.backUp', backup);
    await ana.call('vault.restoreBackup', { ...backup, replace: true });
    expect(await ana.call('links.list')).toMatchObject([{ state: 'linked' }]);
  } finally {
    await Promise.all(apps.map((app) => app.stop()));
  }
});
