import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { DeviceView } from '../../../../shared/contract/peers';
import type { Cli } from '../../cli';
import { parseSeconds, requireListening } from './common';

const NOBODY =
  'Nobody is near. Both devices need Satchel open on the same network, which must let them reach each other.';

function describe({ name, tag, kind, address, verified, keyChanged }: DeviceView): string {
  const notes = [kind, address, verified && 'verified', keyChanged && 'a known name with another key'];
  return `${name} #${tag}  (${notes.filter(Boolean).join(', ')})`;
}

export function addPeersCommand(program: Command, cli: Cli): void {
  program
    .command('peers')
    .description('list the devices that are near')
    .option('--wait <seconds>', 'how long to listen first', parseSeconds, 2)
    .action(async ({ wait }: { wait: number }) => {
      const core = await cli.connect({ start: true });
      await requireListening(core, cli);
      await sleep(wait * 1000);
      const near = (await core.call('peers.list')).filter((device) => device.near);
      const peers = near.map(({ name, kind, verified, id, tag, address, keyChanged }) => ({
        name,
        kind,
        verified,
        id,
        tag,
        address,
        keyChanged,
      }));
      cli.print({ peers }, near.map(describe).join('\n') || NOBODY);
    });
}
