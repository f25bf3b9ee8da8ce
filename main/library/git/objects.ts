import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflate, deflateSync, inflate, inflateSync } from 'node:zlib';
import { deflateOptions } from '../deflate-options';
import { pace } from '../../support/pace';

export interface GitObject {
  type: string;
  body: Buffer;
}

/** A repository's objects by id. It is never a folder, so there is nothing in it for git to run. */
export type Objects = Map<string, GitObject>;

const headerOf = ({ type, body }: GitObject): string => `${type} ${body.length}\0`;

export function addObject(objects: Objects, object: GitObject): string {
  const oid = createHash('sha1').update(headerOf(object)).update(object.body).digest('hex');
  if (!objects.has(oid)) objects.set(oid, object);
  return oid;
}

export function getObject(objects: Objects, oid: string, type: string): Buffer {
  const object = objects.get(oid);
  if (object?.type !== type) throw new Error(`The history lacks the ${type} ${oid}`);
  return object.body;
}

export function loosePath(oid: string): string {
  return `objects/${oid.slice(0, 2)}/${oid.slice(2)}`;
}

export function encodeLoose(object: GitObject): Buffer {
  const raw = Buffer.concat([Buffer.from(headerOf(object)), object.body]);
  // Old versions of git recognise a loose object by the header that zlib writes for its largest window.
  return deflateSync(raw, { ...deflateOptions(raw), windowBits: 15 });
}

/** Through zlib rather than isomorphic-git, which would inflate a loose object without any limit. */
export function decodeLoose(bytes: Buffer, maxBytes: number): GitObject {
  const raw = inflateSync(bytes, { maxOutputLength: maxBytes, chunkSize: 2048 });
  const header = /^(blob|tree|commit|tag) \d+\0/.exec(raw.toString('latin1', 0, 32));
  if (!header?.[1]) throw new Error('Not a git object');
  return { type: header[1], body: raw.subarray(header[0].length) };
}

/** Many objects as one database value: `<oid> <type> <length>\0<body>` for each, deflated together. */
export async function encodeBundle(objects: Iterable<[string, GitObject]>): Promise<Buffer> {
  const parts: Buffer[] = [];
  for (const [oid, object] of objects) {
    await pace();
    parts.push(Buffer.from(`${oid} ${headerOf(object)}`), object.body);
  }
  return promisify(deflate)(Buffer.concat(parts), { level: 1, chunkSize: 1 << 18 });
}

export async function decodeBundle(bundle: Uint8Array, into: Objects = new Map()): Promise<Objects> {
  const raw = await promisify(inflate)(bundle, { chunkSize: 1 << 18 });
  for (let at = 0; at < raw.length;) {
    await pace();
    const start = raw.indexOf(0, at) + 1;
    const [oid = '', type = '', length] = raw.toString('latin1', at, start - 1).split(' ');
    at = start + Number(length);
    into.set(oid, { type, body: raw.subarray(start, at) });
  }
  return into;
}
