import type { Socket } from 'node:net';
import type { CoreOptions } from '../../main/context';
import type { Core } from '../../main/core';
import type { CommandServer } from './socket/command-server';
import { claimProfile } from './socket/profile-socket';

export interface OpenProfile {
  core: Core;
  /** Starts the core's listening and background work, once. */
  start: () => Promise<void>;
  /** Resolves when no command is connected. */
  commandsDone: () => Promise<void>;
  close: () => Promise<void>;
}

/**
 * Locks the profile, builds its core and serves commands. Gives nothing when the profile is in use.
 * Building holds the thread, so it waits for `mayBuild`.
 */
export async function openProfile(
  options: CoreOptions,
  mayBuild: Promise<void> = Promise.resolve(),
): Promise<OpenProfile | undefined> {
  const unlock = await claimProfile(options.profileDir, accept);
  if (!unlock) return undefined;

  const building = mayBuild.then(async () => (await import('../../main/core')).createCore(options));
  let starting: Promise<void> | undefined;
  let closing: Promise<void> | undefined;
  const start = (): Promise<void> => (starting ??= closing ?? building.then((core) => core.start()));
  let commands: Promise<CommandServer> | undefined;

  function accept(socket: Socket): void {
    const drop = (): void => void socket.destroy();
    socket.on('error', drop);
    if (closing) return drop();
    // Most runs never get a command, and HTTP and WebSockets are slow to load.
    commands ??= building.then(async (core) =>
      (await import('./socket/command-server')).createCommandServer(core, start),
    );
    commands.then((each) => each.accept(socket), drop);
  }

  const core = await building.catch((error: unknown) => {
    unlock();
    throw error;
  });

  const logFault = (error: unknown): void => core.log.error('Nothing handled this failure', error);
  // A stray failure in background work must not end the transfers and payments beside it.
  process.on('unhandledRejection', logFault).on('uncaughtExceptionMonitor', logFault);

  const close = async (): Promise<void> => {
    (await commands)?.close();
    await starting?.catch(() => undefined);
    await core.close();
    process.off('unhandledRejection', logFault).off('uncaughtExceptionMonitor', logFault);
    unlock();
  };

  return {
    core,
    start,
    commandsDone: async () => (await commands)?.done(),
    close: () => (closing ??= close()),
  };
}
