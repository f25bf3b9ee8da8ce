import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { z } from 'zod';
import { bundledFile } from '../../main/bundled-file';
import { readStoredJson } from '../../main/storage/stored-json';
import { AppError, type ErrorView } from '../../shared/errors';
import { FAILED_PREFIX, STARTED_LINE } from '../host/start-report';
import type { Cli } from './cli';
import { findElectron } from './find-electron';

const START_LIMIT_MS = 30_000;
const ReportedFailure = z.object({ code: z.string(), message: z.string() });

/** Runs the desktop app until it quits. If it cannot start, gives the reason, to follow "because". */
export async function runElectron(cli: Cli, targets: string[]): Promise<string | undefined> {
  const binary = await findElectron((text) => cli.tell(text));
  if (!binary) return 'Electron could not be downloaded';

  const { profileDir, interfaces, protocols } = cli.options();
  const flags = [
    `--profile=${profileDir}`,
    ...interfaces.map((name) => `--interface=${name}`),
    ...protocols.map((name) => `--with=${name}`),
    // Chromium refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ];
  // An editor's terminal may set this, which would turn Electron into plain Node.
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  const child = spawn(binary, [bundledFile('electron.cjs'), ...flags, ...targets], { env });
  cli.onExit(() => void child.kill());

  let started = false;
  let complaint = '';
  const limit = setTimeout(() => child.kill('SIGKILL'), START_LIMIT_MS);
  child.stderr.on('data', (data) => (complaint = (complaint + String(data)).slice(0, 2000)));
  let failure: ErrorView | undefined;
  createInterface(child.stdout).on('line', (line) => {
    if (line.startsWith(FAILED_PREFIX))
      failure = readStoredJson(ReportedFailure, line.slice(FAILED_PREFIX.length));
    if (line !== STARTED_LINE) return;
    started = true;
    clearTimeout(limit);
    cli.print({ event: 'opened' }, 'Satchel is open.');
  });
  child.on('error', (error) => (complaint = error.message));
  const exitCode = await new Promise((resolve) => child.on('close', resolve));
  clearTimeout(limit);
  if (failure) throw new AppError(failure.code, failure.message);
  if (started || exitCode === 0) return undefined;
  return `Electron could not start (${complaint.trim().split('\n')[0] || 'it gave no reason'})`;
}
