import { createInterface } from 'node:readline';
import { read } from 'read';
import { AppError } from '../../shared/errors';

let pipedLines: AsyncIterator<string> | undefined;

/** Text from peers and nodes must not be able to move the cursor or recolour the terminal. */
export function printable(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, '\ufffd');
}

async function readLine(prompt: string, { silent }: { silent: boolean }): Promise<string | undefined> {
  if (process.stdin.isTTY) {
    return read({ prompt: printable(prompt), silent, output: process.stderr }).catch((cause) => {
      throw new AppError('cancelled', 'Cancelled.', { cause });
    });
  }
  pipedLines ??= createInterface({ input: process.stdin, crlfDelay: Infinity })[Symbol.asyncIterator]();
  const line = await pipedLines.next();
  // PowerShell puts a byte-order mark before what it pipes.
  return line.done ? undefined : line.value.replace(/^\ufeff/, '');
}

/** From a prompt or, when piped, the next line of standard input, exactly as typed. */
export async function readSecret(name: string): Promise<string> {
  const secret = await readLine(`${name}: `, { silent: true });
  if (secret) return secret;
  throw new AppError(
    'secret-missing',
    `${name} is needed: type it at the prompt, or pipe it as a line of standard input.`,
  );
}

/** Anything but a clear yes, and no answer at all, is a no. */
export async function askYesNo(question: string): Promise<boolean> {
  const prompt = `${question} [y/N] `;
  if (!process.stdin.isTTY) process.stderr.write(`${printable(prompt)}\n`);
  return /^y(es)?$/i.test((await readLine(prompt, { silent: false }))?.trim() ?? '');
}
