import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { fs, removeFileSync, renameSync } from '../../support/files';
import { isRunning } from './is-running';
import type { PracticeNode } from './share';

const START_MS = 60_000;
const LEFTOVER_MS = 10_000;
const SAVE_EVERY_SECONDS = 10;

/** The shell becomes anvil, and leaves a watcher on our pipe: however Satchel ends, anvil is told to save and stop. */
const TIED_TO_US = 'exec 3<&0; (read -r _ <&3; kill $$) >/dev/null 2>&1 & exec "$@" </dev/null';

/** The binary comes in an optional package for each platform, which an install may lack. */
function findBinary(): string {
  const platform = `${process.platform}-${process.arch === 'x64' ? 'amd64' : process.arch}`;
  const name = process.platform === 'win32' ? 'anvil.exe' : 'anvil';
  try {
    const path = createRequire(import.meta.url).resolve(`@foundry-rs/anvil-${platform}/bin/${name}`);
    // A program cannot be run from inside Electron's archive.
    return path.replace(/app\.asar(?=[\\/])/, 'app.asar.unpacked');
  } catch (cause) {
    throw new AppError('practice-unavailable', msg('ledgers.error.anvilMissing'), { cause });
  }
}

function launch(args: string[]): ChildProcessWithoutNullStreams {
  // Windows ends a child with its parent. Elsewhere a group of its own keeps Ctrl-C from reaching the watcher.
  return process.platform === 'win32'
    ? spawn(findBinary(), args, { windowsHide: true })
    : spawn('/bin/sh', ['-c', TIED_TO_US, 'anvil', findBinary(), ...args], { detached: true });
}

/** The anvil of a Satchel that was killed may still be writing its state. */
async function waitForLeftover(pidFile: string): Promise<void> {
  const pid = fs.existsSync(pidFile) ? Number(fs.readFileSync(pidFile, 'utf8')) : 0;
  for (const giveUp = performance.now() + LEFTOVER_MS; isRunning(pid) && performance.now() < giveUp;)
    await sleep(25);
}

/** A power cut can leave the state half written, and anvil then refuses to start. It is only play money. */
function setAsideIfDamaged(stateFile: string): void {
  if (!fs.existsSync(stateFile)) return;
  try {
    JSON.parse(fs.readFileSync(stateFile, 'utf8'));
  } catch {
    renameSync(stateFile, `${stateFile}.damaged`);
  }
}

interface AnvilOptions {
  dir: string;
  chainId: number;
  /** For how many blocks back it can tell balances. Each costs memory. */
  keptStates?: number;
}

/** A real anvil on a free loopback port, with its chain kept in `dir`. */
export async function startAnvil({ dir, chainId, keptStates = 64 }: AnvilOptions): Promise<PracticeNode> {
  const stateFile = join(dir, 'state.json');
  const pidFile = join(dir, 'anvil.pid');
  await waitForLeftover(pidFile);
  setAsideIfDamaged(stateFile);
  const options = {
    '--host': '127.0.0.1',
    '--port': 0,
    '--chain-id': chainId,
    '--accounts': 1,
    '--balance': 1_000_000_000,
    '--threads': 2,
    '--state': stateFile,
    '--state-interval': SAVE_EVERY_SECONDS,
    '--prune-history': keptStates,
  };
  // No CORS, so that a page in the user's browser cannot drive it.
  const child = launch(['--no-cors', ...Object.entries(options).flat().map(String)]);
  const ended = new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
  child.stdin.on('error', () => undefined);
  child.stderr.resume();
  fs.writeFileSync(pidFile, String(child.pid ?? 0));

  async function close(): Promise<void> {
    if (process.platform === 'win32') child.kill();
    child.stdin.end();
    await ended;
    removeFileSync(pidFile);
  }

  const lines = createInterface({ input: child.stdout });
  const listening = new Promise<string>((resolve) =>
    lines.on('line', (line) => {
      const [, address] = /^Listening on (127\.0\.0\.1:\d+)/.exec(line) ?? [];
      if (address) resolve(`http://${address}`);
    }),
  );
  const url = await Promise.race([
    listening,
    ended.then(() => undefined),
    sleep(START_MS, undefined, { ref: false }),
  ]);
  lines.close();
  child.stdout.resume();
  if (url) return { url, close, ended };
  await close();
  throw new AppError('practice-unavailable', msg('ledgers.error.anvilNotStarted'));
}
