import type { Command } from 'commander';
import { fs } from '../../../main/support/files';
import { AppError } from '../../../shared/errors';
import { hasDisplay, systemOpen } from '../../browser/system-open';
import { handOver } from '../../host/hand-over';
import { absoluteTarget } from '../../host/launch-options';
import type { Cli } from '../cli';
import { runElectron } from '../run-electron';

const untilInterrupted = (): Promise<never> => new Promise(() => undefined);

async function startServing(cli: Cli): Promise<string> {
  const { startBrowserHost } = await import('../../browser/browser-host');
  const { url, close } = await startBrowserHost(cli.options());
  cli.onExit(close);
  return url;
}

function announce(cli: Cli, url: string): void {
  cli.print({ url }, `Satchel is at ${url}\nThat address works once; run satchel again for another.`);
}

function checkedTarget(given: string): string {
  const target = absoluteTarget(given);
  if (target === given || fs.existsSync(target)) return target;
  throw new AppError('usage', `"${given}" is neither a command nor a file. See satchel --help.`);
}

async function openApp(cli: Cli, targets: string[]): Promise<void> {
  const running = await handOver(cli.options(), targets);
  if (running?.url) {
    announce(cli, running.url);
    return systemOpen(running.url);
  }
  if (running) return cli.print({ alreadyRunning: true }, 'Satchel is already open.');

  const obstacle = hasDisplay() ? await runElectron(cli, targets) : 'there is no display';
  if (obstacle === undefined) return;
  cli.tell(`Satchel runs in your browser instead of its own window, because ${obstacle}.`);
  const url = await startServing(cli);
  announce(cli, url);
  systemOpen(url);
  const { call } = await cli.connect();
  for (const target of targets) await call('app.open', { target });
  await untilInterrupted();
}

export function addOpenCommands(program: Command, cli: Cli): void {
  program
    .argument('[file-or-link...]', 'opens the app, and asks what to do with these')
    .action((targets: string[]) => openApp(cli, targets.map(checkedTarget)));
  program
    .command('serve')
    .description('run the app on a loopback page, for a browser')
    .action(async () => {
      announce(cli, await startServing(cli));
      await untilInterrupted();
    });
}
