import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { fs } from '../../support/files';
import { LIMITS } from '../limits';
import { findProjects } from './find-projects';
import { readProject, type IncomingProject } from './read-project';
import { warnAbout } from './warnings';

export async function loadArchive(file: string): Promise<Buffer> {
  const found = await fs.promises.stat(file);
  if (!found.isFile()) throw new AppError('not-a-file', msg('library.error.notAFile'));
  if (found.size > LIMITS.archiveBytes)
    throw new AppError('too-large', msg('library.error.archiveTooLarge', { maxBytes: LIMITS.archiveBytes }));
  return fs.promises.readFile(file);
}

/** Every project in a `.tstudio` or a zipped folder, or an error: never some of them. */
export async function readArchive(archive: Buffer, signal?: AbortSignal): Promise<IncomingProject[]> {
  const { folders, missing, unopened } = await findProjects(
    archive,
    { bytes: LIMITS.unpackedBytes, entries: LIMITS.entries },
    signal,
  );
  const lacking = warnAbout('listedButMissing', missing);
  if (folders.length === 0)
    throw new AppError('not-a-translation', lacking[0] ?? msg('library.error.noTranslation'));

  const budget = { bytes: LIMITS.historyBytes, objects: LIMITS.historyObjects };
  const projects: IncomingProject[] = [];
  for (const folder of folders) {
    const project = await readProject(folder, budget, signal);
    const { id } = project.summary;
    if (projects.some(({ summary }) => summary.id === id))
      throw new AppError('name-clash', msg('library.error.projectTwice', { projectId: id }));
    projects.push(project);
  }
  projects[0]?.warnings.push(...lacking, ...warnAbout('unopened', unopened));
  return projects;
}
