import type { Socket } from 'node:net';
import { ensureFolder } from '../../../main/support/files';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import * as unixSocket from './unix-socket';

const platform = async (): Promise<typeof unixSocket> =>
  process.platform === 'win32' ? await import('./windows-pipe') : unixSocket;

/** Connects to whoever holds the profile, if anyone does. */
export async function dialProfile(profileDir: string): Promise<Socket | undefined> {
  return (await platform()).dial(profileDir);
}

/**
 * Locks the profile, and hands its owner's connections to `accept`. Gives the function that unlocks it, or nothing
 * when another process holds it. The system unlocks it however we end.
 */
export async function claimProfile(
  profileDir: string,
  accept: (socket: Socket) => void,
): Promise<(() => void) | undefined> {
  ensureFolder(profileDir, { mode: 0o700 });
  return (await platform()).claim(profileDir, accept);
}

export function profileInUse(): AppError {
  return new AppError('profile-in-use', msg('common.error.profileInUse'));
}
