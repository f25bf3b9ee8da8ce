import { createHash, timingSafeEqual } from 'node:crypto';
import { createServer, type Server, type TLSSocket } from 'node:tls';
import { AppError, errorCode } from '../../../../shared/errors';
import { fs } from '../../../support/files';
import type { SourceEntry } from '../../sharing-protocol';
import { isUnchanged } from '../../transfers/revision';
import { stop } from '../../transfers/stops';
import { listenOnFirstFree } from '../ports';
import { deviceIdOf, mutualTls } from '../tls';
import { createProgress, type Progress, type Report, type ServeJob } from './jobs';
import * as wire from './wire';

/** Small enough to stay in the processor's cache from read to hash to encryption. */
const BUFFER_BYTES = 256 * 1024;
const MIN_ROOM = 1024;
const CONNECTION_LIMITS = { total: 64, perAddress: 8 };
const WAIT_FRAME_MS = 1000;

/** Resolves with the first connection that has both the right certificate and the token. */
function awaitReceiver(server: Server, job: ServeJob, sizes: number[]): Promise<[TLSSocket, wire.Want[]]> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(stop('stalled')), job.stallMs);
    server.on('secureConnection', (socket) => {
      socket.on('error', () => socket.destroy());
      if (deviceIdOf(socket) !== job.deviceId) return socket.destroy();
      const pieces: Buffer[] = [];
      let received = 0;
      let length: number | undefined;
      socket.on('data', function onData(piece: Buffer) {
        pieces.push(piece);
        received += piece.length;
        if (received < (length ?? wire.REQUEST_HEAD_BYTES)) return;
        const request = Buffer.concat(pieces);
        const count = request.readUInt32BE(wire.TOKEN_BYTES);
        if (!timingSafeEqual(request.subarray(0, wire.TOKEN_BYTES), job.token) || count > sizes.length)
          return socket.destroy();
        length = wire.REQUEST_HEAD_BYTES + count * wire.WANT_BYTES;
        if (received < length) return;
        socket.off('data', onData);
        clearTimeout(timer);
        try {
          resolve([socket, wire.decodeWants(request.subarray(wire.REQUEST_HEAD_BYTES, length), sizes)]);
        } catch (error) {
          reject(stop('bad-data', error));
        }
      });
    });
  });
}

/** Reads files straight into one buffer of frames, so that many small files cost one write. */
function createFileSender(
  socket: TLSSocket,
  progress: Progress,
): {
  send(entry: SourceEntry, offset: number): Promise<void>;
  flush(): Promise<void>;
} {
  const buffer = Buffer.allocUnsafeSlow(BUFFER_BYTES);
  let used = 0;
  let fileBytes = 0;

  async function flush(): Promise<void> {
    await new Promise<void>((resolve, reject) =>
      socket.write(buffer.subarray(0, used), (error) =>
        error ? reject(stop('connection-lost', error)) : resolve(),
      ),
    );
    if (socket.destroyed) throw stop('connection-lost');
    progress.add(fileBytes);
    used = fileBytes = 0;
  }

  async function sendOpened(file: number, entry: SourceEntry, offset: number): Promise<void> {
    const hash = createHash('sha256');
    let waitedAt = performance.now();
    for (let position = 0; position < entry.size;) {
      if (BUFFER_BYTES - used < MIN_ROOM) await flush();
      // What the receiver has already is read too: the hash is of the whole file as it is now.
      const isHeld = position < offset;
      const start = used + wire.FRAME_HEAD_BYTES;
      const wanted = Math.min((isHeld ? offset : entry.size) - position, BUFFER_BYTES - start);
      const length = fs.readSync(file, buffer, start, wanted, position);
      if (length === 0) throw stop('source-changed');
      hash.update(buffer.subarray(start, start + length));
      position += length;
      if (!isHeld) {
        used = wire.writeFrameHead(buffer, used, wire.FrameType.data, length) + length;
        fileBytes += length;
      } else if (performance.now() - waitedAt > WAIT_FRAME_MS) {
        used = wire.writeFrameHead(buffer, used, wire.FrameType.wait, 0);
        await flush();
        waitedAt = performance.now();
      }
    }
    // Without its hash the receiver keeps nothing, so a file that was written to meanwhile never arrives torn.
    if (!isUnchanged(entry, fs.fstatSync(file))) throw stop('source-changed');
    if (BUFFER_BYTES - used < MIN_ROOM) await flush();
    used = wire.writeFrameHead(buffer, used, wire.FrameType.end, wire.HASH_BYTES);
    used += hash.digest().copy(buffer, used);
  }

  return {
    flush,
    async send(entry, offset) {
      let file: number | undefined;
      try {
        // Not blocking, in case a pipe has taken the file's place.
        file = fs.openSync(entry.source, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
        // A file that fits in the buffer is checked once, before any of it leaves.
        const fits = offset === 0 && entry.size < BUFFER_BYTES - used - 2 * MIN_ROOM;
        if (!fits && !isUnchanged(entry, fs.fstatSync(file))) throw stop('source-changed');
        await sendOpened(file, entry, offset);
      } catch (error) {
        if (error instanceof AppError) throw error;
        throw stop(errorCode(error) === 'ENOENT' ? 'source-changed' : 'source-unreadable', error);
      } finally {
        if (file !== undefined) fs.closeSync(file);
      }
    },
  };
}

/** Serves one download to one device, on a port of its own. */
export async function serve(
  job: ServeJob,
  entries: SourceEntry[],
  report: (report: Report) => void,
): Promise<void> {
  const server = createServer({ ...mutualTls(job.identity), handshakeTimeout: job.stallMs });
  const listener = await listenOnFirstFree(job.ports, {
    addresses: [job.host],
    limits: CONNECTION_LIMITS,
    onConnection: (socket) => server.emit('connection', socket),
  });
  report({ type: 'listening', port: listener.port });
  const [socket, wants] = await awaitReceiver(
    server,
    job,
    entries.map(({ size }) => size),
  );
  await listener.moveTo([]);

  const bytesResumed = wants.reduce(
    (sum, { index, offset }) => sum + (offset ?? entries[index]?.size ?? 0),
    0,
  );
  report({ type: 'accepted', indexes: wants.map(({ index }) => index), bytesResumed });
  const progress = createProgress(report);
  progress.add(bytesResumed);
  const sender = createFileSender(socket, progress);
  const stalled = new Promise<never>((_resolve, reject) =>
    socket.setTimeout(job.stallMs, () => reject(stop('stalled'))),
  );

  async function sendAll(): Promise<void> {
    for (const { index, offset } of wants) {
      const entry = entries[index];
      if (entry && !entry.isFolder && offset !== null) await sender.send(entry, offset);
    }
    await sender.flush();
    progress.flush();
  }
  await Promise.race([sendAll(), stalled]);
  socket.setTimeout(0).end();
}
