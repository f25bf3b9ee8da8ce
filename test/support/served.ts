import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { reachProfile } from '../../app/host/reach-profile';
import { createClient } from '../../shared/contract/client';
import { cachedFolder } from './cached-folder';
import { startCli } from './commands';
import type { TestCore } from './core';
import { expect } from 'vitest';
import { projectRoot } from './files';
import { PASSWORD } from './wallet';
import { wrongClock } from './wrong-clock';

/** The commit of the first release. */
const RELEASE = 'e6fb6f5';

export interface ServeOptions {
  practiceDir: string;
  /** How wrong its clock is, in seconds. */
  clock?: number;
  /** The command of another build. */
  command?: string;
  unlock?: boolean;
}

/** A real `satchel serve`, called over its socket as the window would call it. */
export async function serve(profile: string, { practiceDir, clock, command, unlock = true }: ServeOptions) {
  const env = { SATCHEL_PRACTICE_DIR: practiceDir, ...(clock && wrongClock(clock)) };
  const process = startCli(['serve'], { profile, env, command });
  await process.waitForLine();
  const { transport } = (await reachProfile(profile, { start: true }))!;
  const { call } = createClient({
    ...transport,
    invoke: (method, input) => transport.invoke(method, input, PASSWORD),
  });
  if (unlock && (await call('vault.status')).state === 'locked')
    await call('vault.unlock', { password: PASSWORD });

  async function waitForAlert(kind: string) {
    const find = async () => (await call('alerts.list')).find((alert) => alert.kind === kind);
    await expect.poll(find).toBeDefined();
    return (await find())!;
  }

  return { ...({ call, waitForAlert } as TestCore), profile, stop: process.stop };
}

export type Served = Awaited<ReturnType<typeof serve>>;

/** False in a checkout without the project's history. */
export const hasRelease = spawnSync('git', ['cat-file', '-e', RELEASE], { cwd: projectRoot }).status === 0;

/** Builds the first release, once, with the packages of its own lock file, and returns its command. */
export function buildRelease() {
  const dir = cachedFolder(`release-${RELEASE}`, (cwd) => {
    const npm = (...args: string[]) =>
      execFileSync('npm', [...args, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
        cwd,
        shell: process.platform === 'win32',
      });
    execFileSync('git', ['archive', '--output', join(cwd, 'source.tar'), RELEASE], { cwd: projectRoot });
    execFileSync('tar', ['-xf', 'source.tar'], { cwd });
    npm('ci', '--include=dev', '--prefer-offline');
    execFileSync(process.execPath, ['app/setup/build.mjs'], { cwd });
    npm('prune', '--omit=dev');
  });
  return join(dir, 'dist/satchel.cjs');
}
