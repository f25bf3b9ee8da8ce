import { homedir } from 'node:os';
import { join } from 'node:path';
import Conf from 'conf';
import type { Host } from '../../main/host';
import { AppError } from '../../shared/errors';

function needsWindow(): never {
  throw new AppError('no-window', 'This profile is in use by a command that has no window.');
}

/** The host of a core that has no window. */
export function createPlainHost(): Host {
  return {
    downloadsDir: join(homedir(), 'Downloads'),
    openSettings: (cwd) => new Conf({ cwd, configName: 'settings', configFileMode: 0o600 }),
    pickPaths: needsWindow,
    pickSavePath: needsWindow,
    reveal: needsWindow,
    openExternal: needsWindow,
    show: needsWindow,
    notify: () => undefined,
  };
}
