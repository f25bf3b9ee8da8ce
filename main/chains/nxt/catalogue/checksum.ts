import { hash, toHex } from '../codec/bytes';
import type { TaggedData } from '../codec/transaction';

const CHECKSUM = /sha256:([0-9a-f]{64})/g;

/** The signed hash has nothing between its fields, so only this line says exactly where the file begins. */
export function withChecksum(description: string, data: Uint8Array): string {
  return `${description}\nsha256:${toHex(hash(data))}`.trimStart();
}

export function withoutChecksum(description: string): string {
  return description.replace(/\s*sha256:[0-9a-f]{64}$/, '');
}

/** For a file whose signed hash is right. Its labels are read as one, since a node can move bytes among them. */
export function checkBoundaries(file: TaggedData): 'exact' | 'signed' | 'forged' {
  const labels = [file.name, file.description, file.tags, file.type, file.channel, file.filename].join('');
  // The byte that stands for `isText` is inside a label, so the fields were shifted past it.
  if (labels.includes('\u0000') || labels.includes('\u0001')) return 'forged';
  const stated = [...labels.matchAll(CHECKSUM)].map((match) => match[1]);
  if (stated.length === 0) return 'signed';
  return stated.includes(toHex(hash(file.data))) ? 'exact' : 'forged';
}
