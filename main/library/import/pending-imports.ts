import { randomUUID } from 'node:crypto';
import { AppError } from '../../../shared/errors';
import { msg } from '../../../shared/messages/message';
import { projectTitle } from '../../../shared/project-names';
import type { Context } from '../../context';
import { readStoredJson } from '../../storage/stored-json';
import type { IncomingProject } from '../archive/read-project';
import { LIMITS } from '../limits';
import { WaitingVersion } from '../store/records';

const ALERT = 'library-merge';

interface PendingImport {
  id: string;
  sender: string | null;
  incoming: WaitingVersion;
}

/** Versions that wait for merge, replace or keep. They are stored, since their senders were told so. */
export interface PendingImports {
  /** Returns the pending import's id; the same version sent again waits only once. */
  add(incoming: IncomingProject, sender: string | null, bundle: Uint8Array): string;
  get(id: string): PendingImport & { bundle: Uint8Array };
  remove(id: string): void;
  /** Makes the alerts match what is stored. */
  announce(): void;
}

export function createPendingImports({
  db,
  alerts,
  log,
}: Pick<Context, 'db' | 'alerts' | 'log'>): PendingImports {
  let announced: string[] = [];

  const list = (): PendingImport[] =>
    db
      .all<{ id: string; sender: string | null; incoming: string }>(
        'SELECT id, sender, incoming FROM library_pending',
      )
      .flatMap((row) => {
        const incoming = readStoredJson(WaitingVersion, row.incoming);
        if (!incoming) log.warn(`The waiting import ${row.id} cannot be read`);
        return incoming ? { ...row, incoming } : [];
      });

  return {
    add({ objects: _objects, ...incoming }, sender, bundle) {
      const waiting = list();
      const same = waiting.find((other) => other.incoming.head === incoming.head);
      if (!same && waiting.length >= LIMITS.waitingImports)
        throw new AppError('too-many-waiting', msg('library.error.tooManyImports'));
      const id = same?.id ?? randomUUID();
      db.run('INSERT OR REPLACE INTO library_pending (id, sender, incoming, bundle) VALUES (?, ?, ?, ?)', [
        id,
        sender,
        JSON.stringify(incoming),
        bundle,
      ]);
      return id;
    },
    get(id) {
      const pending = list().find((other) => other.id === id);
      const row = db.get<{ bundle: Uint8Array }>('SELECT bundle FROM library_pending WHERE id = ?', [id]);
      if (!pending || !row) throw new AppError('unknown-import', msg('library.error.importAnswered'));
      return { ...pending, ...row };
    },
    remove(id) {
      db.run('DELETE FROM library_pending WHERE id = ?', [id]);
    },
    announce() {
      const waiting = list();
      const ids = waiting.map(({ id }) => id);
      for (const id of announced) if (!ids.includes(id)) alerts.clear(ALERT, id);
      announced = ids;
      for (const { id, sender, incoming } of waiting) {
        alerts.raise({
          kind: ALERT,
          subject: id,
          title: msg('library.alerts.merge.title', { title: projectTitle(incoming.summary) }),
          detail:
            sender === null
              ? msg('library.alerts.merge.fromFile')
              : msg('library.alerts.merge.fromSender', { sender }),
        });
      }
    },
  };
}
