import { basename } from 'node:path';
import type { FileView } from '../../shared/contract/library';
import { isolate } from '../../shared/format';
import { importWarnings } from '../../shared/text/library';
import type { Context } from '../context';
import { hashFile } from './hash-file';
import type { ReceivedFile } from './library';
import { forgetReceipts, parseReceiptsText, receiptsFor, saveReceipts } from './stamps/receipts';

export { hashFile };

/** Plain files that were received or added. They stay where they lie; this is only a list. */
export interface FileList {
  record(files: ReceivedFile[], sender: string | null): void;
  add(path: string): Promise<FileView>;
  find(path: string): FileView | undefined;
  page(query: { search: string; offset: number; limit: number }): {
    total: number;
    files: (FileView & { stamped: boolean })[];
  };
  forget(path: string): void;
}

export function createFileList({ db, events, alerts }: Pick<Context, 'db' | 'events' | 'alerts'>): FileList {
  const find = (path: string): FileView | undefined =>
    db.get('SELECT * FROM library_files WHERE path = ?', [path]);

  function insert({ path, size, sha256 }: ReceivedFile, sender: string | null): FileView {
    const file = { path, name: basename(path), size, sha256, sender, at: Date.now() };
    db.run(
      'INSERT OR REPLACE INTO library_files (path, name, size, sha256, sender, at) VALUES (?, ?, ?, ?, ?, ?)',
      [path, file.name, size, sha256, sender, file.at],
    );
    events.emit('library.changed');
    return file;
  }

  return {
    find,
    record(files, sender) {
      const unreadable: string[] = [];
      db.transaction(() => {
        for (const file of files) {
          const subject = { kind: 'file', id: file.path } as const;
          insert(file, sender);
          // Any that are there belong to an earlier file of this name.
          forgetReceipts(db, subject);
          const receipts = file.receipts === undefined ? [] : parseReceiptsText(file.receipts);
          if (receipts) saveReceipts(db, subject, receipts);
          else unreadable.push(file.path);
        }
      });
      events.emit('stamps.changed');
      if (unreadable[0]) alerts.notice(isolate(basename(unreadable[0])), importWarnings.receiptUnreadable);
    },
    async add(path) {
      const content = await hashFile(path);
      const listed = find(path);
      return listed?.sha256 === content.sha256 ? listed : insert({ path, ...content }, null);
    },
    page({ search, offset, limit }) {
      const matching = `FROM library_files WHERE instr(lower(name || ' ' || ifnull(sender, '')), lower(?))`;
      const wanted = search.trim();
      return {
        total: db.get<{ total: number }>(`SELECT count(*) AS total ${matching}`, [wanted])?.total ?? 0,
        files: db
          .all<FileView>(`SELECT * ${matching} ORDER BY id DESC LIMIT ? OFFSET ?`, [wanted, limit, offset])
          .map((file) => ({ ...file, stamped: receiptsFor(db, { kind: 'file', id: file.path }).length > 0 })),
      };
    },
    forget(path) {
      // Its receipts stay: they were paid for, and show again if the file is added again.
      db.run('DELETE FROM library_files WHERE path = ?', [path]);
      events.emit('library.changed');
    },
  };
}
