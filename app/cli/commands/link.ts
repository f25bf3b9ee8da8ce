import type { Command } from 'commander';
import type { Cli } from '../cli';
import { readSecret } from '../terminal';

export function addLinkCommands(program: Command, cli: Cli): void {
  program
    .command('link')
    .description('the protocol between linked wallets')
    .command('open')
    .description('checks and decrypts one envelope with the hex private key on standard input')
    .argument('<hex>', 'the envelope')
    .option('--from <key>', 'refuse it unless it comes from this public key, in hex')
    .action(async (envelope: string, { from: sender }: { from?: string }) => {
      const privateKey = await readSecret('The private key');
      const { openOne } = await import('../../../main/links/wire/open-one');
      const opened = openOne({ envelope, privateKey, sender });
      cli.print(opened, `${opened.type}\n${JSON.stringify(opened.message, undefined, 2)}`);
    });
}
