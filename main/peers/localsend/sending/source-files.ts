import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import mime from 'mime';
import { AppError, errorCode } from '../../../../shared/errors';
import { fs } from '../../../support/files';
import type { SourceEntry } from '../../sharing-protocol';
import { isUnchanged } from '../../transfers/revision';
import { stop } from '../../transfers/stops';
import type { WireFile } from '../wire';

const CHUNK_BYTES = 512 * 1024;

/** Something to upload: an entry of the offer, or a text that the receiver wants as a file. */
export interface Upload {
  id: string;
  size: number;
  fileType: string;
  read: () => AsyncIterable<Buffer> | Iterable<Buffer>;
}

export interface SourceFile extends Upload, WireFile {
  index: number;
}

/** Fails rather than give other bytes than were offered: not every receiver checks the hash. */
async function* readExactly(entry: SourceEntry): AsyncGenerator<Buffer> {
  const { source, size } = entry;
  let length = 0;
  try {
    const highWaterMark = Math.min(size + 1, CHUNK_BYTES);
    for await (const chunk of fs.createReadStream(source, { highWaterMark }) as AsyncIterable<Buffer>) {
      if (length + chunk.length > size || !isUnchanged(entry, fs.statSync(source)))
        throw stop('source-changed');
      length += chunk.length;
      yield chunk;
    }
  } catch (error) {
    if (error instanceof AppError) throw error;
    throw stop(errorCode(error) === 'ENOENT' ? 'source-changed' : 'source-unreadable', error);
  }
  if (length !== size) throw stop('source-changed');
}

/** The protocol wants each hash in the offer, so every file is read once beforehand. Folders do not travel. */
export async function describeFiles(entries: SourceEntry[], signal: AbortSignal): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const [index, entry] of entries.entries()) {
    if (entry.isFolder) continue;
    const read = (): AsyncGenerator<Buffer> => readExactly(entry);
    const hash = createHash('sha256');
    for await (const chunk of read()) {
      signal.throwIfAborted();
      hash.update(chunk);
    }
    const { path, size, modified } = entry;
    // Phones put photos and videos in their gallery by this.
    const fileType = mime.getType(path) ?? 'application/octet-stream';
    files.push({ id: `f${index}`, index, path, size, modified, fileType, sha256: hash.digest('hex'), read });
  }
  return files;
}

export function streamOf(upload: Upload, onBytes: (count: number) => void): Readable {
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const chunk of upload.read()) {
      yield chunk;
      onBytes(chunk.length);
    }
  }
  return Readable.from(counted(), { objectMode: false });
}
