import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, dirname, join, parse } from 'node:path';
import type { CoreOptions } from '../../main/context';
import { windowClient } from '../../main/dispatch';
import type { Host } from '../../main/host';
import { ensureFolder, fs } from '../../main/support/files';
import { followLanguage } from '../host/follow-language';
import { profileInUse } from '../host/socket/profile-socket';
import { openProfile } from '../host/open-profile';
import { createPlainHost } from '../host/plain-host';
import { createAdmission } from './admission';
import { servePage } from './page-server';
import { systemOpen } from './system-open';
import { removeOldUploads } from './uploads';

export interface BrowserHost {
  /** Works once. */
  url: string;
  close: () => Promise<void>;
}

/** A page has no "Save as", so files go to Downloads, beside any of the same name. */
function freePathIn(dir: string, suggestedName: string): string {
  ensureFolder(dir);
  const { name, ext } = parse(basename(suggestedName));
  let path = join(dir, name + ext);
  for (let copy = 2; fs.existsSync(path); copy++) path = join(dir, `${name} (${copy})${ext}`);
  return path;
}

/** The same core and window as in Electron, on a loopback page. */
export async function startBrowserHost(options: Omit<CoreOptions, 'host'>): Promise<BrowserHost> {
  // No limit on a request's time: a large file's copy is one request.
  const server = createServer({ requestTimeout: 0 }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const admission = createAdmission((server.address() as AddressInfo).port);
  const plain = createPlainHost();
  const host: Host = {
    ...plain,
    pickSavePath: (name) => Promise.resolve(freePathIn(plain.downloadsDir, name)),
    reveal: (path) => systemOpen(dirname(path)),
    openExternal: systemOpen,
    show: () => ({ url: admission.invite() }),
  };

  const profile = await openProfile({ ...options, host });
  if (!profile) throw profileInUse();
  await removeOldUploads(options.profileDir);
  await followLanguage(windowClient(profile.core));
  await profile.start();
  const closePages = servePage(server, { core: profile.core, admission, profileDir: options.profileDir });

  return {
    url: admission.invite(),
    close() {
      closePages();
      server.close();
      return profile.close();
    },
  };
}
