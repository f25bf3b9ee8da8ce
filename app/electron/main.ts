import './web-crypto';
import { join } from 'node:path';
import { app, dialog, Menu, type BrowserWindow } from 'electron';
import type { Core } from '../../main/core';
import { toErrorView } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import { launchOptions } from '../host/launch-options';
import { profileInUse } from '../host/profile-socket';
import { FAILED_PREFIX, STARTED_LINE } from '../host/start-report';
import { skipWasmOptimiser } from '../host/wasm-flags';
import { carryContract } from './ipc';
import { readLaunchArguments } from './launch-arguments';
import { createOutsideTargets } from './outside-targets';
import { registerPageScheme } from './page-session';
import { yieldToRunningApp } from './second-start';
import { createWindow } from './window';

skipWasmOptimiser();
const { flags, targets } = readLaunchArguments(process.argv);
const options = launchOptions(flags);
const outside = createOutsideTargets(targets);

app.setName(t('app.name'));
// Windows shows notifications only for the id that the installer registered.
if (process.platform === 'win32') app.setAppUserModelId('org.satchel.desktop');
app.setPath('userData', join(options.profileDir, 'window'));
registerPageScheme();
// Spares Electron building its default menu; ours follows once the core is up.
Menu.setApplicationMenu(null);

/** For the command that started us, which may be gone. */
const report = (line: string): void => void process.stdout.on('error', () => undefined).write(`${line}\n`);

async function loadDesktop(window: BrowserWindow): Promise<Core> {
  const core = await (await import('./desktop')).startDesktop({ options, window, outside });
  if (core) return core;
  // Starts that come together all find the profile free, and one of them gets it.
  if (!(await yieldToRunningApp(options, targets))) throw profileInUse();
  return new Promise(() => app.exit(0));
}

async function launch(): Promise<void> {
  const [yielded] = await Promise.all([yieldToRunningApp(options, targets), app.whenReady()]);
  if (yielded) return app.exit(0);
  const window = createWindow();
  report(STARTED_LINE);
  const loading = loadDesktop(window);
  carryContract(window, loading);
  await loading;
}

launch().catch((error) => {
  const failure = toErrorView(error);
  console.error(failure.message, error);
  report(FAILED_PREFIX + JSON.stringify(failure));
  dialog.showErrorBox(t('app.desktop.cannotStart'), failure.message);
  app.exit(1);
});
