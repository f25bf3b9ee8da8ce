import './web-crypto';
import { join } from 'node:path';
import { app, dialog, Menu, shell } from 'electron';
import { toErrorView } from '../../shared/errors';
import { appText } from '../../shared/text/app';
import { launchOptions } from '../host/launch-options';
import { dialProfile } from '../host/profile-socket';
import { prepareQuickStart } from '../host/quick-start';
import { STARTED_LINE } from '../host/started-line';
import { carryContract } from './ipc';
import { readLaunchArguments } from './launch-arguments';
import { createOutsideTargets } from './outside-targets';
import { registerPageScheme } from './page-session';
import { createWindow } from './window';

prepareQuickStart();
const { flags, targets } = readLaunchArguments(process.argv);
const options = launchOptions(flags);
const outside = createOutsideTargets(targets);

app.setName(appText.name);
// Windows shows notifications only for the id that the installer registered.
if (process.platform === 'win32') app.setAppUserModelId('org.satchel.desktop');
app.setPath('userData', join(options.profileDir, 'window'));
registerPageScheme();
// Spares Electron building its default menu; ours follows once the core is up.
Menu.setApplicationMenu(null);

async function yieldToRunningApp(): Promise<boolean> {
  const holder = await dialProfile(options.profileDir);
  if (!holder) return false;
  holder.destroy();
  const { handOver } = await import('../host/hand-over');
  const running = await handOver(options, targets);
  if (running?.url) await shell.openExternal(running.url);
  return running !== undefined;
}

async function launch(): Promise<void> {
  const [yielded] = await Promise.all([yieldToRunningApp(), app.whenReady()]);
  if (yielded) return app.exit(0);
  const window = createWindow();
  process.stdout.on('error', () => undefined).write(`${STARTED_LINE}\n`);
  const loading = import('./desktop').then(({ startDesktop }) => startDesktop({ options, window, outside }));
  carryContract(window, loading);
  await loading;
}

launch().catch((error) => {
  const { message } = toErrorView(error);
  console.error(message, error);
  dialog.showErrorBox(appText.desktop.cannotStart, message);
  app.exit(1);
});
