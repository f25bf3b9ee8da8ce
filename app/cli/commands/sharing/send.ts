import { resolve } from 'node:path';
import type { Command } from 'commander';
import { fs } from '../../../../main/support/files';
import type { Client } from '../../../../shared/contract/client';
import type { SendContent, TransferView } from '../../../../shared/contract/transfers';
import { AppError } from '../../../../shared/errors';
import { formatBytes } from '../../../../shared/format';
import { msg } from '../../../../shared/messages/message';
import { t } from '../../../../shared/messages/translate';
import type { Cli } from '../../cli';
import { describeFiles, failureOf, parseSeconds, requireListening, showProgress } from './common';
import { findDevice } from './find-device';

interface Flags {
  to: string[];
  text?: string;
  project?: string;
  pin?: string;
  wait: number;
}

function contentOf(paths: string[], { text, project }: Flags): SendContent {
  if ([paths.length > 0, text !== undefined, project !== undefined].filter(Boolean).length !== 1)
    throw new AppError('usage', 'Give either paths to send, or --text, or --project.');
  if (text !== undefined) return { kind: 'text', text };
  if (project !== undefined) return { kind: 'project', projectId: project };
  const missing = paths.find((path) => !fs.existsSync(path));
  if (missing !== undefined)
    throw new AppError('not-found', msg('sharing.error.sourceMissing', { path: missing }));
  return { kind: 'files', paths: paths.map((path) => resolve(path)) };
}

/** Resolves once a transfer has ended, or has stayed interrupted for `waitSeconds`. */
function follow(core: Client, cli: Cli, id: string, waitSeconds: number): Promise<TransferView> {
  return new Promise((ended, reject) => {
    let patience: NodeJS.Timeout | undefined;
    function moved(transfer: TransferView): void {
      if (transfer.id !== id) return;
      const { state, bytesResumed, sourceChanged, deviceName } = transfer;
      clearTimeout(patience);
      if (state === 'interrupted') {
        cli.tell(`${transfer.reason?.message} Waiting for ${deviceName}.`);
        patience = setTimeout(ended, waitSeconds * 1000, transfer);
      } else if (state === 'active') {
        if (sourceChanged) cli.tell(t('sharing.sourceChanged'));
        if (bytesResumed > 0) cli.tell(`Going on from ${formatBytes(bytesResumed)}.`);
      } else if (state !== 'preparing' && state !== 'waiting') ended(transfer);
    }
    core.on('transfers.moved', moved);
    core.call('transfers.get', { id }).then(moved, reject);
  });
}

async function send(cli: Cli, paths: string[], flags: Flags): Promise<void> {
  const content = contentOf(paths, flags);
  const core = await cli.connect();
  if (content.kind !== 'text') await core.call('transfers.warmUp');
  await core.start();
  await requireListening(core, cli);
  const devices = await Promise.all(flags.to.map((to) => findDevice(core, to, flags.wait)));
  for (const { name } of devices.filter((device) => device.keyChanged))
    cli.tell(t('sharing.keyChanged', { name }));

  const started = await core.call('transfers.send', {
    deviceIds: devices.map(({ id }) => id),
    content,
    pin: flags.pin,
  });
  if (process.stderr.isTTY) cli.tell(`Offered to ${devices.map(({ name }) => name).join(', ')}.`);
  const stopProgress = showProgress(core, ({ id }) => started.some((transfer) => transfer.id === id));
  const ended = await Promise.all(started.map(({ id }) => follow(core, cli, id, flags.wait))).finally(
    stopProgress,
  );

  const stopped = ended.find(({ state }) => state !== 'done');
  if (ended.length > 1)
    for (const { deviceName, reason } of ended) cli.tell(`${deviceName}: ${reason?.message ?? 'Stored.'}`);
  if (stopped)
    throw failureOf(stopped, stopped.state === 'interrupted' ? 'Run the same command again to go on.' : '');

  const sum = (of: (transfer: TransferView) => number): number =>
    ended.reduce((total, each) => total + of(each), 0);
  const [files, bytes] = [sum((each) => each.files), sum((each) => each.bytes ?? 0)];
  const leftOut = ended[0]?.leftOut ?? 0;
  if (leftOut > 0) cli.tell(t('sharing.leftOut', { count: leftOut }));
  const what = content.kind === 'text' ? 'the text' : describeFiles(files, bytes);
  cli.print({ files, bytes }, `Sent ${what}.`);
}

export function addSendCommand(program: Command, cli: Cli): void {
  program
    .command('send')
    .description('offer files and folders to a device, and wait until it has stored them')
    .argument('[paths...]')
    .requiredOption(
      '--to <device>',
      'a name, "name #TAG" or HOST:PORT (repeatable)',
      (to, earlier: string[] = []) => [...earlier, to],
    )
    .option('--text <text>', 'send this text instead')
    .option('--project <id>', 'send this translation from the library instead')
    .option('--pin <pin>', 'the PIN that a LocalSend device asks for')
    .option('--wait <seconds>', 'how long to look for the device, or for its return', parseSeconds, 10)
    .action((paths: string[], flags: Flags) => send(cli, paths, flags));
}
