import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { errorCode } from '../../../../shared/errors';
import { fs, removeFile } from '../../../support/files';
import type { Download, Entry, IncomingOffer } from '../../sharing-protocol';
import { totalsOf } from '../entries';
import { stop } from '../stops';
import { isSyncUnsupported, missingBytes, openDestination } from './destination';
import type { Delivery, Receiver } from './receiver';

const WRITE_AHEAD_BYTES = 4 << 20;

interface Checked {
  size: number;
  sha256: string;
}

/** Leaves `body` open on failure, so that its protocol can still answer on the same connection. */
async function writeChecked(
  body: Readable,
  path: string,
  entry: Entry & { size: number },
  signal: AbortSignal,
  count: (bytes: number) => void,
): Promise<Checked> {
  const hash = createHash('sha256');
  let size = 0;
  const file = fs.createWriteStream(path, { highWaterMark: WRITE_AHEAD_BYTES, signal });
  // Not a pipeline: TLS yields 16 KiB at a time, and each stream on the way costs time for each.
  function take(chunk: Buffer): void {
    size += chunk.length;
    if (size > entry.size) return void file.destroy(stop('wrong-length'));
    hash.update(chunk);
    count(chunk.length);
    if (!file.write(chunk)) body.pause();
  }
  file.on('drain', () => body.resume());
  finished(body.on('data', take).resume(), { writable: false }).then(
    () => file.end(),
    (cause: unknown) => file.destroy(stop('connection-lost', cause)),
  );
  try {
    await finished(file);
  } finally {
    body.off('data', take).pause();
    if (!file.closed) await new Promise<void>((resolve) => file.once('close', resolve));
  }
  if (size !== entry.size) throw stop('wrong-length');
  const sha256 = hash.digest('hex');
  if (entry.sha256 && entry.sha256.toLowerCase() !== sha256) throw stop('wrong-hash');
  const written = await fs.promises.open(path, 'r+');
  try {
    // Some memory sticks and network disks let nobody set a time; the content is what counts.
    if (entry.modified !== undefined)
      await written.utimes(new Date(), new Date(entry.modified)).catch(() => undefined);
    await written.datasync();
  } catch (error) {
    if (!isSyncUnsupported(error)) throw error;
  } finally {
    await written.close();
  }
  return { size, sha256 };
}

/** Gives the protocol its `Download`, and settles once every wanted entry is stored or the transfer stops. */
async function storeStreams(delivery: Delivery, hand: (download: Download) => void): Promise<void> {
  const { entries, wanted, paths, signal } = delivery;
  if (wanted.length === 0) return hand({ wanted, signal, store: () => Promise.reject(stop('not-offered')) });
  if (missingBytes(paths.into, totalsOf(entries, wanted).bytes ?? 0) > 0) throw stop('no-room');
  signal.throwIfAborted();
  const destination = openDestination(paths);
  const missing = new Set(wanted);
  const storing = new Map<number, Promise<void>>();
  let bytesDone = 0;
  let finish = (): void => undefined;
  let fail = (_error: unknown): void => undefined;

  async function storeOne(index: number, entry: Entry & { size: number }, body: Readable): Promise<void> {
    // Another app may offer two files under one path.
    const key = destination.keyOf({ path: String(index), size: entry.size });
    let counted = 0;
    try {
      const checked = await writeChecked(body, destination.partPath(key), entry, signal, (bytes) => {
        counted += bytes;
        delivery.progress((bytesDone += bytes));
      });
      signal.throwIfAborted();
      delivery.stored([destination.publish(entry, key, checked)]);
      if (missing.delete(index) && missing.size === 0) finish();
    } catch (error) {
      delivery.progress((bytesDone -= counted));
      await removeFile(destination.partPath(key));
      if (!['wrong-hash', 'wrong-length'].includes(errorCode(error) ?? '')) fail(error);
      throw signal.aborted ? signal.reason : error;
    }
  }

  async function store(index: number, body: Readable, announced?: number): Promise<void> {
    signal.throwIfAborted();
    const entry = entries[index];
    const size = entry?.size ?? announced;
    if (!entry || size === undefined || !missing.has(index) || storing.has(index)) throw stop('not-offered');
    if (entry.size === null) delivery.sized(size);
    const stored = storeOne(index, { ...entry, size }, body).finally(() => storing.delete(index));
    storing.set(index, stored);
    return stored;
  }

  try {
    await new Promise<void>((resolve, reject) => {
      [finish, fail] = [resolve, reject];
      signal.addEventListener('abort', () => fail(signal.reason));
      hand({ wanted, signal, store });
    });
  } finally {
    // Not awaited: after a failure the others end only once the transfer has been stopped.
    void Promise.allSettled(storing.values()).then(() => destination.close());
  }
}

/** Receives for a protocol that hands over each file as a stream. */
export function receiveStreams(receiver: Receiver, offer: IncomingOffer): Promise<Download | undefined> {
  return new Promise((resolve, reject) => {
    receiver
      .admit(offer, (delivery) => storeStreams(delivery, resolve))
      .then(({ outcome }) => outcome)
      .then(() => resolve(undefined), reject);
  });
}
