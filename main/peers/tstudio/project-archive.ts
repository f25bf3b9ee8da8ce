import { Readable } from 'node:stream';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { fs } from '../../support/files';
import type { Content, SourceEntry } from '../sharing-protocol';
import type { ProjectLabel } from './messages';

const CHUNK_BYTES = 64 * 1024;

/** The one project that an offer to a phone is. */
interface ProjectArchive {
  project: ProjectLabel;
  size: number;
  /** What the transfer list counts up to. */
  listedSize: number;
  open: () => Readable;
}

function* inChunks(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
    yield bytes.subarray(start, start + CHUNK_BYTES);
}

/** Written anew as an export would be, since a phone imports fewer kinds of file than users hold, and never says so. */
async function repack(
  { source, size: listedSize }: SourceEntry,
  signal: AbortSignal,
): Promise<ProjectArchive> {
  const [{ loadArchive, readArchive }, { writeArchive }, { projectAt }] = await Promise.all([
    import('../../library/archive/read-archive'),
    import('../../library/archive/write-archive'),
    import('../../library/store/project-cache'),
  ]);
  const [only, another] = await readArchive(await loadArchive(source), signal);
  if (!only || another) throw new AppError('not-supported', msg('otherApps.tstudio.error.severalProjects'));
  const { id, name, languageName: language } = only.summary;
  const bytes = await writeArchive({
    ...only,
    manifest: (await projectAt(only.objects, only.head)).manifest,
  });
  return {
    project: { id, name, language },
    size: bytes.length,
    listedSize,
    open: () => Readable.from(inChunks(bytes)),
  };
}

export async function archiveOf(content: Content<SourceEntry>, signal: AbortSignal): Promise<ProjectArchive> {
  const [file, another] = content.entries;
  if (file && content.kind === 'project')
    return {
      project: content.project,
      size: file.size,
      listedSize: file.size,
      open: () => fs.createReadStream(file.source),
    };
  if (file && !another && !file.isFolder && /\.(tstudio|zip)$/i.test(file.path)) return repack(file, signal);
  throw new AppError('not-supported', msg('otherApps.tstudio.error.projectsOnly'));
}
