import { addCallCommand } from './call';
import { addDemoCommand } from './demo';
import { addOpenCommands } from './open';
import { addSharingCommands } from './sharing';
import { addLibraryCommands } from './library';
import { addAddressCommands } from './address';
import { addLinkCommands } from './link';
import { addNxtCommands } from './nxt';
import { addObyteCommands } from './obyte';
import { addCreditsCommands } from './credits';

export const commands = [
  addOpenCommands,
  addDemoCommand,
  addSharingCommands,
  addLibraryCommands,
  addAddressCommands,
  addLinkCommands,
  addNxtCommands,
  addObyteCommands,
  addCreditsCommands,
  addCallCommand,
];
