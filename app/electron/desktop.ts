import { app, type BrowserWindow } from 'electron';
import type { CoreOptions } from '../../main/context';
import type { Core } from '../../main/core';
import { createClient } from '../../shared/contract/client';
import { profileInUse } from '../host/hand-over';
import { openProfile } from '../host/open-profile';
import { createElectronHost } from './electron-host';
import type { OutsideTargets } from './outside-targets';
import { rememberPlace } from './window-place';

interface DesktopOptions {
  options: Omit<CoreOptions, 'host'>;
  window: BrowserWindow;
  outside: OutsideTargets;
}

/** Opens the profile behind the window. */
export async function startDesktop({ options, window, outside }: DesktopOptions): Promise<Core> {
  const profile = await openProfile({ ...options, host: createElectronHost(window) });
  if (!profile) throw profileInUse();
  const { core } = profile;
  await profile.start();
  const client = createClient({
    invoke: (method, input) => core.dispatch(method, input, { kind: 'window' }),
    subscribe: core.subscribe,
  });
  outside.deliverTo((target) => void client.call('app.open', { target }));
  window.on('close', () => rememberPlace(window));
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void profile.close().finally(() => setImmediate(() => app.quit()));
  });
  return core;
}
