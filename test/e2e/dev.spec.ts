import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from '@playwright/test';
import { projectRoot } from '../support/files';
import { appEnvironment, appFlags, driveWindow, expect, test, watchForFaults } from './fixtures';

/** Runs `npm run dev` on a copy of the source, which a test may edit. */
function startDev(dir: string) {
  for (const name of ['app', 'main', 'renderer', 'shared', 'package.json', 'tsconfig.json'])
    cpSync(join(projectRoot, name), join(dir, name), { recursive: true });
  symlinkSync(join(projectRoot, 'node_modules'), join(dir, 'node_modules'), 'junction');
  const flags = [...appFlags(join(dir, 'real-profile')), '--remote-debugging-port=0'];
  const child = spawn(process.execPath, [join(dir, 'app/setup/dev.mjs'), ...flags], {
    env: {
      ...appEnvironment(join(dir, 'home')),
      ELECTRON_OVERRIDE_DIST_PATH: dirname(process.env.TEST_ELECTRON!),
    },
  });
  // Electron shares these pipes, so they close only when it has ended too.
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));

  return {
    output: () => output,
    stop: () => (child.kill(), closed),
    /** The window of the next Electron that starts. */
    async nextWindow() {
      await expect.poll(() => output, { timeout: 120_000 }).toContain('Satchel has started.');
      const [address] = /ws:\/\/\S+/.exec(output)!;
      output = '';
      const [context] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts();
      const window = driveWindow(context.pages()[0] ?? (await context.waitForEvent('page')));
      await window.page.getByText('Others see this device as').waitFor({ timeout: 120_000 });
      return window;
    },
    edit(path: string, from: string, to: string) {
      const source = readFileSync(join(dir, path), 'utf8');
      expect(source).toContain(from);
      writeFileSync(join(dir, path), source.replace(from, to));
    },
  };
}

test('npm run dev follows edits, in a profile of its own', { tag: '@slow' }, async ({ dir }) => {
  test.skip(process.platform !== 'linux', 'The name of Electron’s binary is Linux’s here.');
  const dev = startDev(dir);
  try {
    const { page, press, dialog } = await dev.nextWindow();
    const faults: string[] = [];
    watchForFaults(page, faults);
    expect(new URL(page.url()).hostname).toBe('127.0.0.1');
    expect(existsSync(join(dir, '.cache/dev/profile/satchel.db'))).toBe(true);
    expect(existsSync(join(dir, 'real-profile'))).toBe(false);
    expect(existsSync(join(dir, 'dist'))).toBe(false);

    await test.step('a component and its styles change in place, and keep their state', async () => {
      await press('Add by address');
      await dialog.getByRole('textbox').fill('half typed');
      dev.edit('renderer/nearby/nearby-screen.tsx', 'className="nearby"', 'className="nearby edited"');
      appendFileSync(join(dir, 'renderer/nearby/nearby.css'), '.edited { color: rgb(1 2 3); }');
      await expect(page.locator('.edited')).toHaveCSS('color', 'rgb(1, 2, 3)');
      await expect(dialog.getByRole('textbox')).toHaveValue('half typed');
    });

    await test.step('a change that cannot be made in place reloads the page', async () => {
      appendFileSync(join(dir, 'renderer/main.tsx'), "document.body.dataset.edited = 'yes';");
      await expect(page.locator('body')).toHaveAttribute('data-edited', 'yes');
      expect(faults).toEqual([]);
    });

    await test.step('a change to the core starts the app anew', async () => {
      appendFileSync(join(dir, 'main/core.ts'), "console.log('The edited core.');");
      await expect.poll(dev.output, { timeout: 120_000 }).toContain('The edited core.');
      await dev.nextWindow();
    });
  } finally {
    await dev.stop();
  }
});
