import type { IncomingMessage } from 'node:http';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { ensureFolder, fs, removeTree } from '../../main/support/files';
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
  ensureFolder(modified === undefined ? target : dirname(target));
  if (modified !== undefined) {
    await pipeline(request, fs.createWriteStream(target, { flags: 'wx' }));
    await fs.promises.utimes(target, new Date(), new Date(modified));
  }
  return join(uploadsDir(profileDir), batch, ...path.slice(0, 1));
}

export async function removeOldUploads(profileDir: string): Promise<void> {
  for (const batch of await fs.promises.readdir(uploadsDir(profileDir)).catch(() => [])) {
    const path = join(uploadsDir(profileDir), batch);
    if (Date.now() - (await fs.promises.stat(path)).mtimeMs > KEEP_MS) await removeTree(path);
  }
}
