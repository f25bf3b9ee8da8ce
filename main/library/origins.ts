import type { Work } from '../../shared/contract/content';
import type { ProjectSummary } from '../../shared/contract/library';
import type { Database } from '../storage/database';
import type { Sender } from './library';

/** How some content came to be here. It has no sender if the user brought it in, or made it. */
export interface Origin {
  /** Counts up, whatever the clock does. */
  id: number;
  sha256: string;
  sender: string | null;
  at: number;
  /** Of a plain file. */
  path?: string;
}

const INSERT = 'INSERT OR IGNORE INTO library_arrivals (project_id, sha256, device_id, sender, at)';
const ORIGINS = {
  project: 'library_arrivals WHERE project_id = :key',
  file: 'library_files WHERE (sha256 = :sha256 OR name = :key)',
};

/** Called before the import changes the project. */
export function recordOrigin(db: Database, { id, sha256 }: ProjectSummary, sender: Sender | null): void {
  // Content that a merge or a settled conflict made here has not arrived before, and was here first all the same.
  db.run(
    `${INSERT} SELECT ?1, ?2, '', NULL, at FROM library_changes
     WHERE project_id = ?1 AND state ->> '$.summary.sha256' = ?2
       AND NOT EXISTS (SELECT 1 FROM library_arrivals WHERE project_id = ?1 AND sha256 = ?2)
     ORDER BY id LIMIT 1`,
    [id, sha256],
  );
  db.run(`${INSERT} VALUES (?, ?, ?, ?, ?)`, [
    id,
    sha256,
    sender?.deviceId ?? '',
    sender?.name ?? null,
    Date.now(),
  ]);
}

/** The latest origin of exactly that content, or else of another version. `anywhere` includes the user's own. */
export function closestOrigin(
  db: Database,
  { kind, key, sha256 }: Work,
  from: string[] | 'anybody' | 'anywhere',
): Origin | undefined {
  return db.get<Origin>(
    `SELECT * FROM ${ORIGINS[kind]} AND (:own OR sender IS NOT NULL)
       AND (:devices IS NULL OR device_id IN (SELECT value FROM json_each(:devices)))
     ORDER BY sha256 = :sha256 DESC, sender IS NULL, id DESC LIMIT 1`,
    {
      ':key': key,
      ':sha256': sha256,
      ':own': from === 'anywhere',
      ':devices': typeof from === 'string' ? null : JSON.stringify(from),
    },
  );
}

/** Whether the content was here first as the user's own, so that `origin` may only have brought it back. */
export function hadBefore(db: Database, { kind, key, sha256 }: Work, origin: Origin): boolean {
  const first = db.get<Origin>(`SELECT * FROM ${ORIGINS[kind]} AND sha256 = :sha256 ORDER BY id LIMIT 1`, {
    ':key': key,
    ':sha256': sha256,
  });
  return first?.sender === null && first.id < origin.id;
}
