import { setTimeout } from 'node:timers/promises';
import { app, dialog, nativeTheme, powerMonitor, type BrowserWindow } from 'electron';
import { bundledFile } from '../../main/bundled-file';
import type { CoreOptions } from '../../main/context';
import type { Core } from '../../main/core';
import { windowClient } from '../../main/dispatch';
import type { Client } from '../../shared/contract/client';
import { toErrorView } from '../../shared/errors';
import { t } from '../../shared/messages/translate';
import { followLanguage } from '../host/follow-language';
import { openProfile } from '../host/open-profile';
import { createElectronHost } from './electron-host';
import { installMenu } from './system/menu';
import type { OutsideTargets } from './startup/outside-targets';
import { whenPageIsServed } from './window/page-session';
import { handleQuitting } from './quitting';
import { onScreenLock } from './system/screen-lock';
import { followTransfers } from './system/transfer-activity';
import { showTray } from './system/tray';
import { bringForward } from './window/window';

const FIRST_PAINT_MS = 150;

interface DesktopOptions {
  options: Omit<CoreOptions, 'host'>;
  window: BrowserWindow;
  outside: OutsideTargets;
}

/** Makes the title bar, the menus and the system's dialogs match the page. */
function followTheme({ call, on }: Client): void {
  const update = (): void => void call('app.info').then(({ theme }) => (nativeTheme.themeSource = theme));
  on('app.changed', update);
  update();
}

/** Windows' installer registers no link schemes. A scheme that another wallet has claimed is left to it. */
async function claimFreeSchemes({ call }: Client): Promise<void> {
  if (!app.isPackaged || process.platform !== 'win32') return;
  const ofNetworks = (await call('networks.list')).flatMap(({ linkScheme }) => linkScheme ?? []);
  for (const scheme of new Set(['satchel', ...ofNetworks])) {
    if (!app.getApplicationNameForProtocol(`${scheme}://`))
      app.setAsDefaultProtocolClient(scheme, process.execPath, ['--']);
  }
}

/**
 * Opens the profile behind the window, and sets up the menus, the tray and the like. Gives nothing if the
 * profile is in use.
 */
export async function startDesktop({ options, window, outside }: DesktopOptions): Promise<Core | undefined> {
  // Building the core holds this thread, so it waits until the page has been served its script.
  const profile = await openProfile(
    { ...options, host: createElectronHost(window) },
    whenPageIsServed(window.webContents),
  );
  if (!profile) return undefined;
  const client = windowClient(profile.core);

  function warn(message: string, error: unknown): void {
    void dialog.showMessageBox(window, { type: 'warning', message, detail: toErrorView(error).message });
  }

  function open(target: string): void {
    bringForward(window);
    client.call('app.open', { target }).catch((error) => warn(t('app.desktop.cannotOpen'), error));
  }

  handleQuitting({ window, isTransferring: followTransfers(window, client), profile });
  followTheme(client);
  const lock = (): void => void client.call('vault.lock');
  powerMonitor.on('suspend', lock);
  onScreenLock(client, lock);

  let updateTray: (() => void) | undefined;
  // Not awaited: the window's first calls are answered before the icon, the menus and the network are up.
  void setTimeout(FIRST_PAINT_MS)
    .then(async () => {
      if (process.platform !== 'darwin') window.setIcon(bundledFile('icons/icon-128.png'));
      const showMenu = (): void => installMenu({ window, client, open });
      showMenu();
      await followLanguage(client, () => {
        showMenu();
        updateTray?.();
      });
    })
    .then(profile.start)
    .catch((error) => {
      profile.core.log.error('The start was cut short', error);
      warn(t('app.desktop.partlyStarted'), error);
    })
    .then(() => {
      updateTray = showTray(window, client);
      claimFreeSchemes(client).catch((error) =>
        profile.core.log.warn('Link schemes were not claimed', error),
      );
      outside.deliverTo(open);
    });
  return profile.core;
}
