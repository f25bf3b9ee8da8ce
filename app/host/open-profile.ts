import { createServer } from 'node:net';
import { setFlagsFromString } from 'node:v8';
import type { CoreOptions } from '../../main/context';
import type { Core } from '../../main/core';
import type { CommandServer } from './command-server';
import { claimProfile } from './profile-socket';

export interface OpenProfile {
  core: Core;
  /** Starts the core's listening and background work, once. */
  start: () => Promise<void>;
  /** Resolves when no command is connected. */
  commandsDone: () => Promise<void>;
  close: () => Promise<void>;
}

/** Locks the profile, builds its core and serves commands. Gives nothing when the profile is in use. */
export async function openProfile(options: CoreOptions): Promise<OpenProfile | undefined> {
  // V8 would spend a third of a second of every start on optimising SQLite, which is fast enough without.
  setFlagsFromString('--no-wasm-tier-up');
  setFlagsFromString('--no-wasm-dynamic-tiering');
  const { createCore } = await import('../../main/core');
  const server = createServer();
  if (!(await claimProfile(options.profileDir, server))) return undefined;

  let core: Core;
  try {
    core = createCore(options);
  } catch (error) {
    server.close();
    throw error;
  }

  const logFault = (error: unknown): void => core.log.error('Nothing handled this failure', error);
  // A stray failure in background work must not end the transfers and payments beside it.
  process.on('unhandledRejection', logFault).on('uncaughtExceptionMonitor', logFault);

  let starting: Promise<void> | undefined;
  let closing: Promise<void> | undefined;
  const start = (): Promise<void> => (starting ??= closing ?? core.start());
  let commands: Promise<CommandServer> | undefined;

  server.on('connection', (socket) => {
    socket.on('error', () => socket.destroy());
    if (closing) return socket.destroy();
    // Most runs never get a command, and HTTP and WebSockets are slow to load.
    commands ??= import('./command-server').then((module) => module.createCommandServer(core, start));
    void commands.then((each) => each.accept(socket));
  });

  async function close(): Promise<void> {
    (await commands)?.close();
    await starting?.catch(() => undefined);
    await core.close();
    process.off('unhandledRejection', logFault).off('uncaughtExceptionMonitor', logFault);
    // Last: the socket is the lock.
    server.close();
  }

  return {
    core,
    start,
    commandsDone: async () => (await commands)?.done(),
    close: () => (closing ??= close()),
  };
}
