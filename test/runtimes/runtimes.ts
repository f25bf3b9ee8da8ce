import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { tempDir } from '../support/core';
import { projectRoot } from '../support/files';
import { PASSWORD } from '../support/wallet';
import { USER_NAME } from './start-wine';

export interface Runtime {
  name: string;
  /** What `process.platform` and the start of `process.version` must be. */
  identity: string;
  node: string[];
  /** The user's home folder, by its path on this computer. */
  home(): string;
  env(home: string): Record<string, string>;
  /** A path on this computer, as the runtime spells it. */
  path(path: string): string;
}

function required(variable: string) {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set: run these tests with \`npm run test:runtimes\`.`);
  return value;
}

const wine = inject('wineEnvironment');
export const drivePath = (letter: string) => join(wine.WINEPREFIX, 'dosdevices', `${letter}:`);

export const node24: Runtime = {
  name: 'Node 24',
  identity: 'linux v24',
  node: [required('TEST_NODE_24')],
  home: () => join(tempDir(), USER_NAME),
  env: (home) => ({ PATH: process.env.PATH!, HOME: home }),
  path: (path) => path,
};

export const windows: Runtime = {
  name: 'Windows’ Node',
  identity: 'win32 v22',
  node: ['wine', required('TEST_WINDOWS_NODE')],
  home: () => join(drivePath('c'), 'users', USER_NAME),
  env: () => wine,
  path: (path) =>
    (path.startsWith(drivePath('c')) ? path.replace(drivePath('c'), 'C:') : `Z:${path}`).replaceAll(
      '/',
      '\\',
    ),
};

/** Runs the runtime's `node`. Its input and output are files, since Wine cannot hand it a Unix pipe. */
function startNode(runtime: Runtime, args: string[], env: Record<string, string>, input = '') {
  const [stdin, stdout, stderr] = ['in', 'out', 'err'].map((name) => join(tempDir(), name));
  writeFileSync(stdin, input);
  const stdio = [openSync(stdin, 'r'), openSync(stdout, 'a'), openSync(stderr, 'a')];
  const [program, ...rest] = [...runtime.node, ...args];
  const child = spawn(program, rest, { env, stdio });
  stdio.forEach((file) => closeSync(file));
  const output = () => readFileSync(stdout, 'utf8') + readFileSync(stderr, 'utf8');
  const lines = () =>
    readFileSync(stdout, 'utf8')
      .split('\n')
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  let hasEnded = false;
  const done = new Promise<number | null>((resolve, reject) => child.on('close', resolve).on('error', reject))
    .finally(() => (hasEnded = true))
    .then((code) => ({ code, result: lines().at(-1), output: output() }));

  function stop(signal: NodeJS.Signals) {
    child.kill(signal);
    return done;
  }
  onTestFinished(async () => void (await stop('SIGKILL')));

  /** The first JSON line that `matches`; fails if the program ends without one. */
  async function waitForLine(matches: (line: ReturnType<typeof JSON.parse>) => unknown = () => true) {
    await expect.poll(() => hasEnded || lines().some(matches)).toBe(true);
    expect(lines().some(matches), output()).toBe(true);
    return lines().find(matches);
  }

  return { done, lines, stop, waitForLine };
}

/** A user of that runtime, with a folder and a profile whose paths are not ASCII. */
export function userOf(runtime: Runtime, { defaultProfile = false } = {}) {
  const home = runtime.home();
  mkdirSync(home, { recursive: true });
  const dir = mkdtempSync(join(home, 'Kazi ya leo ك-'));
  const profile = join(dir, 'プロフィール');
  const env = { ...runtime.env(home), SATCHEL_PRACTICE_DIR: runtime.path(join(dir, 'práctica')) };
  const flags = [
    '--json',
    '--interface',
    'lo',
    ...(defaultProfile ? [] : ['--profile', runtime.path(profile)]),
  ];
  const command = runtime.path(join(projectRoot, 'dist/satchel.cjs'));
  const start = (args: string[], input?: string) =>
    startNode(runtime, [command, ...flags, ...args], env, input);

  /** The result of a command that must succeed. */
  async function run(args: string[], input?: string) {
    const { code, result, output } = await start(args, input).done;
    expect(code, output).toBe(0);
    return result;
  }

  return {
    home,
    dir,
    profile,
    start,
    run,
    /** Runs a script that prints JSON lines, as another program of this user. */
    startScript: (script: string, ...args: string[]) => startNode(runtime, ['-e', script, ...args], env),
    /** A call of the contract, with the wallet's password at hand. */
    async call(method: string, input?: object) {
      const reply = await run(['call', method, ...(input ? [JSON.stringify(input)] : [])], `${PASSWORD}\n`);
      return 'result' in reply ? reply.result : reply;
    },
    async serve() {
      const app = start(['serve']);
      await app.waitForLine((line) => line.url);
      return app;
    },
  };
}
