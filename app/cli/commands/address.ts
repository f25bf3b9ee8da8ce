import type { Command } from 'commander';
import type { Cli } from '../cli';

export function addAddressCommands(_program: Command, _cli: Cli): void {}
