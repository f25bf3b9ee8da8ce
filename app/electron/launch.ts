import { join } from 'node:path';
import { app, dialog, Menu } from 'electron';
import type { CoreOptions } from '../../main/context';
import type { Core } from '../../main/core';
import { toErrorView } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import { profileInUse } from '../host/socket/profile-socket';
import { FAILED_PREFIX, STARTED_LINE } from '../host/start-report';
import { skipWasmOptimiser } from '../host/wasm-flags';
import { carryContract } from './window/ipc';
import { createOutsideTargets } from './startup/outside-targets';
import { registerPageScheme, type PageSource } from './window/page-session';
import { yieldToRunningApp } from './startup/second-start';
import { createWindow } from './window/window';

interface Launch {
  options: Omit<CoreOptions, 'host'>;
  /** Files and links to open. */
  targets: string[];
  page: PageSource;
}

/** Writes a line to the command that started us, which may be gone. */
const report = (line: string): void => void process.stdout.on('error', () => undefined).write(`${line}\n`);

async function openWindow({ options, targets, page }: Launch): Promise<void> {
  const outside = createOutsideTargets(targets);
  const [yielded] = await Promise.all([yieldToRunningApp(options, targets), app.whenReady()]);
  if (yielded) return app.exit(0);
  const window = createWindow(page);
  report(STARTED_LINE);

  async function loadDesktop(): Promise<Core> {
    const core = await (await import('./desktop')).startDesktop({ options, window, outside });
    if (core) return core;
    // Apps that start at the same moment all find the profile free, but only one gets its lock.
    if (!(await yieldToRunningApp(options, targets))) throw profileInUse();
    return new Promise(() => app.exit(0));
  }

  const loading = loadDesktop();
  carryContract(window, page.url, loading);
  await loading;
}

function giveUp(error: unknown): void {
  const failure = toErrorView(error);
  console.error(failure.message, error);
  report(FAILED_PREFIX + JSON.stringify(failure));
  dialog.showErrorBox(t('app.desktop.cannotStart'), failure.message);
  app.exit(1);
}

/** Starts the desktop app. Must run before Electron is ready. */
export function launch(given: Launch): void {
  skipWasmOptimiser();
  app.setName(t('app.name'));
  // Windows shows notifications only for the id that the installer registered.
  if (process.platform === 'win32') app.setAppUserModelId('org.satchel.desktop');
  app.setPath('userData', join(given.options.profileDir, 'window'));
  registerPageScheme();
  // Electron's default menu would show until ours follows, once the core is up.
  Menu.setApplicationMenu(null);
  openWindow(given).catch(giveUp);
}
