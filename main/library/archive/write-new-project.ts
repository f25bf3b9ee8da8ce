import { fs } from '../../support/files';
import { commitFiles } from '../git/commits';
import type { Objects } from '../git/objects';
import { upgradeManifest, type Json } from '../project/manifest';
import { toFiles } from '../project/project';
import { writeArchive } from './write-archive';

/** A `.tstudio` of one commit. `manifest` needs `target_language` and `project`; chunks go by path. */
export async function writeNewProject(
  file: string,
  given: { manifest: Json; chunks: Record<string, string> },
): Promise<void> {
  const manifest = upgradeManifest(given.manifest);
  if (!manifest) throw new Error('The manifest names no language or no book');
  const objects: Objects = new Map();
  const files = toFiles({ manifest, chunks: new Map(Object.entries(given.chunks)), extras: new Map() });
  const head = await commitFiles(objects, files, { parents: [], time: 0, message: 'Start the project' });
  await fs.promises.writeFile(file, await writeArchive({ manifest, objects, head, receipts: [] }));
}
