import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { connect, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ensureFolder, fs, removeFileSync, removeTreeSync } from '../../main/support/files';
import { AppError, errorCode } from '../../shared/errors';
import { msg } from '../../shared/messages/message';

const SOCKET_NAME = 'satchel.sock';
const MAX_SOCKET_PATH_BYTES = 100;
const ABANDONED_CLAIM_MS = 5000;
const isWindows = process.platform === 'win32';

/** A socket's path is limited to about 100 bytes, so a deep profile is reached through a short link. */
async function withAddress<Result>(
  profileDir: string,
  use: (address: string) => Promise<Result>,
): Promise<Result> {
  if (isWindows) {
    const name = createHash('sha256').update(fs.realpathSync.native(profileDir)).digest('hex');
    return use(`\\\\.\\pipe\\satchel-${name}`);
  }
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

/** Connects to whoever holds the profile, if anyone does. */
export async function dialProfile(profileDir: string): Promise<Socket | undefined> {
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
 * Listening on the profile's socket is the profile's lock: the system releases it however we end.
 * Returns false when another process holds it.
 */
export function claimProfile(profileDir: string, server: Server): Promise<boolean> {
  ensureFolder(profileDir, { mode: 0o700 });
  return oneAtATime(profileDir, async () => {
    const holder = await dialProfile(profileDir);
    holder?.destroy();
    if (holder) return false;
    removeFileSync(join(profileDir, SOCKET_NAME));
    await withAddress(profileDir, async (address) => {
      // The socket is its owner's alone from the moment it exists.
      const umask = process.umask(0o177);
      server.listen(address);
      process.umask(umask);
      await once(server, 'listening');
    });
    return true;
  });
}

export function profileInUse(): AppError {
  return new AppError('profile-in-use', msg('common.error.profileInUse'));
}
