import { app, dialog, type BrowserWindow } from 'electron';
import { appText } from '../../shared/text/app';
import { rememberPlace } from './window-place';

interface QuittingOptions {
  window: BrowserWindow;
  isTransferring: () => boolean;
  closeProfile: () => Promise<void>;
}

/** Closing the window quits, after a warning if that would stop a transfer. */
export function handleQuitting({ window, isTransferring, closeProfile }: QuittingOptions): void {
  let agreed = false;

  async function ask(): Promise<void> {
    const { message, detail, stay, quit } = appText.desktop.quitWarning;
    const buttons = [stay, quit];
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message,
      detail,
      buttons,
      cancelId: 0,
    });
    agreed = buttons[response] === quit;
    if (agreed) app.quit();
  }

  window.on('close', (event) => {
    rememberPlace(window);
    if (agreed || !isTransferring()) return;
    event.preventDefault();
    void ask();
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void closeProfile().finally(() => app.exit(0));
  });
}
