import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron, test as base, expect, type Locator, type Page } from '@playwright/test';
import { reachProfile } from '../../app/host/reach-profile';
import type { PreloadBridge } from '../../shared/contract/bridge';
import { createClient, type Client } from '../../shared/contract/client';
import { spawnCli } from '../support/cli';
import { makeScratchDir, projectRoot } from '../support/files';
import { PASSWORD, writeWallet } from '../support/wallet';
import { checkScreen } from './check-screen';

export { expect };

const QUIT_LIMIT_MS = 30_000;

export const press = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true }).click();

/** What a person does in the window, whichever host shows it. */
export function driveWindow(page: Page) {
  page.setDefaultTimeout(25_000);
  const sidebar = page.getByRole('navigation', { name: 'Main' });
  return {
    page,
    /** The dialog on top. */
    dialog: page.getByRole('dialog').last(),
    main: page.getByRole('main'),
    goTo: (screen: string) => sidebar.getByRole('button', { name: screen }).click(),
    /** Opens the tray, waits for the alert with that text and opens its dialog. */
    async openAlert(text: string | RegExp) {
      await sidebar.getByRole('button', { name: 'Alerts' }).click();
      const tray = page.getByRole('dialog', { name: 'Alerts' });
      await tray.getByRole('listitem').filter({ hasText: text }).first().getByRole('button').click();
    },
    press: (name: string | RegExp) => page.getByRole('button', { name, exact: true }).last().click(),
    /** Opens the first menu of that name, and picks an item. */
    async choose(menu: string | RegExp, item: string) {
      await page.getByRole('button', { name: menu, exact: true }).first().click();
      await page.getByRole('menuitem', { name: item }).click();
    },
    /** Drags these files from the desktop and drops them on `target`. */
    async drop(target: Locator, ...files: string[]) {
      const box = (await target.boundingBox())!;
      const place = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
      const session = await page.context().newCDPSession(page);
      for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
        await session.send('Input.dispatchDragEvent', {
          type,
          ...place,
          data: { items: [], files, dragOperationsMask: 1 },
        });
      }
    },
    check: (name: string) => checkScreen(page, name),
  };
}

/** Collects what no test may leave behind: uncaught errors, and breaches of the page's policy. */
export function watchForFaults(page: Page, faults: string[]) {
  page.on('pageerror', (error) => faults.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
}

/** For setting the scene and reading results; what is under test goes through the page. */
export function callThrough(page: Page) {
  return createClient({
    invoke: (method, input) =>
      page.evaluate(
        ([method, input]) => (window as unknown as { satchel: PreloadBridge }).satchel.invoke(method, input),
        [method, input] as const,
      ),
    subscribe: () => () => undefined,
  }).call;
}

export const appEnvironment = (dir: string) => ({
  ...(process.env as Record<string, string>),
  // Downloads and desktop settings stay inside the test's folder.
  HOME: dir,
  XDG_CONFIG_HOME: join(dir, '.config'),
  XDG_CACHE_HOME: join(dir, '.cache'),
  SATCHEL_PRACTICE_DIR: join(dir, '..', 'practice'),
});

export const appFlags = (profile: string) => [
  `--profile=${profile}`,
  '--interface=lo',
  '--disable-gpu',
  // The tests' windows cover each other, and a covered one would stop drawing.
  '--disable-backgrounding-occluded-windows',
  // Node 18.15 can wait for ever for this compiler as it ends a thread. Turning it off in a running app crashes V8.
  '--js-flags=--no-concurrent-sparkplug',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

async function launchElectron(dir: string, args: string[], env: object, faults: string[]) {
  const profile = join(dir, 'profile');
  const logFile = join(profile, 'satchel.log');
  const downloads = join(dir, 'Downloads');
  mkdirSync(downloads, { recursive: true });
  const app = await _electron.launch({
    executablePath: process.env.TEST_ELECTRON,
    args: [join(projectRoot, 'dist/electron.cjs'), ...appFlags(profile), ...args],
    env: { ...appEnvironment(dir), ...env },
    // Inside the project, the driver's `require('electron')` would find npm's installer package.
    cwd: dir,
    timeout: 120_000,
  });
  const page = await app.firstWindow({ timeout: 120_000 });
  watchForFaults(page, faults);
  await page.getByRole('navigation').waitFor({ timeout: 120_000 });
  const child = app.process();
  const exited = new Promise((resolve) => child.once('exit', resolve));

  return {
    ...driveWindow(page),
    app,
    call: callThrough(page),
    profile,
    downloads,
    exited,
    /** The system's next file pickers, open or save, answer with these paths. */
    willPick: (...paths: string[]) =>
      app.evaluate(({ dialog }, filePaths) => {
        Object.assign(dialog, {
          showOpenDialog: async () => ({ canceled: false, filePaths }),
          showSaveDialog: async () => ({ canceled: false, filePath: filePaths[0] }),
        });
      }, paths),
    /** Quits, saying yes to any warning. */
    async quit() {
      if (child.exitCode !== null || child.signalCode !== null) return;
      await app.evaluate(
        ({ dialog }) => void Object.assign(dialog, { showMessageBox: async () => ({ response: 1 }) }),
      );
      const hung = setTimeout(() => child.kill('SIGKILL'), QUIT_LIMIT_MS);
      await app.close();
      const code = await exited;
      clearTimeout(hung);
      if (code !== 0)
        faults.push(
          `The app did not quit cleanly: ${code ?? child.signalCode}`,
          readFileSync(logFile, 'utf8'),
        );
    },
  };
}

export type App = Awaited<ReturnType<typeof launchElectron>>;

/** A Satchel, with a window or without. */
export type Peer = Pick<Client, 'call'>;

interface Fixtures {
  /** A folder of this test's own. The apps of one test share their practice networks in it. */
  dir: string;
  /** Starts real Electron on the profile with that label; the same label again restarts it. */
  launch: (label: string, args?: string[], env?: object) => Promise<App>;
  /** Starts a command on the profile with that label: a peer that needs no window. */
  command: (label: string, args: string[], input?: string) => ReturnType<typeof spawnCli>;
  /** Starts Electron with a new, unlocked wallet. */
  launchWithWallet: (label: string, name?: string) => Promise<App & { words: string }>;
  /** Starts `satchel serve`, in a third of a window's time, for someone whose screen the test does not look at. */
  startPeer: (label: string, options?: { name?: string; wallet?: boolean }) => Promise<Peer>;
}

export const test = base.extend<Fixtures>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  dir: async ({}, use) => {
    const { dir, remove } = makeScratchDir();
    await use(dir);
    remove();
  },
  launch: async ({ dir }, use, testInfo) => {
    const apps = new Map<App, string>();
    const faults: string[] = [];
    await use(async (label, args = [], env = {}) => {
      const app = await launchElectron(join(dir, label), args, env, faults);
      apps.set(app, label);
      return app;
    });
    for (const [app, label] of apps) {
      const path = testInfo.outputPath(`${label}.png`);
      if (testInfo.status !== 'passed') await app.page.screenshot({ path }).catch(() => undefined);
      await app.quit();
    }
    expect(faults).toEqual([]);
  },
  command: async ({ dir }, use) => {
    const commands: ReturnType<typeof spawnCli>[] = [];
    await use((label, args, input) => {
      const home = join(dir, label);
      const command = spawnCli(args, { profile: join(home, 'profile'), input, env: appEnvironment(home) });
      commands.push(command);
      return command;
    });
    await Promise.all(commands.map((command) => command.stop()));
  },
  launchWithWallet: async ({ dir, launch }, use) => {
    await use(async (label, name = label) => {
      const { words } = await writeWallet(join(dir, label, 'profile'));
      const app = await launch(label);
      await app.call('peers.configure', { name });
      await app.call('vault.unlock', { password: PASSWORD });
      return { ...app, words };
    });
  },
  startPeer: async ({ dir, command }, use) => {
    await use(async (label, { name = label, wallet = true } = {}) => {
      const profile = join(dir, label, 'profile');
      if (wallet) await writeWallet(profile);
      await command(label, ['serve']).waitForLine();
      const { transport } = (await reachProfile(profile))!;
      const { call } = createClient({
        ...transport,
        invoke: (method, input) => transport.invoke(method, input, PASSWORD),
      });
      await call('peers.configure', { name });
      if (wallet) await call('vault.unlock', { password: PASSWORD });
      return { call };
    });
  },
});
