import type { Receipt } from '../../../shared/contract/content';
import { filesAt, historyOf, readCommit } from '../git/commits';
import { encodeLoose, loosePath, type Objects } from '../git/objects';
import { pace } from '../../support/pace';
import { GENERATOR, projectIdOf, type Manifest } from '../project/manifest';
import { MANIFEST, type Files } from '../project/paths';
import { writeZip } from './write-zip';

const ARCHIVE_VERSION = 2;
const GIT_CONFIG = '[core]\n\trepositoryformatversion = 0\n\tfilemode = false\n\tbare = false\n';

export function inFolder(folder: string, files: Files): Files {
  return new Map([...files].map(([path, bytes]) => [`${folder}/${path}`, bytes]));
}

/** A `.tstudio` as translationStudio and BTT Writer import and merge it. */
export async function writeArchive(source: {
  manifest: Manifest;
  objects: Objects;
  head: string;
  receipts: Receipt[];
}): Promise<Buffer> {
  const { manifest, objects, head, receipts } = source;
  const id = projectIdOf(manifest);
  const files = await filesAt(objects, head);
  files.set('.git/HEAD', Buffer.from('ref: refs/heads/master\n'));
  files.set('.git/config', Buffer.from(GIT_CONFIG));
  files.set('.git/refs/heads/master', Buffer.from(`${head}\n`));
  for (const [oid, object] of await historyOf(objects, head)) {
    await pace();
    files.set(`.git/${loosePath(oid)}`, encodeLoose(object));
  }
  const listing = {
    path: id,
    id,
    commit_hash: head,
    direction: manifest.target_language.direction,
    target_language_name: manifest.target_language.name,
    ...(receipts.length > 0 && { satchel_stamps: receipts }),
  };
  const archiveManifest = {
    generator: GENERATOR,
    package_version: ARCHIVE_VERSION,
    timestamp: readCommit(objects, head).time,
    target_translations: [listing],
  };
  return writeZip(
    new Map([[MANIFEST, Buffer.from(JSON.stringify(archiveManifest, null, 2))], ...inFolder(id, files)]),
  );
}
