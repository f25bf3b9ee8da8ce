import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { bundledFile } from '../../main/bundled-file';
import { useCodeCache } from './code-cache';

/** Must run before the core's code is loaded. */
export function prepareQuickStart(): void {
  // V8 would spend a third of a second of every start on checking and optimising SQLite, which does well without.
  setFlagsFromString('--no-wasm-tier-up');
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--wasm-lazy-validation');
  // macOS and Windows can vouch for a signed app's code, which bytecode from outside it would undo.
  if (process.platform !== 'linux') return;
  // Not in the profile: opening someone else's must not run their code.
  const cacheDir = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'Satchel');
  useCodeCache(cacheDir, dirname(bundledFile('satchel.cjs')));
}
