import { posix } from 'node:path';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { pace } from '../../support/pace';
import { LIMITS } from '../limits';
import { decodeText, type DecodedText } from '../project/decode-text';
import { asJson, asList, parseJsonObject, type Json } from '../project/manifest';
import { isClutter, MANIFEST, quoted } from '../project/paths';
import { readZip, type ZipBudget, type ZipEntries } from './read-zip';

export interface ProjectFolder {
  /** Empty for a project at the zip's root; otherwise it ends in `/`. */
  prefix: string;
  /** By path inside the folder. */
  entries: ZipEntries;
  manifest: DecodedText | undefined;
  /** The project's entry in the archive's manifest, where there is one. */
  listing: Json;
}

interface Contents {
  folders: ProjectFolder[];
  /** Paths that an archive's manifest lists and the zip lacks. */
  missing: string[];
  /** Zips that lie beside the projects' folders. */
  unopened: string[];
}

const IGNORED = /(^|\/)(__MACOSX\/|\.|\$RECYCLE\.BIN\/)/i;
const CHUNK_IN_FOLDER = /^(.*\/)?(\d+|front)\/(\d+|title|reference)\.txt$/i;

const prefixOf = (path: string): string => path.slice(0, path.lastIndexOf('/') + 1);

async function readManifests(entries: ZipEntries): Promise<Map<string, DecodedText>> {
  const manifests = new Map<string, DecodedText>();
  for (const [path, entry] of entries) {
    if (posix.basename(path) !== MANIFEST || IGNORED.test(path)) continue;
    if (entry.size > LIMITS.manifestBytes)
      throw new AppError(
        'too-large',
        msg('library.error.fileTooLarge', { quotedPath: quoted(path), maxBytes: LIMITS.manifestBytes }),
      );
    // A manifest that cannot be unpacked is treated like one that cannot be parsed: it may not be needed.
    const bytes = await entry.read().catch(() => Buffer.alloc(0));
    manifests.set(prefixOf(path), decodeText(bytes));
  }
  return manifests;
}

/** Projects are recognised by what their folders hold, so wrappers and a damaged archive manifest do no harm. */
async function findFolders(entries: ZipEntries): Promise<Contents> {
  const manifests = await readManifests(entries);
  const listings = new Map<string, Json>();
  const prefixes = new Set<string>();
  const unreadable: string[] = [];
  for (const [prefix, { text }] of manifests) {
    const json = parseJsonObject(text);
    if (!json) unreadable.push(prefix);
    else if ('target_language' in json) prefixes.add(prefix);
    for (const listing of asList(json?.target_translations ?? json?.projects).map(asJson)) {
      if (typeof listing.path !== 'string') continue;
      listings.set(posix.join('/', prefix, listing.path.replaceAll('\\', '/'), '/').slice(1), listing);
    }
  }
  for (const path of entries.keys()) {
    await pace();
    const chunk = isClutter(path) ? null : CHUNK_IN_FOLDER.exec(path);
    if (chunk) prefixes.add(chunk[1] ?? '');
  }
  for (const prefix of listings.keys())
    if (prefix && (manifests.has(prefix) || entries.has(`${prefix}.git/HEAD`))) prefixes.add(prefix);
  if (prefixes.size + unreadable.length > LIMITS.projectsInArchive)
    throw new AppError('too-large', msg('library.error.tooManyProjects', { max: LIMITS.projectsInArchive }));
  if (prefixes.size === 0)
    for (const prefix of unreadable) if (prefix || entries.has(`${prefix}.git/HEAD`)) prefixes.add(prefix);

  const outermost = [...prefixes].filter((prefix) =>
    [...prefixes].every((other) => other === prefix || !prefix.startsWith(other)),
  );
  const folders = outermost.sort().map((prefix): ProjectFolder => {
    const inside: ZipEntries = new Map();
    for (const [path, entry] of entries)
      if (path.startsWith(prefix)) inside.set(path.slice(prefix.length), entry);
    return {
      prefix,
      entries: inside,
      manifest: manifests.get(prefix),
      listing: listings.get(prefix) ?? {},
    };
  });
  // A listing whose path is wrong is no loss while there are as many projects as it lists.
  const missing =
    listings.size > folders.length ? [...listings.keys()].filter((path) => !prefixes.has(path)) : [];
  const unopened = [...entries.keys()].filter(
    (path) =>
      /\.(tstudio|zip)$/i.test(path) &&
      !IGNORED.test(path) &&
      !outermost.some((prefix) => path.startsWith(prefix)),
  );
  return { folders, missing, unopened };
}

/** The project folders in a zip or, where it has none, in the zips that it holds. */
export async function findProjects(
  archive: Buffer,
  budget: ZipBudget,
  signal?: AbortSignal,
  wrappers = 0,
): Promise<Contents> {
  const entries = await readZip(archive, budget, signal);
  const found = await findFolders(entries);
  if (found.folders.length > 0) return found;
  const zips = new Set(found.unopened.splice(0));
  for (const [path, entry] of entries) {
    if (!zips.has(path)) continue;
    if (wrappers === LIMITS.wrappers)
      throw new AppError('too-large', msg('library.error.zippedTooOften', { maxTimes: LIMITS.wrappers + 1 }));
    const inner = await findProjects(await entry.read(), budget, signal, wrappers + 1);
    found.folders.push(...inner.folders);
    found.missing = found.missing.concat(inner.missing);
    found.unopened = found.unopened.concat(inner.unopened);
    if (found.folders.length > LIMITS.projectsInArchive)
      throw new AppError(
        'too-large',
        msg('library.error.tooManyProjects', { max: LIMITS.projectsInArchive }),
      );
  }
  return found;
}
