import { basename, join } from 'node:path';
import type { ProjectView } from '../../../../shared/contract/library';
import type { SendContent } from '../../../../shared/contract/transfers';
import type { LibraryService } from '../../../library/library';
import { safeFileName } from '../../../support/file-names';
import { ensureFolder, fs } from '../../../support/files';
import { hashFile } from '../../../support/hash-file';
import type { Content, OfferedProject, SourceEntry } from '../../sharing-protocol';
import { MAX_STAMPS } from '../entries';
import { entryFor, scan } from './scan';

const PACKAGE_VERSION = 7;

export type SendingLibrary = Pick<
  LibraryService,
  'describe' | 'exportProject' | 'receiptsOf' | 'stampedPaths'
>;

interface Prepared {
  content: Content<SourceEntry>;
  leftOut: number;
}

export function asOffered({ id, name, languageName, progress }: ProjectView): OfferedProject {
  return { id, name, language: languageName, progress, packageVersion: PACKAGE_VERSION };
}

async function prepareFiles(
  library: SendingLibrary,
  paths: string[],
  signal: AbortSignal,
): Promise<Prepared> {
  const { entries, leftOut } = await scan(paths, signal);
  const stampedPaths = library.stampedPaths();
  const stamped = entries.filter(({ source }) => stampedPaths.has(source)).slice(0, MAX_STAMPS);
  const stamps = Object.fromEntries(
    stamped.map(({ path, source }) => [path, library.receiptsOf(source) ?? '[]']),
  );
  return { content: { kind: 'files', entries, stamps }, leftOut };
}

async function prepareProject(library: SendingLibrary, id: string, scratch: string): Promise<Prepared> {
  const project = asOffered(library.describe(id));
  const file = join(scratch, safeFileName(`${id}.tstudio`));
  ensureFolder(scratch);
  await library.exportProject(id, file);
  // Each attempt exports anew, so only the hash can tell that it is the same archive.
  const { sha256 } = await hashFile(file);
  const entry = { ...entryFor(file, basename(file), fs.statSync(file)), sha256 };
  return { content: { kind: 'project', project, entries: [entry] }, leftOut: 0 };
}

/** Turns what the user asked to send into the entries of an offer, as they are now. */
export async function prepare(
  request: SendContent,
  { library, scratch, signal }: { library: SendingLibrary; scratch: string; signal: AbortSignal },
): Promise<Prepared> {
  if (request.kind === 'text') return { content: { ...request, entries: [] }, leftOut: 0 };
  return request.kind === 'files'
    ? prepareFiles(library, request.paths, signal)
    : prepareProject(library, request.projectId, scratch);
}
