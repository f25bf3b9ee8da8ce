import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { ensureFolder, fs } from '../../../../main/support/files';
import type { Client } from '../../../../shared/contract/client';
import type { TransferView } from '../../../../shared/contract/transfers';
import { offerDetail, offerTitle } from '../../../../shared/describe-transfer';
import { AppError, errorCode } from '../../../../shared/errors';
import { t, translate } from '../../../../shared/messages/translate';
import type { Cli } from '../../cli';
import { askYesNo } from '../../terminal';
import { describeFiles, failureOf, requireListening, showProgress } from './common';

const RENEW_MS = 5000;

interface Flags {
  into: string;
  yes?: boolean;
  once?: boolean;
  port?: number;
  name?: string;
}

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a port from 0 to 65535.');
}

async function ask(core: Client, cli: Cli, offer: TransferView, into: string): Promise<boolean> {
  const { missingBytes } = await core.call('transfers.plan', { id: offer.id, into });
  const device = (await core.call('peers.list')).find(({ id }) => id === offer.deviceId);
  if (device?.keyChanged) cli.tell(t('sharing.keyChanged', { name: device.name }));
  if (missingBytes > 0) cli.tell(t('sharing.noRoom', { missing: missingBytes }));
  const detail = offer.kind === 'text' ? '' : `: ${translate(offerDetail(offer))}`;
  return askYesNo(`${translate(offerTitle(offer))}${detail}. Accept?`);
}

/** Answers offers one after the other. Under `--once` an offer waits while another is being taken. */
function createAnswerer(core: Client, cli: Cli, { into, yes, once }: Flags): () => Promise<void> {
  let latest = Promise.resolve();
  let answeredId: string | undefined;
  async function answerWaiting(): Promise<void> {
    for (const { kind, subject: id } of await core.call('alerts.list')) {
      if (kind !== 'offer') continue;
      // The offer just answered may not be active yet, or may have ended already.
      const isInTheWay = (other: TransferView): boolean =>
        other.id === answeredId
          ? other.id !== id && ['waiting', 'active', 'done', 'declined'].includes(other.state)
          : other.direction === 'in' && other.state === 'active';
      if (once && (await core.call('transfers.list')).some(isInTheWay)) continue;
      try {
        const isWanted = yes || (await ask(core, cli, await core.call('transfers.get', { id }), into));
        await (isWanted
          ? core.call('transfers.accept', { id, into })
          : core.call('transfers.decline', { id }));
        answeredId = id;
      } catch (error) {
        if (errorCode(error) !== 'offer-gone') throw error;
      }
    }
  }
  return () => (latest = latest.then(answerWaiting));
}

function report(cli: Cli, { state, deviceName: from, files, bytes, text, path, reason }: TransferView): void {
  if (state !== 'done')
    return cli.print({ event: 'stopped', from, state, reason }, `From ${from}: ${reason?.message}`);
  const what = text ?? describeFiles(files, bytes ?? 0);
  cli.print({ event: 'received', from, files, bytes, path, ...(text && { text }) }, `From ${from}: ${what}`);
}

async function receive(cli: Cli, flags: Flags): Promise<void> {
  const into = resolve(flags.into);
  if (fs.statSync(into, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new AppError('not-a-folder', `${into} is a file. Give --into a folder.`);
  ensureFolder(into);
  fs.accessSync(into, fs.constants.W_OK);
  const core = await cli.connect({ name: flags.name, port: flags.port });
  const collect = (): Promise<void> =>
    core.call('transfers.collect', { into }).then(() => core.call('transfers.warmUp'));
  const renewal = setInterval(() => void collect().catch(() => undefined), RENEW_MS);
  const stopProgress = showProgress(core, ({ direction }) => direction === 'in');
  cli.onExit(() => {
    clearInterval(renewal);
    stopProgress();
    return core.call('transfers.collect', null);
  });

  const answer = createAnswerer(core, cli, { ...flags, into });
  await new Promise<void>((finish, fail) => {
    const listening = collect()
      .then(() => core.start())
      .then(() => requireListening(core, cli))
      .then(({ name, port }) =>
        cli.print(
          { event: 'listening', port, name },
          `Waiting as "${name}" on port ${port}. Files go to ${into}.`,
        ),
      );

    // A transfer that an earlier run left unfinished may end now, and `--once` must not take it for its own.
    const begun = new Set<string>();
    function moved(transfer: TransferView): Promise<void> | void {
      const { id, direction, state } = transfer;
      if (direction === 'out' || state === 'preparing') return;
      if (state === 'active') return void begun.add(id);
      if (state === 'waiting') return answer();
      const isLast = flags.once && state !== 'interrupted' && (begun.has(id) || state === 'declined');
      if (isLast && state !== 'done') throw failureOf(transfer);
      report(cli, transfer);
      return isLast ? finish() : answer();
    }

    core.on('transfers.moved', (transfer) => void listening.then(() => moved(transfer)).catch(fail));
    listening.then(answer).catch(fail);
  });
}

export function addReceiveCommand(program: Command, cli: Cli): void {
  program
    .command('receive')
    .description('wait for offers, and save their files in a folder')
    .requiredOption('--into <dir>', 'the folder to save in')
    .option('--yes', 'accept anyone’s offers for this run')
    .option('--once', 'exit after one transfer')
    .option('--port <n>', 'the port to listen on; 0 for any', parsePort)
    .option('--name <name>', 'this device’s name for this run')
    .action((flags: Flags) => receive(cli, flags));
}
