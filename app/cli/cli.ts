import type { Command } from 'commander';
import type { CoreOptions } from '../../main/context';
import { appClosed } from '../../shared/contract/socket-transport';
import { AppError } from '../../shared/errors';
import { launchOptions, type LaunchFlags } from '../host/launch-options';
import { connect, type Connection } from './connection';
import { printable } from './terminal';

type CleanUp = (options: { patient: boolean }) => void | Promise<void>;

/** What a command works with. The process ends when the command's action returns or throws. */
export interface Cli {
  options(): Omit<CoreOptions, 'host'>;
  /** `start` has the core listen and do its background work. `name` and `port` are for this run. */
  connect(options?: { start?: boolean; name?: string; port?: number }): Promise<Connection>;
  /** One line of `value` under `--json`, else `text` for people. The last line is the result. */
  print(value: object, text: string): void;
  /** Progress and warnings, on standard error. */
  tell(text: string): void;
  /** Runs at the end, also after a failure or Ctrl+C; the last one added runs first. */
  onExit(cleanUp: CleanUp): void;
}

export interface CliRun extends Cli {
  /** Rejects if the app that the command talks to goes away. */
  abandoned: Promise<never>;
  cleanUp(options: { patient: boolean }): Promise<void>;
}

export function createCli(program: Command): CliRun {
  const flags = (): LaunchFlags & { json?: boolean } => program.opts();
  const cleanUps: CleanUp[] = [];
  let abandon: (error: AppError) => void;
  const abandoned = new Promise<never>((_, reject) => (abandon = reject));

  return {
    abandoned,
    options: () => launchOptions(flags()),
    async connect({ start = false, ...run } = {}) {
      const connection = await connect({ ...launchOptions(flags()), ...run });
      cleanUps.push(connection.close);
      void connection.gone.then(() => abandon(new AppError(appClosed().code, appClosed().message)));
      if (start) await connection.start();
      return connection;
    },
    print: (value, text) =>
      process.stdout.write(`${flags().json ? JSON.stringify(value) : printable(text)}\n`),
    tell: (text) => process.stderr.write(`${printable(text)}\n`),
    onExit: (cleanUp) => cleanUps.push(cleanUp),
    async cleanUp(options) {
      for (let cleanUp = cleanUps.at(-1); cleanUp; cleanUp = cleanUps.at(-1)) {
        // A clean-up is removed only once it is done, so that Ctrl+C during a patient close still closes.
        await Promise.resolve(cleanUp(options)).catch(() => undefined);
        if (cleanUps.at(-1) === cleanUp) cleanUps.pop();
      }
    },
  };
}
