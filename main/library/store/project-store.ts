import type { ChangeView, ProjectView } from '../../../shared/contract/library';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import type { Context } from '../../context';
import { readStoredJson } from '../../storage/stored-json';
import { forgetReceipts } from '../receipts';
import { ProjectState } from './records';

export interface StoredProject {
  changeId: number;
  changedAt: number;
  present: boolean;
  shared: boolean;
  state: ProjectState;
}

interface Change {
  kind: ChangeView['kind'];
  state: ProjectState;
  sender?: string | null;
  present?: boolean;
}

export interface ProjectStore {
  list(which: 'present' | 'removed'): StoredProject[];
  /** Nothing for a removed project. */
  find(id: string): StoredProject | undefined;
  get(id: string): StoredProject;
  history(id: string): ChangeView[];
  /** Returns the change's id. */
  record(change: Change): number;
  /** For history that came with no other change: it gives later merges a closer ancestor. */
  moveHead(project: StoredProject, head: string): void;
  addBundle(id: string, bundle: Uint8Array): void;
  bundleIds(id: string): number[];
  bundle(bundleId: number): Uint8Array;
  undo(changeId: number): number;
  erase(id: string): void;
  setShared(id: string, shared: boolean): void;
}

interface Row {
  id: number;
  at: number;
  present: number;
  shared: number;
  state: string;
}

const RESOLUTIONS_SHOWN = 20;
const CURRENT = `SELECT c.id, c.at, c.present, c.state, p.shared
  FROM library_projects AS p JOIN library_changes AS c ON c.id = p.change_id`;

function readRow({ id, at, present, shared, state: json }: Row): StoredProject | undefined {
  const state = readStoredJson(ProjectState, json);
  return state && { changeId: id, changedAt: at, present: present === 1, shared: shared === 1, state };
}

/** An unreadable project must not pass for an absent one, or an import would take its place unasked. */
function fromRow(row: Row): StoredProject {
  const project = readRow(row);
  if (project) return project;
  throw new AppError('record-unreadable', msg('library.error.recordUnreadable'));
}

export function toProjectView({ state, changedAt, shared }: StoredProject): ProjectView {
  return { ...state.summary, sender: state.sender, importedAt: state.importedAt, changedAt, shared };
}

export function createProjectStore({
  db,
  events,
  log,
}: Pick<Context, 'db' | 'events' | 'log'>): ProjectStore {
  function find(id: string): StoredProject | undefined {
    const row = db.get<Row>(`${CURRENT} WHERE p.id = ? AND c.present`, [id]);
    return row && fromRow(row);
  }

  function get(id: string): StoredProject {
    const project = find(id);
    if (!project)
      throw new AppError(
        'unknown-project',
        msg('library.error.noSuchProject', { projectId: id.slice(0, 80) }),
      );
    return project;
  }

  function record({ kind, state, sender = null, present = true }: Change): number {
    events.emit('library.changed');
    return db.transaction(() => {
      const { rowId } = db.run(
        'INSERT INTO library_changes (project_id, kind, sender, at, present, state) VALUES (?, ?, ?, ?, ?, ?)',
        [state.summary.id, kind, sender, Date.now(), present, JSON.stringify(state)],
      );
      // A project that comes back is private until it is shared again.
      db.run(
        `INSERT INTO library_projects (id, change_id) VALUES (?, ?)
         ON CONFLICT (id) DO UPDATE SET change_id = excluded.change_id, shared = shared AND ?`,
        [state.summary.id, rowId, present],
      );
      return rowId;
    });
  }

  return {
    find,
    get,
    record,
    list: (which) =>
      db.all<Row>(`${CURRENT} WHERE c.present = ? ORDER BY p.id`, [which === 'present']).flatMap((row) => {
        const project = readRow(row);
        if (!project) log.warn(`The library’s change ${row.id} cannot be read`);
        return project ?? [];
      }),
    history: (id) =>
      // Hundreds of resolved conflicts must not push the imports out of sight.
      db.all(
        `SELECT id, kind, sender, at FROM (
           SELECT *, row_number() OVER (ORDER BY id DESC) AS recency FROM library_changes WHERE project_id = ?)
         WHERE kind != 'resolved' OR recency <= ? ORDER BY id DESC`,
        [id, RESOLUTIONS_SHOWN],
      ),
    moveHead({ changeId, state }, head) {
      db.run('UPDATE library_changes SET state = ? WHERE id = ?', [
        JSON.stringify({ ...state, head }),
        changeId,
      ]);
    },
    addBundle(id, bundle) {
      db.run('INSERT INTO library_bundles (project_id, bundle) VALUES (?, ?)', [id, bundle]);
    },
    bundleIds: (id) =>
      db
        .all<{ id: number }>('SELECT id FROM library_bundles WHERE project_id = ? ORDER BY id', [id])
        .map((row) => row.id),
    bundle(bundleId) {
      const row = db.get<{ bundle: Uint8Array }>('SELECT bundle FROM library_bundles WHERE id = ?', [
        bundleId,
      ]);
      if (!row) throw new AppError('unknown-project', msg('library.error.justDeleted'));
      return row.bundle;
    },
    undo(changeId) {
      const [change, before] = db
        .all<Row>(
          `SELECT *, 0 AS shared FROM library_changes
           WHERE project_id = (SELECT project_id FROM library_changes WHERE id = :id) AND id <= :id
           ORDER BY id DESC LIMIT 2`,
          { ':id': changeId },
        )
        .map(fromRow);
      if (!change) throw new AppError('unknown-change', msg('library.error.nothingToUndo'));
      if (before?.present) return record({ kind: 'undone', state: before.state });
      // The change keeps the project's latest state, so that putting the project back loses nothing.
      return record({ kind: 'removed', state: get(change.state.summary.id).state, present: false });
    },
    erase(id) {
      if (find(id)) throw new AppError('not-removed', msg('library.error.notRemoved'));
      db.transaction(() => {
        db.run('DELETE FROM library_projects WHERE id = ?', [id]);
        for (const table of ['library_changes', 'library_bundles', 'library_arrivals'])
          db.run(`DELETE FROM ${table} WHERE project_id = ?`, [id]);
        forgetReceipts(db, { kind: 'project', id });
      });
      events.emit('library.changed');
    },
    setShared(id, shared) {
      get(id);
      db.run('UPDATE library_projects SET shared = ? WHERE id = ?', [shared, id]);
      events.emit('library.changed');
    },
  };
}
