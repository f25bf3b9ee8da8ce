import { createHash } from 'node:crypto';
import type { ConflictView } from '../../shared/contract/library';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Database } from '../storage/database';
import { commitFiles, filesAt } from './git/commits';
import type { ProjectStore } from './store/project-store';
import { hasConflict } from './project/conflicts';
import { decodeText } from './project/decode-text';
import { inReadingOrder, MANIFEST } from './project/paths';
import { toFiles, type Project } from './project/project';
import { summarise } from './project/summary';
import type { ProjectCache } from './store/project-cache';
import { readableVersions } from './text/readable';

const fingerprint = (text = ''): string => createHash('sha256').update(text).digest('hex');

export function findConflict(project: Project, at: number | string): ConflictView | null {
  const conflicted = [...project.chunks].filter(([, text]) => hasConflict(text)).map(([path]) => path);
  const paths = inReadingOrder(conflicted);
  const wanted = typeof at === 'number' ? at : inReadingOrder(new Set([...conflicted, at])).indexOf(at);
  const position = Math.min(wanted, paths.length - 1);
  const path = paths[position];
  if (path === undefined) return null;
  const seen = fingerprint(project.chunks.get(path));
  return { path, versions: readableVersions(project, path), seen, position, total: paths.length };
}

/** Returns the change's id. An empty text takes the chunk away, as an untranslated one has no file. */
export async function resolveConflict(
  { db, store, cache }: { db: Database; store: ProjectStore; cache: ProjectCache },
  { id, path, seen, text: typed }: { id: string; path: string; seen: string; text: string },
): Promise<number> {
  const { project, state, objects: known } = await cache.open(id);
  const before = project.chunks.get(path) ?? '';
  if (!hasConflict(before) || fingerprint(before) !== seen)
    throw new AppError('conflict-changed', msg('library.error.conflictChanged'));
  const { text } = decodeText(Buffer.from(typed));
  if (hasConflict(text)) throw new AppError('still-conflicted', msg('library.error.markerLeft'));

  const objects = new Map(known);
  const chunks = new Map(project.chunks);
  if (text.trim()) chunks.set(path, text);
  else chunks.delete(path);
  const files = toFiles({ ...project, chunks }, (await filesAt(objects, state.head)).get(MANIFEST));
  const time = Math.floor(Date.now() / 1000);
  const head = await commitFiles(objects, files, {
    parents: [state.head],
    time,
    message: 'Resolve a conflict',
  });
  const summary = await summarise({ ...project, chunks });
  const bundle = await cache.bundleNew(id, objects);
  return db.transaction(() => {
    store.addBundle(id, bundle);
    return store.record({ kind: 'resolved', state: { ...state, head, summary } });
  });
}
