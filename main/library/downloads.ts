import { createHash, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { publishWithoutOverwrite } from '../support/file-names';
import { ensureFolder, removeFile } from '../support/files';
import { writeFileAtomic } from '../support/write-atomic';
import type { ReceivedFile } from './library';

export async function saveDownload(folder: string, name: string, bytes: Buffer): Promise<ReceivedFile> {
  ensureFolder(folder);
  const part = join(folder, `.satchel-${randomUUID()}.part`);
  try {
    await writeFileAtomic(part, bytes);
    const path = publishWithoutOverwrite(part, folder, name);
    return { path, size: bytes.length, sha256: createHash('sha256').update(bytes).digest('hex') };
  } finally {
    await removeFile(part);
  }
}
