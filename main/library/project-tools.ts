import type { Context } from '../context';
import { createImporter, type Importer } from './import/importer';
import type { PendingImports } from './import/pending-imports';
import type { ProjectStore } from './store/project-store';
import { createProjectCache, type ProjectCache } from './store/project-cache';

export { loadArchive } from './archive/read-archive';
export { exportAs, publicArchive } from './exporter';
export { findConflict, resolveConflict } from './resolve-conflict';
export { readChapter } from './text/readable';

/** This file gathers what only opening, importing or exporting a project needs, to be loaded on first use. */
export function createProjectTools(
  { db, events }: Pick<Context, 'db' | 'events'>,
  store: ProjectStore,
  pending: PendingImports,
): { cache: ProjectCache; importer: Importer } {
  const cache = createProjectCache(store);
  return { cache, importer: createImporter({ db, events, store, cache, pending }) };
}
