import { app, dialog, type BrowserWindow } from 'electron';
import { t } from '../../shared/messages/translate';
import type { OpenProfile } from '../host/open-profile';
import { onStopSignal } from '../host/signals';
import { rememberPlace } from './window/window-place';

const CLOSING_MS = 15_000;

interface QuittingOptions {
  window: BrowserWindow;
  isTransferring: () => boolean;
  profile: OpenProfile;
}

/** An app without a window that kept the profile would stop every later start. All that is stored survives a kill. */
function closeAndExit({ core, close }: OpenProfile): void {
  setTimeout(() => {
    core.log.error('Closing took too long, and was cut short');
    app.exit(1);
  }, CLOSING_MS);
  void close().finally(() => app.exit(0));
}

/** Closing the window quits, after a warning if that would stop a transfer or drop an edit. */
export function handleQuitting({ window, isTransferring, profile }: QuittingOptions): void {
  let mayStopTransfer = false;

  async function agreesTo(loss: 'transfer' | 'edit'): Promise<boolean> {
    const buttons = [t(`app.desktop.quitWarnings.${loss}.stay`), t('app.desktop.quitAnyway')];
    const { response } = await dialog.showMessageBox(window, {
      type: 'warning',
      message: t(`app.desktop.quitWarnings.${loss}.message`),
      detail: t(`app.desktop.quitWarnings.${loss}.detail`),
      buttons,
      cancelId: 0,
    });
    return response === 1;
  }

  async function askAboutTransfer(): Promise<void> {
    mayStopTransfer = await agreesTo('transfer');
    if (mayStopTransfer) app.quit();
  }

  async function askAboutEdit(): Promise<void> {
    mayStopTransfer = false;
    // With `close()`, the page would refuse to unload again.
    if (await agreesTo('edit')) window.destroy();
  }

  window.on('close', (event) => {
    rememberPlace(window);
    if (mayStopTransfer || !isTransferring()) return;
    event.preventDefault();
    void askAboutTransfer();
  });
  window.webContents.on('will-prevent-unload', () => void askAboutEdit());
  // Whoever sends a signal, such as the system as it shuts down, is not there to answer a question.
  onStopSignal(() => {
    if (window.isDestroyed()) return;
    rememberPlace(window);
    window.destroy();
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    closeAndExit(profile);
  });
}
