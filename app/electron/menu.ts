import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import { Route } from '../../shared/contract/app';
import type { Client } from '../../shared/contract/client';
import { appText } from '../../shared/text/app';
import { sendEvent } from './ipc';

interface MenuOptions {
  window: BrowserWindow;
  client: Client;
  open: (target: string) => void;
}

export function installMenu({ window, client, open }: MenuOptions): void {
  const text = appText.desktop;
  const isMac = process.platform === 'darwin';
  const separator: MenuItemConstructorOptions = { type: 'separator' };

  async function openFiles(): Promise<void> {
    const paths = await client.call('app.pickPaths', { kind: 'files', extensions: ['tstudio', 'zip'] });
    paths.forEach(open);
  }

  const file: MenuItemConstructorOptions[] = [
    { label: text.openFile, accelerator: 'CmdOrCtrl+O', click: () => void openFiles() },
    { label: text.lock, accelerator: 'CmdOrCtrl+L', click: () => void client.call('vault.lock') },
    separator,
    isMac ? { role: 'close' } : { role: 'quit', label: text.quit },
  ];
  const go: MenuItemConstructorOptions[] = [
    ...Route.shape.screen.options.map((screen, position) => ({
      label: appText.screens[screen],
      accelerator: screen === 'settings' ? 'CmdOrCtrl+,' : `CmdOrCtrl+${position + 1}`,
      click: () => sendEvent(window, 'app.navigate', { screen }),
    })),
    separator,
    {
      label: appText.alerts.title,
      accelerator: 'CmdOrCtrl+J',
      click: () => sendEvent(window, 'app.navigate', { alertId: null }),
    },
  ];
  const view: MenuItemConstructorOptions[] = [
    { role: 'zoomIn', accelerator: 'CmdOrCtrl+=' },
    { role: 'zoomOut' },
    { role: 'resetZoom' },
    separator,
    { role: 'togglefullscreen' },
  ];

  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: text.menus.file, submenu: file },
      { role: 'editMenu' },
      { label: text.menus.go, submenu: go },
      { label: text.menus.view, submenu: view },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    ]),
  );
}
