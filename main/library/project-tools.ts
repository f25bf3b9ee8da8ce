import type { Context } from '../context';
import { createImporter, type Importer } from './import/importer';
import type { PendingImports } from './import/pending-imports';
import type { ProjectStore } from './store/project-store';
import { createShelf, type Shelf } from './store/project-cache';

export { loadArchive } from './archive/read-archive';
export { exportAs, publicArchive } from './exporter';
export { findConflict, resolveConflict } from './resolve-conflict';
export { readChapter } from './text/readable';

/** This file gathers what only opening, importing or exporting a project needs, to be loaded on first use. */
export function startEngine(
  { db, events }: Pick<Context, 'db' | 'events'>,
  store: ProjectStore,
  pending: PendingImports,
): { shelf: Shelf; importer: Importer } {
  const shelf = createShelf(store);
  return { shelf, importer: createImporter({ db, events, store, shelf, pending }) };
}
