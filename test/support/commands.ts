import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { spawnCli, type CliOptions } from './cli';
import { tempDir } from './core';

/** A command that keeps running, on a fresh profile unless given one. It is stopped when the test ends. */
export function startCli(args: string[], options: Partial<CliOptions> = {}) {
  const profile = options.profile ?? join(tempDir(), 'profile');
  const command = spawnCli(args, { ...options, profile });
  onTestFinished(async () => void (await command.stop()));
  return { ...command, profile };
}

/** Runs a command to its end: `{ code, stdout, stderr, lines, result }`. */
export function runCli(args: string[], options: Partial<CliOptions> = {}) {
  return startCli(args, options).done;
}
