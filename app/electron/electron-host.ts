import { basename, join } from 'node:path';
import { app, dialog, Notification, shell, type BrowserWindow, type OpenDialogOptions } from 'electron';
import Store from 'electron-store';
import type { Host } from '../../main/host';
import type { PickRequest } from '../../shared/contract/app';
import { sendEvent } from './window/ipc';
import { netTransport } from './net-transport';
import { bringForward } from './window/window';

const MAX_KEPT_NOTIFICATIONS = 20;

const PICKER_PROPERTIES: Record<PickRequest['kind'], OpenDialogOptions['properties']> = {
  file: ['openFile'],
  files: ['openFile', 'multiSelections'],
  folder: ['openDirectory', 'createDirectory'],
};

/** Linux's notification servers read the body as markup, and a peer's words must stay text. */
function asPlainBody(text: string): string {
  return process.platform === 'linux' ? text.replaceAll('&', '&amp;').replaceAll('<', '&lt;') : text;
}

export function createElectronHost(window: BrowserWindow): Host {
  const downloadsDir = app.getPath('downloads');
  // A notification that is garbage-collected loses its click handler.
  const shown: Notification[] = [];

  return {
    downloadsDir,
    httpTransport: netTransport,
    openSettings: (cwd) => new Store({ cwd, name: 'settings', configFileMode: 0o600 }),
    async pickPaths({ kind, extensions }) {
      const filters = extensions && [
        { name: extensions.map((ending) => `.${ending}`).join(', '), extensions },
      ];
      return (await dialog.showOpenDialog(window, { properties: PICKER_PROPERTIES[kind], filters }))
        .filePaths;
    },
    async pickSavePath(name) {
      const { filePath } = await dialog.showSaveDialog(window, {
        defaultPath: join(downloadsDir, basename(name)),
      });
      return filePath || null;
    },
    reveal: (path) => shell.showItemInFolder(path),
    openExternal(url) {
      if (url.startsWith('https://')) void shell.openExternal(url);
    },
    notify({ title, body, target }) {
      if (window.isDestroyed() || window.isFocused() || !Notification.isSupported()) return;
      const notification = new Notification({ title, body: asPlainBody(body) });
      notification.on('click', () => {
        bringForward(window);
        sendEvent(window, 'app.navigate', target);
      });
      notification.show();
      if (shown.push(notification) > MAX_KEPT_NOTIFICATIONS) shown.shift()?.close();
    },
    show() {
      bringForward(window);
      return {};
    },
  };
}
