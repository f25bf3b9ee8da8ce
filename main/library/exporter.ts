import type { ExportFormat } from '../../shared/contract/library';
import type { Receipt } from '../../shared/contract/content';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { inFolder, writeArchive } from './archive/write-archive';
import { writeZip } from './archive/write-zip';
import { GENERATOR, PROJECT_VERSION, type Manifest } from './project/manifest';
import { toFiles } from './project/project';
import type { OpenProject } from './store/project-cache';
import { bookAsMarkdown, bookAsUsfm } from './text/whole-book';

export async function exportAs(
  format: ExportFormat,
  { project, objects, state }: OpenProject,
  receipts: Receipt[],
): Promise<Buffer> {
  if (format === 'tstudio')
    return writeArchive({ manifest: project.manifest, objects, head: state.head, receipts });
  const { conflicts, name } = state.summary;
  if (conflicts > 0) {
    throw new AppError('has-conflicts', msg('library.error.hasConflicts', { count: conflicts }));
  }
  return Buffer.from(await (format === 'usfm' ? bookAsUsfm : bookAsMarkdown)(project, name));
}

/** Built from a list of what may be public, since any other field or file could hold someone's name. */
export function publicArchive({ project, state }: OpenProject): Promise<Buffer> {
  const {
    format,
    target_language: language,
    project: book,
    type,
    resource,
    finished_chunks,
  } = project.manifest;
  const manifest: Manifest = {
    package_version: PROJECT_VERSION,
    format,
    generator: GENERATOR,
    target_language: { id: language.id, name: language.name, direction: language.direction },
    project: { id: book.id, name: book.name },
    type: { id: type.id, name: type.name },
    resource: { id: resource.id, name: resource.name },
    source_translations: [],
    parent_draft: {},
    translators: [],
    finished_chunks,
  };
  const extras = new Map([...project.extras].filter(([path]) => path === 'LICENSE.md'));
  return writeZip(inFolder(state.summary.id, toFiles({ manifest, chunks: project.chunks, extras })));
}
