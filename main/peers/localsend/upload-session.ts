import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { errorCode, toFailure } from '../../../shared/errors';
import type { Download } from '../sharing-protocol';
import { stop } from '../transfers/stops';
import { isSameSecret } from './serving/pin-gate';
import { Refusal } from './serving/refusal';
import type { Grant, WireFile } from './wire';

export const MAX_TRIES = 3;
/** A device that cancels drops its uploads first and says why a moment later. */
export const CANCEL_GRACE_MS = 1000;
const STALL_MS = 30_000;
/** A phone may fetch the next photo from its cloud before it sends it. */
const NEXT_FILE_MS = 120_000;
/** 1.18 repeats a damaged file at once, and 1.17 never does. */
const RETRY_MS = 5000;

interface Slot {
  index: number;
  token: string;
  tries: number;
  isBusy: boolean;
}

/** An accepted offer, from its tokens to the end of its last file. */
export interface UploadSession {
  grant: Grant;
  upload(fileId: string, token: string, request: IncomingMessage): Promise<void>;
  /** Why a file was not kept, if one was not. */
  failure(): unknown;
}

interface SessionOptions {
  files: WireFile[];
  download: Download;
  /** Called once all is stored, or with the reason why not all will be. */
  onEnd: (failure?: unknown) => void;
}

export function openUploadSession({ files, download, onEnd }: SessionOptions): UploadSession {
  const slots = new Map<string, Slot>();
  for (const index of download.wanted) {
    slots.set(files[index]?.id ?? '', { index, token: randomUUID(), tries: 0, isBusy: false });
  }
  const failures = new Map<string, unknown>();
  const failure = (): unknown => failures.values().next().value;
  let untried = slots.size;
  let busy = 0;
  let idle: NodeJS.Timeout | undefined;

  /** The protocol has no closing call: a session is over when every file has ended. */
  function awaitNext(): void {
    if (busy > 0 || download.signal.aborted) return;
    if (slots.size === 0) return onEnd(failure());
    idle = setTimeout(() => onEnd(failure() ?? stop('no-answer')), untried > 0 ? NEXT_FILE_MS : RETRY_MS);
  }

  /** A broken connection never reaches the store as an error, so that a cancel that follows can name it. */
  async function store(index: number, request: IncomingMessage): Promise<void> {
    const { socket } = request;
    const stalled = (): void => onEnd(stop('stalled'));
    const closed = (): void => {
      // From here on any wait is for our own disk.
      if (request.complete) socket.setTimeout(0);
      else setTimeout(onEnd, CANCEL_GRACE_MS, failure() ?? stop('connection-lost')).unref();
    };
    socket.setTimeout(STALL_MS);
    const body = new Readable({ read: () => request.resume() });
    const pass = (chunk: Buffer): void => void (body.push(chunk) || request.pause());
    request
      .on('timeout', stalled)
      .on('close', closed)
      .on('data', pass)
      .once('end', () => body.push(null));
    try {
      await download.store(index, body);
    } finally {
      request.off('timeout', stalled).off('close', closed).off('data', pass);
    }
  }

  async function upload(fileId: string, token: string, request: IncomingMessage): Promise<void> {
    const slot = slots.get(fileId);
    if (!slot || slot.isBusy || !isSameSecret(token, slot.token)) {
      throw new Refusal(403, 'That token is wrong, or has been used.');
    }
    clearTimeout(idle);
    if (slot.tries++ === 0) untried--;
    slot.isBusy = true;
    busy++;
    try {
      await store(slot.index, request);
      failures.delete(fileId);
      slots.delete(fileId);
    } catch (error) {
      const isDamaged = errorCode(error) === 'wrong-hash';
      failures.set(fileId, error);
      if (!isDamaged || slot.tries === MAX_TRIES) slots.delete(fileId);
      throw new Refusal(
        isDamaged ? 422 : 500,
        download.signal.aborted ? 'The transfer was stopped.' : toFailure(error).reason,
      );
    } finally {
      slot.isBusy = false;
      busy--;
      awaitNext();
    }
  }

  download.signal.addEventListener('abort', () => clearTimeout(idle));
  const tokens = Object.fromEntries([...slots].map(([id, { token }]) => [id, token]));
  awaitNext();
  return { grant: { sessionId: randomUUID(), files: tokens }, upload, failure };
}
