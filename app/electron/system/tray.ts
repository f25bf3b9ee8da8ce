import { app, Menu, Tray, type BrowserWindow } from 'electron';
import { bundledFile } from '../../../main/bundled-file';
import type { Client } from '../../../shared/contract/client';
import { t } from '../../../shared/messages/translate';
import { sendEvent } from '../window/ipc';
import { bringForward } from '../window/window';

/** A tray icon, and a badge on the app's own, that say how many alerts wait. Returns what redraws them. */
export function showTray(window: BrowserWindow, { call, on }: Client): () => void {
  const icon = (waiting: number): string => bundledFile(`icons/${waiting > 0 ? 'tray-waiting' : 'tray'}.png`);
  const tray = new Tray(icon(0));
  tray.on('click', () => bringForward(window));

  function showAlerts(): void {
    bringForward(window);
    sendEvent(window, 'app.navigate', { alertId: null });
  }

  async function update(): Promise<void> {
    const waiting = (await call('alerts.list')).length;
    tray.setImage(icon(waiting));
    tray.setToolTip(t('app.desktop.waiting', { count: waiting }));
    // Only macOS writes beside the icon; elsewhere the count is in the tip and the menu.
    if (process.platform === 'darwin') tray.setTitle(waiting > 0 ? String(waiting) : '');
    tray.setContextMenu(
      Menu.buildFromTemplate([
        { label: t('app.desktop.show'), click: () => bringForward(window) },
        { label: t('app.alerts.count', { count: waiting }), click: showAlerts },
        { type: 'separator' },
        { label: t('app.desktop.quit'), role: 'quit' },
      ]),
    );
    app.setBadgeCount(waiting);
  }

  on('alerts.changed', () => void update());
  void update();
  return () => void update();
}
