import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fs, removeFileSync, removeTreeSync } from '../../../main/support/files';
import { errorCode } from '../../../shared/errors';

const SOCKET_NAME = 'satchel.sock';
const MAX_SOCKET_PATH_BYTES = 100;
const ABANDONED_CLAIM_MS = 5000;

/** A socket's path is limited to about 100 bytes, so a deep profile is reached through a short link. */
async function withAddress<Result>(
  profileDir: string,
  use: (address: string) => Promise<Result>,
): Promise<Result> {
  const direct = join(profileDir, SOCKET_NAME);
  if (Buffer.byteLength(direct) <= MAX_SOCKET_PATH_BYTES) return use(direct);
  const detour = fs.mkdtempSync(join(tmpdir(), 'satchel-'));
  try {
    fs.symlinkSync(profileDir, join(detour, 'p'));
    return await use(join(detour, 'p', SOCKET_NAME));
  } finally {
    removeTreeSync(detour);
  }
}

export async function dial(profileDir: string): Promise<Socket | undefined> {
  try {
    return await withAddress(profileDir, async (address) => {
      const socket = connect(address);
      await once(socket, 'connect');
      return socket;
    });
  } catch (error) {
    if (['ENOENT', 'ECONNREFUSED', 'ECONNRESET'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

function createdAnew(file: string): boolean {
  try {
    fs.writeFileSync(file, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

/** Without this, two starters could each remove the other's socket as a crash's leftover. */
async function oneAtATime<Result>(profileDir: string, work: () => Promise<Result>): Promise<Result> {
  const marker = join(profileDir, 'claiming');
  while (!createdAnew(marker)) {
    const since = fs.statSync(marker, { throwIfNoEntry: false })?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - since) > ABANDONED_CLAIM_MS) removeFileSync(marker);
    await sleep(20);
  }
  try {
    return await work();
  } finally {
    removeFileSync(marker);
  }
}

/**
 * Listening on the socket is the profile's lock. It lies in the profile and is its owner's alone, so neither
 * end has more to prove.
 */
export function claim(
  profileDir: string,
  accept: (socket: Socket) => void,
): Promise<(() => void) | undefined> {
  return oneAtATime(profileDir, async () => {
    const holder = await dial(profileDir);
    holder?.destroy();
    if (holder) return undefined;
    removeFileSync(join(profileDir, SOCKET_NAME));
    const server = createServer(accept);
    await withAddress(profileDir, async (address) => {
      // The socket is its owner's alone from the moment it exists.
      const umask = process.umask(0o177);
      server.listen(address);
      process.umask(umask);
      await once(server, 'listening');
    });
    return () => void server.close();
  });
}
