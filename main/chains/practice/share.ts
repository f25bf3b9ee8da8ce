import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { z } from 'zod';
import { AppError, errorCode } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { ensureFolder, fs, removeFileSync } from '../../support/files';
import { isRunning } from './is-running';

const LOOPBACK = '127.0.0.1';
const GREETING_MS = 60_000;
const MAX_GREETING_CHARACTERS = 1024;
const MAX_TRIES = 20;

const Claim = z.object({ version: z.literal(1), pid: z.number(), port: z.number(), token: z.string() });
type Claim = z.infer<typeof Claim>;

export interface PracticeNode {
  url: string;
  /** Saves its state and lets go of its files. */
  close(): Promise<void>;
  /** Settles if the node ends by itself. */
  ended?: Promise<unknown>;
}

export interface SharedPractice {
  /** Ask before each request: it changes when the profile that ran the node leaves and another takes over. */
  url(): Promise<string>;
  close(): Promise<void>;
}

interface Seat {
  url: string;
  lost: Promise<unknown>;
  leave(): Promise<void>;
}

const claimFile = (dir: string, turn: number): string => join(dir, `host.${turn}`);
const turnsIn = (dir: string): number[] =>
  fs.readdirSync(dir).flatMap((name) => (/^host\.\d+$/.test(name) ? [Number(name.slice(5))] : []));
const lastTurn = (dir: string): number => Math.max(0, ...turnsIn(dir));

function readClaim(file: string): Claim | undefined {
  try {
    return Claim.parse(JSON.parse(fs.readFileSync(file, 'utf8')));
  } catch {
    return undefined;
  }
}

/** Turns are numbered and a link cannot overwrite, so of two profiles that find the host gone only one wins. */
function claimTurn(dir: string, turn: number, claim: Claim): boolean {
  const draft = join(dir, claim.token);
  fs.writeFileSync(draft, JSON.stringify(claim));
  try {
    fs.linkSync(draft, claimFile(dir, turn));
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  } finally {
    removeFileSync(draft);
  }
  if (lastTurn(dir) !== turn) return false;
  for (const old of turnsIn(dir)) if (old < turn) removeFileSync(claimFile(dir, old));
  return true;
}

/** Stays connected, since the end of the connection is how a guest learns that the host has gone. */
function joinAsGuest({ port, token }: Claim): Promise<Seat | undefined> {
  return new Promise((resolve, reject) => {
    const socket = connect(port, LOOPBACK).setEncoding('utf8').setTimeout(GREETING_MS);
    const lost = new Promise((closed) => socket.on('close', closed)).then(() => resolve(undefined));
    const leave = (): Promise<void> => (socket.destroy(), lost);
    let heard = '';
    socket.on('error', () => socket.destroy());
    socket.on('timeout', () => {
      reject(new AppError('practice-unavailable', msg('ledgers.error.practiceHostSilent')));
      socket.destroy();
    });
    socket.on('data', (text: string) => {
      heard += text;
      if (heard.length <= MAX_GREETING_CHARACTERS && !heard.endsWith('\n')) return;
      const [theirToken, url] = heard.trim().split(' ');
      if (theirToken !== token || !url) return void socket.destroy();
      socket.setTimeout(0);
      resolve({ url, lost, leave });
    });
  });
}

async function becomeHost(
  dir: string,
  turn: number,
  serve: () => Promise<PracticeNode>,
): Promise<Seat | undefined> {
  const token = randomUUID();
  const guests = new Set<Socket>();
  let greeting: string | undefined = undefined;
  const door = createServer((guest) => {
    guests.add(guest);
    guest.on('error', () => guest.destroy()).on('close', () => guests.delete(guest));
    if (greeting) guest.resume().write(greeting);
  });
  await once(door.listen(0, LOOPBACK), 'listening');
  const shutDoor = (): void => {
    door.close();
    for (const guest of guests) guest.destroy();
  };
  let node: PracticeNode | undefined;
  try {
    const { port } = door.address() as AddressInfo;
    if (claimTurn(dir, turn, { version: 1, pid: process.pid, port, token })) node = await serve();
  } finally {
    if (!node) shutDoor();
  }
  if (!node) return undefined;
  const running = node;
  greeting = `${token} ${running.url}\n`;
  for (const guest of guests) guest.resume().write(greeting);
  return {
    url: running.url,
    lost: running.ended?.then(shutDoor) ?? new Promise(() => undefined),
    // The door shuts last, so that nobody takes over while the node still holds its files.
    leave: () => running.close().finally(shutDoor),
  };
}

/**
 * One node for all the profiles of a computer. The first to need it runs it, with its state in `dir`; the
 * others use that one, and when it goes the next to need it takes over. While `serve`'s node runs, `dir` is its alone.
 */
export function sharePractice({
  dir,
  serve,
}: {
  dir: string;
  serve: () => Promise<PracticeNode>;
}): SharedPractice {
  let seat: Promise<Seat> | undefined;
  let closed = false;

  async function findSeat(): Promise<Seat> {
    ensureFolder(dir, { mode: 0o700 });
    for (let tries = 0; tries < MAX_TRIES; tries++) {
      const turn = lastTurn(dir);
      const claim = readClaim(claimFile(dir, turn));
      const asGuest = claim && isRunning(claim.pid) ? await joinAsGuest(claim) : undefined;
      const found = asGuest ?? (await becomeHost(dir, turn + 1, serve));
      if (found) return found;
    }
    throw new AppError('practice-unavailable', msg('ledgers.error.practiceNotStarted'));
  }

  return {
    async url() {
      if (closed) throw new AppError('practice-unavailable', msg('ledgers.error.practiceStopped'));
      if (!seat) {
        const finding = (seat = findSeat());
        const forget = (): void => void (seat === finding && (seat = undefined));
        finding.then(({ lost }) => lost).then(forget, forget);
      }
      return (await seat).url;
    },
    async close() {
      closed = true;
      await (await seat?.catch(() => undefined))?.leave();
    },
  };
}
