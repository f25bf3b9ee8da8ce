import { basename } from 'node:path';
import type { Work } from '../../shared/contract/content';
import type { ProjectSummary, WorkStatus } from '../../shared/contract/library';
import type { Subject } from '../../shared/contract/stamps';
import type { Database } from '../storage/database';
import type { FileList } from './file-list';
import { hashFile } from '../support/hash-file';
import type { ProjectStore } from './project-store';

const MAX_FILES_TO_PICK = 200;

interface Parts {
  db: Database;
  store: ProjectStore;
  files: FileList;
}

interface Arrival {
  sha256: string;
  sender: string | null;
  at: number;
}

const titleOf = ({ name, languageName }: ProjectSummary): string => `${name} (${languageName})`.slice(0, 255);

export function listWorks({ store, files }: Parts): Work[] {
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

export async function checkWork({ db, store }: Parts, { kind, key, sha256 }: Work): Promise<WorkStatus> {
  const wanted = { ':key': key, ':sha256': sha256 };
  const closestFirst = 'ORDER BY sha256 = :sha256 DESC, at DESC LIMIT 1';
  const arrival = db.get<Arrival & { path?: string }>(
    kind === 'project'
      ? `SELECT * FROM library_arrivals WHERE project_id = :key ${closestFirst}`
      : `SELECT * FROM library_files WHERE sha256 = :sha256 OR name = :key ${closestFirst}`,
    wanted,
  );
  if (!arrival) return { state: 'not-received' };
  const { sender, at, path } = arrival;
  if (arrival.sha256 !== sha256) return { state: 'other-version', sender, at };
  if (path) {
    const held = (await hashFile(path).catch(() => undefined))?.sha256 === sha256;
    return { state: 'received', sender, at, path, title: basename(path), held };
  }
  const project = store.find(key)?.state.summary;
  return {
    state: 'received',
    sender,
    at,
    title: project ? titleOf(project) : key,
    held: project?.sha256 === sha256,
  };
}

export function onceHeld({ db }: Parts, { kind, id }: Subject, sha256: string): boolean {
  const sightings =
    kind === 'file'
      ? `SELECT 1 FROM library_files WHERE path = :id AND sha256 = :sha256
         UNION SELECT 1 FROM stamp_receipts WHERE own AND subject_id = :id AND sha256 = :sha256`
      : `SELECT 1 FROM library_arrivals WHERE project_id = :id AND sha256 = :sha256
         UNION SELECT 1 FROM library_changes WHERE project_id = :id AND state ->> '$.summary.sha256' = :sha256`;
  return db.get(sightings, { ':id': id, ':sha256': sha256 }) !== undefined;
}
