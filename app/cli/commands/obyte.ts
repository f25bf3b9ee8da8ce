import type { Command } from 'commander';
import type { Input } from '../../../shared/contract/client';
import { AppError } from '../../../shared/errors';
import type { Cli } from '../cli';
import { parseJsonArgument } from '../json-argument';
import { readSecret } from '../terminal';

interface Flags {
  hub?: string;
  network?: string;
  timeout?: string;
  witnesses?: string;
  login?: boolean;
}

const EXAMPLES = `
Examples:
  satchel obyte get_witnesses --hub wss://obyte.org/bb
  satchel obyte light/get_balances '["ADDRESS"]'
  satchel obyte history ADDRESS            the address's units, with their proof checked
  satchel obyte includes '["UNIT", "EARLIER_UNIT"]'   checks a proof that one unit includes others`;

const listOf = (text: string): string[] => text.split(',').map((item) => item.trim());

/** A bare hash or address is taken as a string, which saves a second pair of quotes. */
function parseParams(text: string): unknown {
  const isBare = /^[\w+/=-]+$/.test(text) && !/^(-?\d{1,16}|true|false|null)$/.test(text);
  return isBare ? text : parseJsonArgument(text);
}

export function addObyteCommands(program: Command, cli: Cli): void {
  async function printHistory(input: Input<'obyte.history'>): Promise<void> {
    const history = await (await cli.connect()).call('obyte.history', input);
    if (history.witnessesFrom === 'hub')
      cli.tell(
        'This proof rests on the witnesses that the hub itself names. Give --witnesses to use your own.',
      );
    const lines = history.units.map(
      (each) => `${each.unit}  ${each.void ? 'void' : each.stable ? 'final' : 'not proven'}`,
    );
    cli.print({ units: history.units }, lines.join('\n') || 'The hub shows no units for that address.');
  }

  program
    .command('obyte')
    .description('make any request to an Obyte hub, or check an address’s history')
    .argument('<command>', 'a hub’s command, "history" or "includes"')
    .argument('[params]', 'the command’s parameters as JSON; for "history", the address')
    .option('--hub <url>', 'the hub to contact, instead of the network’s')
    .option('--network <name>', 'obyte or obyte-testnet')
    .option('--witnesses <list>', 'for "history": the 12 addresses to trust, with commas between')
    .option('--timeout <seconds>', 'how long to wait for a reply')
    .option('--login', 'log in first, with the hex device key on standard input')
    .addHelpText('after', EXAMPLES)
    .action(async (command: string, given: string | undefined, flags: Flags) => {
      const timeoutSeconds = flags.timeout === undefined ? undefined : Number(flags.timeout);
      const target = { hub: flags.hub, networkId: flags.network, timeoutSeconds };
      if (command === 'history') {
        if (!given) throw new AppError('bad-input', 'Name the address: satchel obyte history ADDRESS');
        const witnesses = flags.witnesses === undefined ? undefined : listOf(flags.witnesses);
        return printHistory({ ...target, address: given, witnesses });
      }
      const params = given === undefined ? undefined : parseParams(given);
      const deviceKey = flags.login ? (await readSecret('The device key')).trim() : undefined;
      const { call } = await cli.connect();
      if (command === 'includes') {
        await call('obyte.proveInclusion', { ...target, units: params as string[] });
        return cli.print({ included: true }, 'The first unit includes the others.');
      }
      const result = await call('obyte.request', { ...target, command, params, deviceKey });
      cli.print(result, JSON.stringify(result.response, null, 2));
    });
}
