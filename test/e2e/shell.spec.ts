import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { projectRoot } from '../support/files';
import { importCase, saveIn } from '../support/translations';
import { PASSWORD } from '../support/wallet';
import { appEnvironment, appFlags, expect, test, type App } from './fixtures';

async function chooseMenuItem({ app }: App, label: string) {
  await expect.poll(() => app.evaluate(({ Menu }) => Menu.getApplicationMenu() !== null)).toBe(true);
  await app.evaluate(({ Menu }, label) => {
    const items = Menu.getApplicationMenu()!.items.flatMap((menu) => menu.submenu!.items);
    items.find((item) => item.label === label)!.click();
  }, label);
}

test('the window is shut in', async ({ launch }) => {
  const { page, app } = await launch('ana');
  // The attempts below are meant to fail, and the page reports each on its console.
  page.removeAllListeners('console');
  let contacts = 0;
  const server = createServer((_, response) => response.end()).on('connection', () => contacts++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;

  const seen = await page.evaluate(async (url) => {
    const script = Object.assign(document.createElement('script'), { textContent: 'window.injected = true' });
    document.head.append(script);
    return {
      node: [typeof require, typeof process],
      injected: 'injected' in window,
      fetched: await fetch(url, { mode: 'no-cors' }).then(Boolean, () => false),
      opened: window.open(url) !== null,
    };
  }, url);
  expect(seen).toEqual({ node: ['undefined', 'undefined'], injected: false, fetched: false, opened: false });

  const navigation = app.evaluate(
    ({ BrowserWindow }) =>
      new Promise((resolve) =>
        BrowserWindow.getAllWindows()[0].webContents.once('will-navigate', (event) =>
          resolve(event.defaultPrevented),
        ),
      ),
  );
  await app.evaluate(() => undefined);
  await page.evaluate((url) => void (location.href = url), url);
  expect(await navigation).toBe(true);

  const strangersReply = await app.evaluate(
    async ({ BrowserWindow }, preload) => {
      const other = new BrowserWindow({ show: false, webPreferences: { preload } });
      await other.loadURL('data:text/html,');
      const reply = await other.webContents.executeJavaScript("satchel.invoke('app.info')");
      other.destroy();
      return reply;
    },
    join(projectRoot, 'dist/preload.cjs'),
  );
  expect(strangersReply).toMatchObject({ error: { code: 'not-permitted' } });
  expect(contacts).toBe(0);
  server.close();
});

test('the menus and the keyboard reach the alerts, the theme and the log', async ({
  launchWithWallet,
  dir,
}) => {
  const ana = await launchWithWallet('ana');
  await ana.call('vault.lock');
  await chooseMenuItem(ana, 'Alerts');
  await expect(ana.dialog).toContainText('Nothing is waiting for you');
  await ana.check('alerts-empty');
  await ana.page.keyboard.press('Escape');
  await chooseMenuItem(ana, 'Settings');
  await expect(ana.page.getByRole('heading', { level: 1 })).toHaveText('Settings');
  await ana.page.getByRole('radio', { name: 'Dark' }).press('Space');
  await expect(ana.page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await ana.check('settings');
  await ana.willPick(join(dir, 'log.txt'));
  await ana.page.getByRole('button', { name: 'Export log' }).press('Enter');
  await expect(ana.page.getByText('Saved to')).toBeVisible();
  expect(readFileSync(join(dir, 'log.txt'), 'utf8')).toContain('started on');
});

test('the wallet locks with the screen', async ({ launchWithWallet }) => {
  const ana = await launchWithWallet('ana');
  const locksOn = async (cause: () => Promise<unknown>) => {
    await ana.call('vault.unlock', { password: PASSWORD });
    await cause();
    await expect.poll(() => ana.call('vault.status')).toMatchObject({ state: 'locked' });
  };
  for (const event of ['lock-screen', 'suspend'])
    await locksOn(() => ana.app.evaluate(({ powerMonitor }, event) => powerMonitor.emit(event), event));
  // Linux sends no event, and has to be asked.
  if (process.platform === 'linux')
    await locksOn(() =>
      ana.app.evaluate(({ powerMonitor }) => void (powerMonitor.getSystemIdleState = () => 'locked')),
    );
});

test('a second start hands its file over, and the notification opens that alert', async ({ launch, dir }) => {
  const ana = await launch('ana');
  // There is no notification server here, so the one that would be shown is kept, to be clicked.
  await ana.app.evaluate(({ BrowserWindow, Notification, Tray }) => {
    Tray.prototype.setToolTip = (trayTip) => void Object.assign(globalThis, { trayTip });
    Object.assign(BrowserWindow.getAllWindows()[0], { isFocused: () => false });
    Object.assign(Notification, { isSupported: () => true });
    Notification.prototype.show = function () {
      Object.assign(globalThis, { lastNotification: this });
    };
  });
  const file = saveIn(dir, importCase('minimal'), 'jude.tstudio');
  const args = [join(projectRoot, 'dist/electron.cjs'), ...appFlags(ana.profile), file];
  await promisify(execFile)(process.env.TEST_ELECTRON!, args, { env: appEnvironment(join(dir, 'ana')) });
  await expect(ana.page.getByRole('button', { name: 'Alerts, 1 waiting' })).toBeVisible();
  await expect.poll(() => ana.app.evaluate('globalThis.trayTip')).toBe('Satchel: 1 waiting');
  expect(await ana.call('library.list')).toEqual([]);
  await ana.app.evaluate('lastNotification.emit("click")');
  await expect(ana.dialog).toContainText('jude.tstudio');
  await ana.page.keyboard.press('Escape');
  await chooseMenuItem(ana, 'Alerts');
  await ana.check('alerts');
  await ana.page.keyboard.press('Escape');
});

test('a transfer shows on the taskbar, keeps the computer awake, and warns on quitting', async ({
  launch,
  command,
  dir,
}) => {
  const ana = await launch('ana');
  await ana.app.evaluate(({ BrowserWindow, dialog, powerSaveBlocker }) => {
    const seen: Record<string, unknown> = {};
    Object.assign(globalThis, { seen });
    BrowserWindow.getAllWindows()[0].setProgressBar = (progress) => (seen.progress = progress >= 0);
    const start = powerSaveBlocker.start.bind(powerSaveBlocker);
    powerSaveBlocker.start = (type) => ((seen.awake = type), start(type));
    Object.assign(dialog, {
      showMessageBox: async (_: unknown, { message }: { message: string }) => (
        (seen.warning = message),
        { response: 0 }
      ),
    });
  });
  const large = join(dir, 'large.bin');
  writeFileSync(large, '');
  truncateSync(large, 4 * 2 ** 30);
  const receiver = command('ben', ['receive', '--into', join(dir, 'into'), '--yes', '--port', '0']);
  const device = await ana.call('peers.add', {
    address: `127.0.0.1:${(await receiver.waitForLine()).port}`,
  });
  const [{ id }] = await ana.call('transfers.send', {
    deviceIds: [device.id],
    content: { kind: 'files', paths: [large] },
  });
  await expect
    .poll(() => ana.call('transfers.get', { id }), { intervals: [20] })
    .toMatchObject({ state: 'active' });
  // Held still, so that the transfer lasts for as long as the test needs it.
  receiver.child.kill('SIGSTOP');
  try {
    await expect.poll(() => ana.app.evaluate('seen')).toMatchObject({ progress: true });
    await ana.app.evaluate(({ app }) => app.quit());
    await expect
      .poll(() => ana.app.evaluate('seen'))
      .toEqual({
        progress: true,
        awake: 'prevent-app-suspension',
        warning: 'A transfer is still going on',
      });
  } finally {
    receiver.child.kill('SIGCONT');
  }
  await ana.call('transfers.cancel', { id });
  await expect.poll(() => ana.app.evaluate('seen')).toMatchObject({ progress: false });
});

test('the window’s place and the theme are remembered', async ({ launch }) => {
  let ana = await launch('ana');
  await ana.call('app.setTheme', { theme: 'dark' });
  const bounds = { x: 40, y: 60, width: 900, height: 640 };
  const placeOf = ({ app }: App) =>
    app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());
  await ana.app.evaluate(({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to), bounds);
  await expect.poll(() => placeOf(ana)).toEqual(bounds);
  await ana.quit();
  ana = await launch('ana');
  await expect.poll(() => placeOf(ana)).toEqual(bounds);
  await expect(ana.page.locator('html')).toHaveAttribute('data-theme', 'dark');
});
