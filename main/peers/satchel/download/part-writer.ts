import { createHash, type Hash } from 'node:crypto';
import { fs, removeFileSync } from '../../../support/files';
import type { Entry } from '../../sharing-protocol';
import type { Destination } from '../../transfers/incoming/destination';
import { stop } from '../../transfers/stops';
import { createFileSync } from './file-sync';
import type { Progress } from './jobs';
import type { FrameSink } from './wire';

const BUFFER_BYTES = 256 * 1024;
/** Files that wait for the disk together, so that it can commit them in one go. */
const MAX_SYNCING = 128;

/** A file to fetch. `hash` has seen its first `length` bytes, which are on disk. */
export interface Part {
  entry: Entry;
  key: string;
  length: number;
  hash?: Hash;
}

export interface PartWriter extends FrameSink {
  /** Every part has ended, though some may still wait for the disk. */
  hasAll(): boolean;
  isBusy(): boolean;
  /** Writes out what it holds, so that the next attempt need not fetch it. */
  flush(): void;
}

interface PartWriterOptions {
  parts: Part[];
  destination: Destination;
  progress: Progress;
  /** Nothing waits for the disk any more. */
  onIdle: () => void;
  onError: (error: unknown) => void;
}

function setModified(file: number, modified: number | undefined): void {
  try {
    if (modified !== undefined) fs.futimesSync(file, new Date(), new Date(modified));
  } catch {
    // Some memory sticks and network disks let nobody set a time; the content is what counts.
  }
}

/** Hashes what an earlier attempt left of a file. */
export function readPart(path: string): { length: number; hash: Hash } {
  const buffer = Buffer.allocUnsafe(BUFFER_BYTES);
  const hash = createHash('sha256');
  const file = fs.openSync(path, 'r');
  let length = 0;
  for (let read; (read = fs.readSync(file, buffer)) > 0; length += read)
    hash.update(buffer.subarray(0, read));
  fs.closeSync(file);
  return { length, hash };
}

/** Writes the parts in their order, checks each, and publishes it once the disk has it. */
export function createPartWriter({
  parts,
  destination,
  progress,
  onIdle,
  onError,
}: PartWriterOptions): PartWriter {
  const buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  const sync = createFileSync();
  let used = 0;
  let next = 0;
  let syncing = 0;
  let open: { part: Part; file: number; hash: Hash; length: number } | undefined;

  function current(): NonNullable<typeof open> {
    if (open) return open;
    const part = parts[next];
    if (!part) throw stop('wrong-length');
    const file = fs.openSync(destination.partPath(part.key), part.length > 0 ? 'a' : 'w');
    return (open = { part, file, hash: part.hash ?? createHash('sha256'), length: part.length });
  }

  function flush(): void {
    if (!open || used === 0) return;
    const bytes = buffer.subarray(0, used);
    used = 0;
    open.hash.update(bytes);
    for (let at = 0; at < bytes.length;) at += fs.writeSync(open.file, bytes, at);
    progress.add(bytes.length);
  }

  function publishOnceSynced(file: number, { entry, key }: Part, size: number, sha256: string): void {
    syncing++;
    sync(file, (error) => {
      try {
        fs.closeSync(file);
        if (error) throw error;
        progress.stored(destination.publish(entry, key, { size, sha256 }));
        if (--syncing === 0) onIdle();
      } catch (failure) {
        onError(failure);
      }
    });
  }

  return {
    flush,
    hasAll: () => next === parts.length,
    isBusy: () => syncing >= MAX_SYNCING,
    data(bytes) {
      const target = current();
      target.length += bytes.length;
      if (target.length > (target.part.entry.size ?? 0)) throw stop('wrong-length');
      if (used + bytes.length > BUFFER_BYTES) flush();
      buffer.set(bytes, used);
      used += bytes.length;
    },
    end(expected) {
      const { part, file, hash, length } = current();
      flush();
      open = undefined;
      if (length !== part.entry.size) throw stop('wrong-length');
      const sha256 = hash.digest('hex');
      if (sha256 !== expected.toString('hex') || sha256 !== (part.entry.sha256 ?? sha256)) {
        fs.closeSync(file);
        removeFileSync(destination.partPath(part.key));
        // A part that a power cut damaged is nobody's fault: the next attempt fetches all of it.
        throw stop(part.length > 0 ? 'stale-part' : 'wrong-hash');
      }
      next++;
      setModified(file, part.entry.modified);
      publishOnceSynced(file, part, length, sha256);
    },
  };
}
