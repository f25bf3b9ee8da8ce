import { join } from 'node:path';
import { fs, renameSync } from '../support/files';
import { redact } from './redact';

const MAX_FILE_BYTES = 1_000_000;
const MAX_ENTRY_CHARACTERS = 4000;
const MAX_CAUSES = 4;

export interface Log {
  info(message: string): void;
  warn(message: string, error?: unknown): void;
  error(message: string, error?: unknown): void;
  read(): string;
}

function describeCauses(error: unknown, depth = 0): string {
  if (!(error instanceof Error) || depth === MAX_CAUSES) return '';
  return `\n  ${error.stack ?? error.message}${describeCauses(error.cause, depth + 1)}`;
}

export function openLog(profileDir: string): Log {
  const file = join(profileDir, 'satchel.log');
  const older = `${file}.1`;

  function write(level: string, message: string, error?: unknown): void {
    const entry = redact(`${message}${describeCauses(error)}`.slice(0, MAX_ENTRY_CHARACTERS));
    try {
      fs.appendFileSync(file, `${new Date().toISOString()} ${level} ${entry}\n`, { mode: 0o600 });
      if (fs.statSync(file).size > MAX_FILE_BYTES) renameSync(file, older, { wait: false });
    } catch {
      // A full disk must not turn one failure into two.
    }
  }

  return {
    info: (message) => write('info', message),
    warn: (message, error) => write('warn', message, error),
    error: (message, error) => write('error', message, error),
    read: () =>
      [older, file].map((path) => (fs.existsSync(path) ? fs.readFileSync(path, 'utf8') : '')).join(''),
  };
}
