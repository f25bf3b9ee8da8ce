import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Socket } from 'node:net';
import { WebSocketServer } from 'ws';
import type { Core } from '../../../main/core';
import { START_PATH } from '../reach-profile';
import { MAX_FRAME_BYTES, serveContract } from '../serve-contract';

export interface CommandServer {
  /** Takes a connection to the profile's socket. */
  accept(socket: Socket): void;
  /** Resolves when no command is connected. */
  done(): Promise<void>;
  close(): void;
}

/** Serves the contract to commands. `start` is called for those that need the core listening. */
export function createCommandServer(core: Core, start: () => Promise<void>): CommandServer {
  const commands = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });
  let isClosed = false;

  const server = createServer().on('upgrade', (request, socket, head) => {
    const accept = (): void => {
      if (isClosed) socket.destroy();
      else
        commands.handleUpgrade(request, socket, head, (command) => serveContract(command, core, 'command'));
    };
    (request.url === START_PATH ? start() : Promise.resolve()).then(accept, () => socket.destroy());
  });

  return {
    accept: (socket) => server.emit('connection', socket),
    async done() {
      // A set's iterator also visits those that connect meanwhile.
      for (const command of commands.clients) await once(command, 'close').catch(() => undefined);
    },
    close() {
      isClosed = true;
      for (const command of commands.clients) command.terminate();
    },
  };
}
