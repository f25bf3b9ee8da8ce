import { once } from 'node:events';
import { createServer } from 'node:http';
import { setFlagsFromString } from 'node:v8';
import { WebSocketServer } from 'ws';
import type { CoreOptions } from '../../main/context';
import type { Core } from '../../main/core';
import { START_PATH } from './reach-profile';
import { claimProfile } from './profile-socket';
import { MAX_FRAME_BYTES, serveContract } from './serve-contract';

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
  // By default V8 spends 350 ms and 25 MB optimising SQLite at every start. Only hot code is worth that.
  setFlagsFromString('--wasm-tiering-budget=100000000');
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
  const commands = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });

  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => socket.destroy());
    const accept = (): void => {
      if (closing) socket.destroy();
      else
        commands.handleUpgrade(request, socket, head, (command) => serveContract(command, core, 'command'));
    };
    (request.url === START_PATH ? start() : Promise.resolve()).then(accept, () => socket.destroy());
  });

  async function close(): Promise<void> {
    for (const command of commands.clients) command.terminate();
    await starting?.catch(() => undefined);
    await core.close();
    process.off('unhandledRejection', logFault).off('uncaughtExceptionMonitor', logFault);
    // Last: the socket is the lock.
    server.close();
  }

  return {
    core,
    start,
    async commandsDone() {
      // A set's iterator also visits those that connect meanwhile.
      for (const command of commands.clients) await once(command, 'close').catch(() => undefined);
    },
    close: () => (closing ??= close()),
  };
}
