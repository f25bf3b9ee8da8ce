import { BrowserWindow, Menu, nativeTheme } from 'electron';
import { bundledFile } from '../../../main/bundled-file';
import { t } from '../../../shared/messages/translate';
import { createPageSession, type PageSource } from './page-session';
import { lastPlace } from './window-place';

export function createWindow(page: PageSource): BrowserWindow {
  const { bounds, maximized } = lastPlace();
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 480,
    minHeight: 420,
    title: t('app.name'),
    // The page's own background, so that no white flashes before it loads.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#171a1a' : '#faf8f4',
    webPreferences: {
      session: createPageSession(page),
      preload: bundledFile('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      webviewTag: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();

  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => event.preventDefault());
  // WebRTC does not pass through the session's request filter.
  webContents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp');
  webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') webContents.reload();
  });
  webContents.on('context-menu', (_, { isEditable, selectionText }) => {
    const roles = isEditable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
    if (isEditable || selectionText)
      Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
  void window.loadURL(page.url);
  return window;
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
  window.focus();
}
