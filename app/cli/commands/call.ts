import type { Command } from 'commander';
import { listMethods } from '../../../shared/contract';
import { unwrapReply } from '../../../shared/contract/client';
import type { Cli } from '../cli';
import { parseJsonArgument } from '../json-argument';

export function addCallCommand(program: Command, cli: Cli): void {
  program
    .command('call')
    .description('make any call of the contract; without a method, list them')
    .argument('[method]')
    .argument('[json]', 'the call’s input')
    .action(async (method?: string, json?: string) => {
      if (method === undefined) {
        const methods = await listMethods();
        return cli.print({ methods }, methods.join('\n'));
      }
      const input = json === undefined ? undefined : parseJsonArgument(json);
      const { invoke } = await cli.connect();
      const result = unwrapReply(await invoke(method, input)) ?? null;
      // Every line of --json is an object, so any other result is wrapped in one.
      const isObject = typeof result === 'object' && result !== null && !Array.isArray(result);
      cli.print(isObject ? result : { result }, JSON.stringify(result, null, 2));
    });
}
