import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rm, stat, utimes } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { parseOrFail } from '../../shared/parse';

/** Long enough for a transfer of these files to be resumed. */
const KEEP_MS = 7 * 24 * 3600 * 1000;

const Upload = z.object({
  batch: z.uuid(),
  path: z
    .string()
    .max(4096)
    .transform((path) => path.split(/[/\\]/))
    .refine((parts) => parts.every((part) => !['', '.', '..'].includes(part)), 'must stay inside its folder'),
  /** Absent for an empty folder. */
  modified: z.coerce.number().optional(),
});

const uploadsDir = (profileDir: string): string => join(profileDir, 'uploads');

/** A page cannot learn a file's path, so it hands over a copy. Returns the path of the copy's top entry. */
export async function saveUpload(
  profileDir: string,
  request: IncomingMessage,
  query: URLSearchParams,
): Promise<string> {
  const { batch, path, modified } = parseOrFail(Upload, Object.fromEntries(query), {
    code: 'bad-input',
    problem: 'That file cannot be taken',
  });
  const target = join(uploadsDir(profileDir), batch, ...path);
  await mkdir(modified === undefined ? target : dirname(target), { recursive: true });
  if (modified !== undefined) {
    await pipeline(request, createWriteStream(target, { flags: 'wx' }));
    await utimes(target, new Date(), new Date(modified));
  }
  return join(uploadsDir(profileDir), batch, ...path.slice(0, 1));
}

export async function removeOldUploads(profileDir: string): Promise<void> {
  for (const batch of await readdir(uploadsDir(profileDir)).catch(() => [])) {
    const path = join(uploadsDir(profileDir), batch);
    if (Date.now() - (await stat(path)).mtimeMs > KEEP_MS) await rm(path, { recursive: true });
  }
}
