import type { Context } from '../context';
import { createImporter, type Importer } from './importer';
import type { PendingImports } from './pending-imports';
import type { ProjectStore } from './project-store';
import { createShelf, type Shelf } from './shelf';

export { loadArchive } from './archive/read-archive';
export { exportAs, publicArchive } from './exporter';
export { findConflict, resolveConflict } from './resolver';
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
