// The entry of `npm run dev`. No other build holds it, so no other build can be pointed at a server.
import './web-crypto';
import { networkInterfaces } from 'node:os';
import { app } from 'electron';
import { bundledFile } from '../../main/bundled-file';
import { launchOptions } from '../host/launch-options';
import { launch } from './launch';
import { readLaunchArguments } from './startup/launch-arguments';

/** Written into the build by `app/setup/dev.mjs`. */
declare const DEV_SERVER_HOST: string;

const url = `http://${DEV_SERVER_HOST}/`;
const loopback = Object.entries(networkInterfaces())
  .filter(([, addresses]) => addresses?.some(({ internal }) => internal))
  .map(([name]) => name);

app.on('browser-window-created', (_, { webContents }) => {
  // The window refuses every navigation, also the reload that Vite falls back on.
  webContents.on('will-navigate', (event) => event.url === url && webContents.reload());
  webContents.on('before-input-event', (_, { type, key }) => {
    if (type === 'keyDown' && key === 'F12') webContents.toggleDevTools();
  });
});

const { flags, targets } = readLaunchArguments(process.argv);
launch({
  options: {
    ...launchOptions({ ...flags, interface: flags.interface ?? loopback }),
    // Whatever the flags say: half-written code must never open a real wallet.
    profileDir: bundledFile('../profile'),
    practiceDir: bundledFile('../practice'),
  },
  targets,
  page: { url, alsoAllowed: [`ws://${DEV_SERVER_HOST}/`, 'devtools://'] },
});
