import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished, test } from 'vitest';
import { startDisplay } from '../setup/display';
import { testElectron } from '../setup/test-electron';
import { tempDir } from '../support/core';
import { projectRoot } from '../support/files';
import { medians, report } from './measure';

/** V8 tidies its heap a few times in the half minute after a start. */
const SETTLE_MS = 45_000;
const IDLE_MS = 20_000;
/** Long enough for the first launch to make its certificate, as any real use is. */
const FIRST_USE_MS = 5000;
/** Single launches differ by a fifth, so a steady median takes many. */
const ROUNDS = 101;
const TICK_MS = 10;

const BLANK_APP = `
const { app, BrowserWindow } = require('electron');
app.whenReady().then(() => new BrowserWindow({ width: 1120, height: 760 }).loadURL('data:text/html,<p>Blank'));`;

/** Prints a line once the page shows `text` and has been drawn. Both apps are timed by this same probe. */
const withProbe = (app: string, text: string) => `
require('electron').app.on('browser-window-created', (_, { webContents }) =>
  webContents.once('dom-ready', () =>
    webContents.executeJavaScript(\`new Promise((done) => {
      const look = () => requestAnimationFrame(document.body.textContent.includes('${text}') ? done : look);
      look();
    })\`).then(() => console.log('usable'))));
${app}`;

function processTree(pid: number): number[] {
  const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
    readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
  );
  return [pid, ...children.map(Number).flatMap(processTree)];
}

const sumOver = (pid: number, read: (pid: number) => number) =>
  processTree(pid).reduce((sum, each) => sum + read(each), 0);

function cpuMs(pid: number) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return (Number(user) + Number(system)) * TICK_MS;
}

/** The proportional set size, which counts shared pages once over all the processes. */
const memoryMb = (pid: number) =>
  Number(/^Pss:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))![1]) / 1000;

test.runIf(process.platform === 'linux')('launch and idle, beside a blank Electron window', async () => {
  const electron = await testElectron();
  onTestFinished(await startDisplay());
  const dir = tempDir();
  const scripts = {
    blank: withProbe(BLANK_APP, 'Blank'),
    // The Nearby screen shows this sentence only once the core has answered it.
    satchel: withProbe(
      `require(${JSON.stringify(join(projectRoot, 'dist/electron.cjs'))})`,
      'Others see this device as',
    ),
  };

  async function launch(name: keyof typeof scripts) {
    const script = join(dir, `${name}-electron.cjs`);
    writeFileSync(script, scripts[name]);
    const flags = [`--profile=${join(dir, 'profile')}`, '--interface=lo', '--disable-gpu'];
    if (process.getuid!() === 0) flags.push('--no-sandbox');
    const started = performance.now();
    const child = spawn(electron, [script, ...flags], {
      env: { ...process.env, HOME: dir, XDG_CONFIG_HOME: dir, XDG_CACHE_HOME: dir },
    });
    onTestFinished(() => void child.kill('SIGKILL'));
    await new Promise((usable) =>
      child.stdout.on('data', (data) => String(data).includes('usable') && usable(true)),
    );
    return {
      ms: performance.now() - started,
      pid: child.pid!,
      stop: () => (child.kill(), once(child, 'close')),
    };
  }

  const launchMs =
    (name: keyof typeof scripts, stayMs = 0) =>
    async () => {
      const app = await launch(name);
      await sleep(stayMs);
      await app.stop();
      return app.ms;
    };
  const firstMs = await launchMs('satchel', FIRST_USE_MS)();
  const ms = await medians({ blank: launchMs('blank'), satchel: launchMs('satchel') }, ROUNDS);
  const blank = { name: 'a blank window', value: ms.blank };
  report('Launch to a usable window', { value: ms.satchel, unit: 'ms', peer: blank, atMost: 2 });
  report('The very first launch, which makes the profile', { value: firstMs, unit: 'ms', peer: blank });

  async function idle(name: keyof typeof scripts) {
    const { pid, stop } = await launch(name);
    await sleep(SETTLE_MS);
    const before = sumOver(pid, cpuMs);
    await sleep(IDLE_MS);
    const figures = { cpu: ((sumOver(pid, cpuMs) - before) / IDLE_MS) * 100, memory: sumOver(pid, memoryMb) };
    await stop();
    return figures;
  }
  const [ours, theirs] = [await idle('satchel'), await idle('blank')];
  report('Idle', { value: ours.cpu, unit: '% of a core', atMost: 1 });
  report('Idle memory', {
    value: ours.memory,
    unit: 'MB',
    peer: { ...blank, value: theirs.memory },
    atMost: 1.5,
  });
});
