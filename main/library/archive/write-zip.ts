import { deflateRawSync } from 'node:zlib';
import crc32 from 'crc-32';
import { deflateOptions } from '../deflate-options';
import { pace } from '../../support/pace';
import type { Files } from '../project/paths';

// Written here because yazl's time grows with the square of the entries, and a history has tens of thousands.

type Field = [bytes: 2 | 4 | 8, value: number];

const MAX_PLAIN_ENTRIES = 0xffff;
/** 1 January 2020 for every entry, so that the same files always give the same bytes. */
const DOS_DATE = ((2020 - 1980) << 9) | (1 << 5) | 1;
const UTF8_NAME = 0x800;
const DEFLATED = 8;
const ZIP_VERSION = 20;
const ZIP64_VERSION = 45;
const MADE_ON_UNIX = 0x300 | ZIP_VERSION;
const FILE_MODE = 0o100644 * 0x10000;

function record(signature: number, fields: Field[]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((sum, [size]) => sum + size, 4));
  let at = bytes.writeUInt32LE(signature);
  for (const [size, value] of fields) {
    bytes.writeUIntLE(value, at, Math.min(size, 6));
    at += size;
  }
  return bytes;
}

// prettier-ignore
function endRecords(entries: number, size: number, offset: number): Buffer[] {
  const plainCount = Math.min(entries, MAX_PLAIN_ENTRIES);
  const end = record(0x06054b50, [[2, 0], [2, 0], [2, plainCount], [2, plainCount], [4, size], [4, offset], [2, 0]]);
  if (entries < MAX_PLAIN_ENTRIES) return [end];
  const zip64End = record(0x06064b50, [
    [8, 44], [2, ZIP64_VERSION], [2, ZIP64_VERSION], [4, 0], [4, 0], [8, entries], [8, entries], [8, size], [8, offset],
  ]);
  return [zip64End, record(0x07064b50, [[4, 0], [8, offset + size], [4, 1]]), end];
}

/** Every entry is deflated and has its sizes in its header, which all the apps read. */
export async function writeZip(files: Files): Promise<Buffer> {
  const contents: Buffer[] = [];
  const directory: Buffer[] = [];
  let offset = 0;
  for (const [path, bytes] of files) {
    await pace();
    const name = Buffer.from(path);
    const deflated = deflateRawSync(bytes, deflateOptions(bytes));
    // prettier-ignore
    const header: Field[] = [
      [2, ZIP_VERSION], [2, UTF8_NAME], [2, DEFLATED], [2, 0], [2, DOS_DATE],
      [4, crc32.buf(bytes) >>> 0], [4, deflated.length], [4, bytes.length], [2, name.length], [2, 0],
    ];
    const entry = Buffer.concat([record(0x04034b50, header), name, deflated]);
    // prettier-ignore
    const listing = record(0x02014b50, [[2, MADE_ON_UNIX], ...header, [2, 0], [2, 0], [2, 0], [4, FILE_MODE], [4, offset]]);
    contents.push(entry);
    directory.push(Buffer.concat([listing, name]));
    offset += entry.length;
  }
  const listed = Buffer.concat(directory);
  return Buffer.concat([...contents, listed, ...endRecords(files.size, listed.length, offset)]);
}
