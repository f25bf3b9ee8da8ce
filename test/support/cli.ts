import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { projectRoot } from './files';

const cliPath = join(projectRoot, 'dist/satchel.cjs');

export interface CliOptions {
  profile: string;
  /** Piped to standard input. */
  input?: string;
  env?: Record<string, string | undefined>;
  /** Flags before the arguments; by default `--json` on loopback. */
  flags?: string[];
  /** What runs the command, such as `['ip', 'netns', 'exec', 'a']`. */
  prefix?: string[];
  /** The path of another build's command. */
  command?: string;
}

/** Starts the built command. The caller ends it: see `startCli` for tests. */
export function spawnCli(args: string[], options: CliOptions) {
  const { profile, input, env, flags, prefix = [], command = cliPath } = options;
  const [program, ...rest] = [
    ...prefix,
    process.execPath,
    command,
    '--profile',
    profile,
    ...(flags ?? ['--json', '--interface', 'lo']),
    ...args,
  ];
  const child = spawn(program!, rest, {
    env: { ...process.env, SATCHEL_PRACTICE_DIR: `${profile}-practice`, ...env },
  });
  child.stdin.on('error', () => undefined).end(input);
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));

  /** The JSON lines printed so far. */
  const lines = () =>
    output.stdout
      .split('\n')
      .slice(0, -1)
      .filter((line) => line.startsWith('{'))
      .map((line) => JSON.parse(line));

  const done = new Promise<number | null>((resolve) => child.on('close', resolve)).then((code) => ({
    code,
    ...output,
    lines: lines(),
    result: lines().at(-1),
  }));

  /** The first JSON line that `matches`; fails if the command ends without one. */
  function waitForLine(matches: (line: ReturnType<typeof JSON.parse>) => unknown = () => true) {
    return new Promise<ReturnType<typeof JSON.parse>>((resolve, reject) => {
      const look = () => lines().some(matches) && resolve(lines().find(matches));
      child.stdout.on('data', look);
      look();
      void done.then(() => reject(new Error(`The command ended first: ${output.stdout}${output.stderr}`)));
    });
  }

  function stop(signal: NodeJS.Signals = 'SIGTERM') {
    child.kill(signal);
    return done;
  }

  return { child, output, lines, done, waitForLine, stop };
}
