import { createHash, randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { publishWithoutOverwrite } from '../support/file-names';
import type { ReceivedFile } from './library';

export async function saveDownload(folder: string, name: string, bytes: Buffer): Promise<ReceivedFile> {
  await mkdir(folder, { recursive: true });
  const part = join(folder, `.satchel-${randomUUID()}.part`);
  try {
    await writeFileAtomic(part, bytes);
    const path = publishWithoutOverwrite(part, folder, name);
    return { path, size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
  } finally {
    await rm(part, { force: true });
  }
}
