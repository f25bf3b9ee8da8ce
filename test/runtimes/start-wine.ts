import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { makeScratchDir } from '../support/files';

declare module 'vitest' {
  interface ProvidedContext {
    wineEnvironment: Record<string, string>;
  }
}

export const USER_NAME = 'Zoë Мария 明';

/** Makes a Windows with one user, for this run alone. */
export default function startWine(project: TestProject) {
  if (Object.keys(networkInterfaces()).join() !== 'lo')
    throw new Error('Wine may reach only loopback: run these tests with `npm run test:runtimes`.');
  const { dir, remove } = makeScratchDir();
  const env = {
    PATH: process.env.PATH!,
    HOME: dir,
    TMPDIR: dir,
    USER: USER_NAME,
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: join(dir, 'prefix'),
    WINEDEBUG: '-all',
    // Wine would offer to download the first two, and the third writes to the desktop's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
  };
  const run = (program: string, ...args: string[]) => execFileSync(program, args, { env, stdio: 'ignore' });
  mkdirSync(env.WINEPREFIX);
  // Otherwise the server stops between two commands, and the next may meet it half gone.
  run('wineserver', '--persistent');
  run('wine', 'winecfg', '-v', 'win10');
  project.provide('wineEnvironment', env);
  return () => {
    run('wineserver', '--kill');
    run('wineserver', '--wait');
    remove();
  };
}
