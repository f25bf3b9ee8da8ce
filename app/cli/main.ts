#!/usr/bin/env node
import { Command, CommanderError, Option } from 'commander';
import { description, version } from '../../package.json';
import { redact } from '../../main/storage/redact';
import { AppError, toErrorView, type ErrorView } from '../../shared/errors';
import { skipWasmOptimiser } from '../host/wasm-flags';
import { onStopSignal } from '../host/signals';
import { createCli } from './cli';
import { commands } from './commands';

const INTERRUPTED: ErrorView = { code: 'cancelled', message: 'Interrupted.' };

const program = new Command('satchel')
  .description(description)
  .version(version)
  .option('--profile <dir>', 'the folder that holds this profile')
  .option('--interface <name>', 'use only this network interface (repeatable)', collect)
  .addOption(
    new Option('--with <protocol>', 'also speak tstudio or localsend (repeatable)').argParser(
      collectProtocol,
    ),
  )
  .option('--json', 'print one JSON object a line, the result last')
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: () => undefined })
  .exitOverride();
const cli = createCli(program);

function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectProtocol(value: string, earlier?: string[]): string[] {
  if (value === 'tstudio' || value === 'localsend') return collect(value, earlier);
  throw new AppError('usage', `--with takes tstudio or localsend, not "${value}".`);
}

function failureOf(error: unknown): ErrorView | undefined {
  if (!(error instanceof CommanderError)) {
    const failure = toErrorView(error);
    // This failure happened outside the core, so the log does not have it.
    if (failure.code === 'unexpected' && !(error instanceof AppError)) cli.tell(redact(String(error)));
    return failure;
  }
  // Help and the version end in an "error" too.
  if (error.exitCode === 0) return undefined;
  const message = error.code === 'commander.help' ? 'Name one of the commands above.' : error.message;
  return { code: 'usage', message: message.replace(/^error: /, '') };
}

let reported = false;

async function finish(failure: ErrorView | undefined, { patient }: { patient: boolean }): Promise<void> {
  if (failure && !reported) {
    // Read from the raw line: a mistake in the flags stops their parsing.
    if (process.argv.includes('--json')) process.stdout.write(`${JSON.stringify({ error: failure })}\n`);
    else cli.tell(failure.message);
    process.exitCode = 1;
  }
  reported = true;
  await cli.cleanUp({ patient });
  process.stdout.write('', () => process.exit());
}

skipWasmOptimiser();
for (const addCommands of commands) addCommands(program, cli);
onStopSignal(() => void finish(INTERRUPTED, { patient: false }));
// A reader such as `head` may leave before we have finished writing.
process.stdout.on('error', () => void finish(undefined, { patient: false }));

Promise.race([program.parseAsync(), cli.abandoned]).then(
  () => finish(undefined, { patient: true }),
  (error) => finish(failureOf(error), { patient: true }),
);
