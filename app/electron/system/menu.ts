import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron';
import { Route } from '../../../shared/contract/app';
import type { Client } from '../../../shared/contract/client';
import { t } from '../../../shared/messages/translate';
import { sendEvent } from '../window/ipc';

interface MenuOptions {
  window: BrowserWindow;
  client: Client;
  open: (target: string) => void;
}

export function installMenu({ window, client, open }: MenuOptions): void {
  const isMac = process.platform === 'darwin';
  const separator: MenuItemConstructorOptions = { type: 'separator' };

  async function openFiles(): Promise<void> {
    const paths = await client.call('app.pickPaths', { kind: 'files', extensions: ['tstudio', 'zip'] });
    paths.forEach(open);
  }

  const file: MenuItemConstructorOptions[] = [
    { label: t('app.desktop.openFile'), accelerator: 'CmdOrCtrl+O', click: () => void openFiles() },
    { label: t('app.desktop.lock'), accelerator: 'CmdOrCtrl+L', click: () => void client.call('vault.lock') },
    separator,
    isMac ? { role: 'close' } : { role: 'quit', label: t('app.desktop.quit') },
  ];
  const go: MenuItemConstructorOptions[] = [
    ...Route.shape.screen.options.map((screen, position) => ({
      label: t(`app.screens.${screen}`),
      accelerator: screen === 'settings' ? 'CmdOrCtrl+,' : `CmdOrCtrl+${position + 1}`,
      click: () => sendEvent(window, 'app.navigate', { screen }),
    })),
    separator,
    {
      label: t('app.alerts.title'),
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
      { label: t('app.desktop.menus.file'), submenu: file },
      { role: 'editMenu' },
      { label: t('app.desktop.menus.go'), submenu: go },
      { label: t('app.desktop.menus.view'), submenu: view },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    ]),
  );
}
