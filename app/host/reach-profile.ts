import { once } from 'node:events';
import { WebSocket } from 'ws';
import { createSocketTransport, type PasswordTransport } from '../../shared/contract/socket-transport';
import { dialProfile } from './socket/profile-socket';

/** Asks a core that only runs a short command to begin listening as well. */
export const START_PATH = '/start';

export interface RunningApp {
  transport: PasswordTransport;
  /** Resolves when the app goes away. */
  gone: Promise<void>;
  leave: () => void;
}

/** Connects to the process that holds the profile. Gives nothing when there is none, or it is closing. */
export async function reachProfile(
  profileDir: string,
  { start = false } = {},
): Promise<RunningApp | undefined> {
  const connection = await dialProfile(profileDir);
  if (!connection) return undefined;
  const socket = new WebSocket(`ws://satchel${start ? START_PATH : '/'}`, {
    createConnection: () => connection,
  });
  socket.on('error', () => socket.terminate());
  const transport = createSocketTransport(socket);
  try {
    await once(socket, 'open');
  } catch {
    return undefined;
  }
  return {
    transport,
    gone: new Promise((resolve) => socket.once('close', () => resolve())),
    leave: () => socket.terminate(),
  };
}
