import { basename } from 'node:path';
import type { Work } from '../../shared/contract/content';
import type { ProjectSummary, WorkCopy, WorkStatus } from '../../shared/contract/library';
import type { Subject } from '../../shared/contract/stamps';
import type { Database } from '../storage/database';
import { closestOrigin, hadBefore, type Origin } from './origins';
import type { FileList } from './file-list';
import { hashFile } from '../support/hash-file';
import type { ProjectStore } from './store/project-store';

const MAX_FILES_TO_PICK = 200;

interface Uses {
  db: Database;
  store: ProjectStore;
  files: FileList;
}

const titleOf = ({ name, languageName }: ProjectSummary): string => `${name} (${languageName})`.slice(0, 255);

export function listWorks({ store, files }: Pick<Uses, 'store' | 'files'>): Work[] {
  const projects = store
    .list('present')
    .filter(({ state }) => state.summary.textFiles > 0)
    .sort((a, b) => b.changedAt - a.changedAt)
    .map(({ state: { summary } }): Work => ({
      kind: 'project',
      key: summary.id,
      title: titleOf(summary),
      sha256: summary.sha256,
    }));
  const latest = files.page({ search: '', offset: 0, limit: MAX_FILES_TO_PICK }).files;
  return [
    ...projects,
    ...latest.map(({ name, sha256 }): Work => ({ kind: 'file', key: name, title: name, sha256 })),
  ];
}

/** What the library calls the content that arrived, and whether it still has just that. */
async function copyOf(
  { store }: Pick<Uses, 'store'>,
  { key, sha256 }: Work,
  { sender, at, path }: Origin,
): Promise<WorkCopy> {
  if (path) {
    const held = (await hashFile(path).catch(() => undefined))?.sha256 === sha256;
    return { sender, at, path, title: basename(path), held };
  }
  const project = store.find(key)?.state.summary;
  return { sender, at, title: project ? titleOf(project) : key, held: project?.sha256 === sha256 };
}

/** Only what one of `deviceIds` sent counts as received; without them, what anybody sent. */
export async function checkWork(
  uses: Pick<Uses, 'db' | 'store'>,
  work: Work,
  deviceIds?: string[],
): Promise<WorkStatus> {
  const { db } = uses;
  const origin = closestOrigin(db, work, deviceIds ?? 'anybody');
  if (origin?.sha256 === work.sha256)
    return {
      state: 'received',
      ...(await copyOf(uses, work, origin)),
      hadBefore: hadBefore(db, work, origin),
    };
  const other = closestOrigin(db, work, 'anywhere');
  const otherCopy = other?.sha256 === work.sha256 ? await copyOf(uses, work, other) : undefined;
  return origin
    ? { state: 'other-version', sender: origin.sender, at: origin.at, otherCopy }
    : { state: 'not-received', otherCopy };
}

export function onceHeld(db: Database, { kind, id }: Subject, sha256: string): boolean {
  const sql =
    kind === 'file'
      ? `SELECT 1 FROM library_files WHERE path = :id AND sha256 = :sha256
         UNION SELECT 1 FROM stamp_receipts WHERE own AND subject_id = :id AND sha256 = :sha256`
      : `SELECT 1 FROM library_arrivals WHERE project_id = :id AND sha256 = :sha256
         UNION SELECT 1 FROM library_changes WHERE project_id = :id AND state ->> '$.summary.sha256' = :sha256`;
  return db.get(sql, { ':id': id, ':sha256': sha256 }) !== undefined;
}
