import type { Command } from 'commander';
import type { Cli } from '../cli';
import { readSecret } from '../terminal';

export function addAddressCommands(program: Command, cli: Cli): void {
  program
    .command('address')
    .description('the first address of the recovery words or passphrase on standard input')
    .requiredOption('--network <name>')
    .action(async ({ network: networkId }: { network: string }) => {
      const secret = await readSecret('The secret');
      const { call } = await cli.connect();
      const { address } = await call('wallet.addressOfSecret', { networkId, secret });
      cli.print({ address }, address);
    });
}
