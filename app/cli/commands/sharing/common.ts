import { InvalidArgumentError } from 'commander';
import type { Client } from '../../../../shared/contract/client';
import type { TransferView } from '../../../../shared/contract/transfers';
import { transferProgress } from '../../../../shared/describe-transfer';
import { AppError } from '../../../../shared/errors';
import { formatBytes, formatCount } from '../../../../shared/format';
import { msg } from '../../../../shared/messages/message';
import { translate } from '../../../../shared/messages/translate';
import type { Cli } from '../../cli';

const MAX_SECONDS = 86_400;
const PROGRESS_MS = 500;

export function parseSeconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text) && Number(text) <= MAX_SECONDS) return Number(text);
  throw new InvalidArgumentError(`Give a number of seconds, up to ${MAX_SECONDS}.`);
}

/** This device's name and port, or why it cannot be reached. */
export async function requireListening(core: Client, cli: Cli): Promise<{ name: string; port: number }> {
  for (const { kind, title, detail } of await core.call('alerts.list'))
    if (kind === 'notice') cli.tell(`${title}: ${detail}`);
  const { name, port } = await core.call('peers.self');
  if (port === null) throw new AppError('sharing-off', msg('sharing.error.hidden'));
  return { name, port };
}

export function describeFiles(files: number, bytes: number): string {
  return `${formatCount(files)} ${files === 1 ? 'file' : 'files'} (${formatBytes(bytes)})`;
}

export function failureOf({ reason }: TransferView, advice = ''): AppError {
  return new AppError(reason?.code ?? 'unexpected', `${reason?.message ?? ''} ${advice}`.trim());
}

/** Keeps one line of progress on a terminal while any of these transfers runs. Returns the function that stops it. */
export function showProgress(core: Client, isWatched: (transfer: TransferView) => boolean): () => void {
  const { stderr } = process;
  if (!stderr.isTTY) return () => undefined;
  let isShown = false;
  function draw(line: string): void {
    if (line || isShown) stderr.write(`\r\x1b[K${line.slice(0, stderr.columns - 1)}`);
    isShown = line !== '';
  }
  async function refresh(): Promise<void> {
    const active = (await core.call('transfers.list')).filter(
      (each) => each.state === 'active' && isWatched(each),
    );
    draw(active.map(transferProgress).map(translate).join('  |  '));
  }
  const timer = setInterval(() => void refresh().catch(() => undefined), PROGRESS_MS);
  const stopListening = core.on('transfers.moved', () => draw(''));
  return () => {
    clearInterval(timer);
    stopListening();
    draw('');
  };
}
