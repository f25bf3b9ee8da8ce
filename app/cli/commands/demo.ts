import type { Command } from 'commander';
import type { Cli } from '../cli';

export function addDemoCommand(program: Command, cli: Cli): void {
  program
    .command('demo')
    .description('import a translation and pay a request, between two throw-away profiles on loopback')
    .action(async () => {
      const { runDemo } = await import('../run-demo');
      const result = await runDemo(cli);
      cli.print(result, `Imported ${result.imported}\nPaid in transaction ${result.transaction}`);
    });
}
