import type { ConnectOpts } from 'node:net';
import { connect, type ConnectionOptions } from 'node:tls';
import { fs, removeFileSync } from '../../../support/files';
import type { Entry } from '../../sharing-protocol';
import {
  missingBytes,
  openDestination,
  type Destination,
  type StoredFile,
} from '../../transfers/incoming/destination';
import { stop } from '../../transfers/stops';
import { deviceIdOf, mutualTls } from '../tls';
import { createProgress, type FetchJob, type Progress, type Report, type Source } from './jobs';
import { createPartWriter, readPart, type Part } from './part-writer';
import { createFrameReader, encodeRequest, type Want } from './wire';

const READ_BYTES = 64 * 1024;
const CONNECT_MS = 10_000;

interface Plan {
  parts: Part[];
  wants: Want[];
  bytesResumed: number;
  bytesNeeded: number;
}

/** Another file of that size may have the name by now, so one whose time is not the offered one is read. */
function isIntact({ path, sha256 }: StoredFile, { modified }: Entry): boolean {
  return Math.round(fs.statSync(path).mtimeMs) === modified || readPart(path).hash.digest('hex') === sha256;
}

/** Finds out what earlier attempts left, and drops the parts of files that have changed since. */
function plan(job: FetchJob, entries: Entry[], destination: Destination, progress: Progress): Plan {
  const result: Plan = { parts: [], wants: [], bytesResumed: 0, bytesNeeded: 0 };
  const leftOver = new Set(fs.readdirSync(job.paths.staging));
  for (const index of job.wanted) {
    const entry = entries[index];
    if (!entry || entry.isFolder) continue;
    const key = destination.keyOf(entry);
    const stored = destination.stored(entry, key);
    if (stored && isIntact(stored, entry)) {
      result.bytesResumed += stored.size;
      result.wants.push({ index, offset: null });
      progress.stored(stored);
      continue;
    }
    const path = destination.partPath(key);
    // After a crash in the middle of its move, a part is also the user's file, and must not be written to.
    const isOnlyPart = leftOver.has(key) && fs.statSync(path).nlink <= 1;
    const held = isOnlyPart && leftOver.delete(key) ? readPart(path) : { length: 0 };
    const part = { entry, key, ...(held.length <= (entry.size ?? 0) ? held : { length: 0 }) };
    result.parts.push(part);
    result.wants.push({ index, offset: part.length });
    result.bytesResumed += part.length;
    result.bytesNeeded += (entry.size ?? 0) - part.length;
  }
  for (const key of leftOver) removeFileSync(destination.partPath(key));
  return result;
}

function download(
  job: FetchJob,
  source: Source,
  { parts, wants }: Plan,
  destination: Destination,
  progress: Progress,
): Promise<void> {
  return new Promise((resolve, reject) => {
    let hasConnected = false;
    const fail = (error: unknown): void => {
      socket.destroy();
      reject(error instanceof Error ? error : new Error(String(error)));
    };
    const onIdle = (): void => (writer.hasAll() ? resolve() : void socket.resume());
    const writer = createPartWriter({ parts, destination, progress, onIdle, onError: fail });
    const read = createFrameReader(writer);
    const buffer = Buffer.allocUnsafeSlow(READ_BYTES);

    // `onread` fills one buffer again and again, where a stream would allocate one for each TLS record.
    function onRead(length: number): boolean {
      try {
        if (!socket.destroyed) read(buffer.subarray(0, length));
      } catch (error) {
        fail(error);
      }
      return !writer.isBusy();
    }

    function interrupt(code: 'stalled' | 'connection-lost', cause?: unknown): void {
      if (hasConnected && writer.hasAll()) return;
      try {
        writer.flush();
        fail(stop(hasConnected ? code : 'port-unreachable', cause));
      } catch (error) {
        fail(error);
      }
    }

    const options: ConnectionOptions & ConnectOpts = {
      ...mutualTls(job.identity),
      host: job.host,
      port: source.port,
      onread: { buffer, callback: onRead },
    };
    const socket = connect(options, () => {
      hasConnected = true;
      if (deviceIdOf(socket) !== job.deviceId) return fail(stop('wrong-device'));
      socket.setTimeout(job.stallMs);
      socket.write(encodeRequest(source.token, wants), () => parts.length === 0 && resolve());
    });
    socket.setTimeout(CONNECT_MS);
    socket.on('timeout', () => interrupt('stalled'));
    socket.on('error', (error) => interrupt('connection-lost', error));
    socket.on('close', () => interrupt('connection-lost'));
  });
}

/** A name is only safe from a power cut once its folder has been synced. */
function syncFolder(path: string): void {
  try {
    const folder = fs.openSync(path, 'r');
    fs.fsyncSync(folder);
    fs.closeSync(folder);
  } catch {
    // Windows cannot open a folder, and does not need this.
  }
}

/** Fetches the wanted entries into their place, going on from whatever is there. */
export async function fetchEntries(
  job: FetchJob,
  entries: Entry[],
  report: (report: Report) => void,
  awaitSource: () => Promise<Source>,
): Promise<void> {
  const destination = openDestination(job.paths);
  const progress = createProgress(report);
  try {
    const planned = plan(job, entries, destination, progress);
    if (missingBytes(job.paths.into, planned.bytesNeeded) > 0) throw stop('no-room');
    report({ type: 'ready', bytesResumed: planned.bytesResumed });
    progress.add(planned.bytesResumed);
    await download(job, await awaitSource(), planned, destination, progress);

    // Inner folders first: making one changes the date of the one around it.
    const folders = job.wanted.flatMap((index) => (entries[index]?.isFolder ? [entries[index]] : []));
    for (const entry of folders.sort((a, b) => b.path.length - a.path.length)) {
      const path = destination.finishFolder(entry);
      if (!entry.path.includes('/')) report({ type: 'folder', path });
    }
    destination.folders().forEach(syncFolder);
  } finally {
    progress.flush();
  }
}
