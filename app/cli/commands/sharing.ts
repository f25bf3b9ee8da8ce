import type { Command } from 'commander';
import type { Cli } from '../cli';
import { addPeersCommand } from './sharing/peers';
import { addReceiveCommand } from './sharing/receive';
import { addSendCommand } from './sharing/send';

export function addSharingCommands(program: Command, cli: Cli): void {
  addPeersCommand(program, cli);
  addSendCommand(program, cli);
  addReceiveCommand(program, cli);
}
