import { isUtf8 } from 'node:buffer';
import { promisify } from 'node:util';
import { inflateRaw, inflateRawSync } from 'node:zlib';
import crc32 from 'crc-32';
import { fromBufferPromise, getFileNameLowLevel, type Entry, type ZipFile } from 'yauzl';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { LIMITS } from '../limits';
import { pace } from '../../support/pace';
import { quoted } from '../project/paths';

/** By path. An entry is unpacked, and its checksum checked, only when it is asked for. */
export type ZipEntries = Map<string, { size: number; read: () => Promise<Buffer> }>;

/** What a zip and the zips inside it may still hold. */
export interface ZipBudget {
  bytes: number;
  entries: number;
}

const STORED = 0;
const DEFLATED = 8;
const DIRECTORY_RECORD = 0x02014b50;
const LOCAL_NAME_OFFSET = 30;
const UTF8_NAME = 0x800;
const INLINE_BYTES = 1_000_000;

function looksLikeZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b;
}

function cutShort(cause: unknown): AppError {
  return new AppError('archive-damaged', msg('library.error.cutShort'), {
    cause,
  });
}

function pathOf(entry: Entry): string {
  // macOS and Android write UTF-8 names without saying so.
  const flags = isUtf8(entry.fileNameRaw) ? UTF8_NAME : entry.generalPurposeBitFlag;
  const name = getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false);
  const parts = name.split('/').filter((part) => part !== '' && part !== '.');
  if (parts.includes('..') || /^[a-z]:/i.test(name) || name.includes('\0'))
    throw new AppError('unsafe-archive', msg('library.error.pathEscapes', { quotedPath: quoted(name) }));
  if (((entry.externalFileAttributes >>> 16) & 0o170000) === 0o120000)
    throw new AppError('unsafe-archive', msg('library.error.holdsLink', { quotedPath: quoted(name) }));
  if (name.length > LIMITS.pathCharacters || parts.length > LIMITS.pathDepth)
    throw new AppError('too-large', msg('library.error.pathTooLong', { quotedPath: quoted(name) }));
  return name.endsWith('/') ? '' : parts.join('/');
}

/** No checksum covers a name, and a damaged one would drop or misplace a chunk. But a zip stores each name twice. */
function hasItsName(archive: Buffer, { relativeOffsetOfLocalHeader, fileNameRaw }: Entry): boolean {
  const start = relativeOffsetOfLocalHeader + LOCAL_NAME_OFFSET;
  const local = archive.toString('latin1', start, start + fileNameRaw.length);
  return local.replaceAll('\\', '/') === fileNameRaw.toString('latin1').replaceAll('\\', '/');
}

async function unpack(zip: ZipFile, archive: Buffer, entry: Entry, path: string): Promise<Buffer> {
  if (entry.isEncrypted()) throw new AppError('archive-encrypted', msg('library.error.encrypted'));
  if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED)
    throw new AppError('archive-unsupported', msg('library.error.unusualCompression'));
  try {
    const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
    let bytes = archive.subarray(fileDataStart, fileDataStart + entry.compressedSize);
    const size = entry.uncompressedSize;
    if (entry.compressionMethod === DEFLATED) {
      // A stream for each of thousands of small files would cost several times their unpacking.
      const options = { maxOutputLength: size + 1, chunkSize: Math.max(size + 1, 64) };
      bytes =
        size < INLINE_BYTES ? inflateRawSync(bytes, options) : await promisify(inflateRaw)(bytes, options);
    }
    if (bytes.length !== size || crc32.buf(bytes) >>> 0 !== entry.crc32) throw new Error('Wrong checksum');
    return bytes;
  } catch (cause) {
    throw new AppError('archive-damaged', msg('library.error.damagedAt', { quotedPath: quoted(path) }), {
      cause,
    });
  }
}

/** Lists a zip by its central directory. Nothing of it is ever written to disk. */
export async function readZip(archive: Buffer, budget: ZipBudget, signal?: AbortSignal): Promise<ZipEntries> {
  if (archive.length === 0) throw new AppError('archive-empty', msg('library.error.emptyFile'));
  if (!looksLikeZip(archive)) throw new AppError('not-a-translation', msg('library.error.notAZip'));

  const entries: ZipEntries = new Map();
  const checksums = new Map<string, number>();
  try {
    const zip = await fromBufferPromise(archive, { decodeStrings: false });
    budget.entries -= zip.entryCount;
    if (budget.entries < 0)
      throw new AppError('too-large', msg('library.error.tooManyEntries', { max: LIMITS.entries }));
    for await (const entry of zip.eachEntry()) {
      signal?.throwIfAborted();
      // Entries may overlap, so a small file can also claim a great deal to read.
      budget.bytes -= Math.max(entry.uncompressedSize, entry.compressedSize);
      if (budget.bytes < 0)
        throw new AppError(
          'too-large',
          msg('library.error.unpacksTooLarge', { maxBytes: LIMITS.unpackedBytes }),
        );
      const path = pathOf(entry);
      if (!path) continue;
      if ((checksums.get(path) ?? entry.crc32) !== entry.crc32)
        throw new AppError('name-clash', msg('library.error.entryTwice', { quotedPath: quoted(path) }));
      checksums.set(path, entry.crc32);
      if (!hasItsName(archive, entry)) throw new Error('An entry has two names');
      const read = async (): Promise<Buffer> => {
        await pace();
        signal?.throwIfAborted();
        return unpack(zip, archive, entry, path);
      };
      entries.set(path, { size: entry.uncompressedSize, read });
    }
    if (archive.readUInt32LE(Number(zip.readEntryCursor)) === DIRECTORY_RECORD)
      throw new Error('There are more entries than the zip counts');
  } catch (error) {
    throw error instanceof AppError ? error : cutShort(error);
  }
  return entries;
}
