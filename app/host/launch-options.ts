import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CoreOptions } from '../../main/context';

/** The flags that every host takes. */
export interface LaunchFlags {
  profile?: string;
  interface?: string[];
  with?: string[];
}

function dataDir(): string {
  const { APPDATA, XDG_CONFIG_HOME } = process.env;
  if (process.platform === 'win32') return join(APPDATA || join(homedir(), 'AppData', 'Roaming'), 'Satchel');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Satchel');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'Satchel');
}

export function launchOptions(flags: LaunchFlags): Omit<CoreOptions, 'host'> {
  return {
    profileDir: resolve(flags.profile ?? join(dataDir(), 'profile')),
    practiceDir: resolve(process.env.SATCHEL_PRACTICE_DIR || join(dataDir(), 'practice')),
    interfaces: flags.interface ?? [],
    protocols: flags.with ?? [],
  };
}

/** A link stays as it is; a path must not depend on the folder that this process runs in. */
export function absoluteTarget(target: string): string {
  if (target.startsWith('file:')) return fileURLToPath(target);
  return /^[a-z][a-z0-9+.-]+:/i.test(target) ? target : resolve(target);
}
