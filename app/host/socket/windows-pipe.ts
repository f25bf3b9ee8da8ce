import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadCertificate, readCertificate } from '../../../main/peers/certificate';
import { fs, removeFileSync } from '../../../main/support/files';
import { errorCode } from '../../../shared/errors';
import { connectProven, createProvenServer } from './pipe-tls';
import { isLocked, isOpenElsewhere, lockFile } from './windows-lock';

// Pipes' names are shared by all users of a computer, and anyone may take a free one. So the profile's lock is a file,
// and the pipe has a new random name at each start.

const LOCK_FILE = 'satchel.lock';
const NAME_FILE = 'satchel.pipe';
const KEY_FILE = 'pipe.pem';
const NAME = /^\\\\\.\\pipe\\satchel-[0-9a-f]{32}$/;
const LOCK_WAIT_MS = 10_000;

type Unlock = () => void;

/** The first release's lock was a pipe of this name. */
function firstReleaseName(profileDir: string): string {
  return `\\\\.\\pipe\\satchel-${createHash('sha256').update(fs.realpathSync.native(profileDir)).digest('hex')}`;
}

/** A pipe of that name does not prove that the first release runs, since anyone may take the name. */
async function isHeldByFirstRelease(profileDir: string): Promise<boolean> {
  if (!isOpenElsewhere(join(profileDir, 'satchel.db'))) return false;
  const socket = connect(firstReleaseName(profileDir));
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

function readName(profileDir: string): string | undefined {
  try {
    return NAME.exec(fs.readFileSync(join(profileDir, NAME_FILE), 'utf8'))?.[0];
  } catch (error) {
    // The holder is just starting or just closing.
    if (['ENOENT', 'EPERM', 'EBUSY'].includes(errorCode(error) ?? '')) return undefined;
    throw error;
  }
}

export async function dial(profileDir: string): Promise<Socket | undefined> {
  const name = isLocked(join(profileDir, LOCK_FILE)) && readName(profileDir);
  const key = name && readCertificate(join(profileDir, KEY_FILE));
  return key ? connectProven(name, key) : undefined;
}

/** The lock is also busy, with nobody to answer, while a holder starts or a virus scanner reads it. */
async function lockUnlessHeld(profileDir: string): Promise<Unlock | undefined> {
  for (const giveUp = performance.now() + LOCK_WAIT_MS; performance.now() < giveUp; await sleep(50)) {
    const unlock = lockFile(join(profileDir, LOCK_FILE));
    if (unlock) return unlock;
    const holder = await dial(profileDir);
    holder?.destroy();
    if (holder) break;
  }
  return undefined;
}

/** Gives the function that stops listening. */
async function listen(profileDir: string, accept: (socket: Socket) => void): Promise<() => void> {
  removeFileSync(join(profileDir, NAME_FILE));
  const key = await loadCertificate(join(profileDir, KEY_FILE), { keyType: 'p256', commonName: 'Satchel' });
  const name = `\\\\.\\pipe\\satchel-${randomBytes(16).toString('hex')}`;
  const server = createProvenServer(key, accept);
  await once(server.listen(name), 'listening');
  fs.writeFileSync(join(profileDir, NAME_FILE), name);
  // Keeps the first release out, and serves nobody. If the name is taken, that release is kept out all the same.
  const guard = createServer((socket) => socket.destroy()).on('error', () => undefined);
  guard.listen(firstReleaseName(profileDir));
  return () => [server, guard].forEach((each) => each.close());
}

export async function claim(
  profileDir: string,
  accept: (socket: Socket) => void,
): Promise<Unlock | undefined> {
  const unlock = await lockUnlessHeld(profileDir);
  if (!unlock) return undefined;
  let stop: (() => void) | undefined;
  try {
    if (!(await isHeldByFirstRelease(profileDir))) stop = await listen(profileDir, accept);
  } finally {
    if (!stop) unlock();
  }
  return (
    stop &&
    (() => {
      stop();
      unlock();
    })
  );
}
