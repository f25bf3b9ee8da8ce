import { basename } from 'node:path';
import type { FileView } from '../../shared/contract/library';
import { isolate } from '../../shared/format';
import { msg } from '../../shared/messages/message';
import type { Context } from '../context';
import { hashFile } from '../support/hash-file';
import type { ReceivedFile, Sender } from './library';
import { forgetReceipts, parseReceiptsText, receiptsFor, saveReceipts, stampedPaths } from './receipts';

/** Plain files that were received or added. They stay where they lie; this is only a list. */
export interface FileList {
  record(files: ReceivedFile[], sender: Sender): void;
  add(path: string): Promise<Pick<FileView, 'name' | 'sha256'>>;
  /** Null for a file of one's own, or one that is not listed. */
  senderOf(path: string): Sender | null;
  page(query: { search: string; offset: number; limit: number }): {
    total: number;
    files: (FileView & { stamped: boolean })[];
  };
  forget(path: string): void;
}

export function createFileList({ db, events, alerts }: Pick<Context, 'db' | 'events' | 'alerts'>): FileList {
  const find = (path: string): (FileView & { deviceId: string }) | undefined =>
    db.get('SELECT *, device_id AS deviceId FROM library_files WHERE path = ?', [path]);

  // One statement, since a folder of thousands of small files waits for it.
  function insert(files: ReceivedFile[], sender: Sender | null): void {
    db.run(
      `INSERT OR REPLACE INTO library_files (path, name, size, sha256, sender, device_id, at)
       SELECT value ->> 0, value ->> 1, value ->> 2, value ->> 3, ?, ?, ? FROM json_each(?)`,
      [
        sender?.name ?? null,
        sender?.deviceId ?? '',
        Date.now(),
        JSON.stringify(files.map(({ path, size, sha256 }) => [path, basename(path), size, sha256])),
      ],
    );
    events.emit('library.changed');
  }

  return {
    senderOf(path) {
      const file = find(path);
      return file && file.sender !== null ? { name: file.sender, deviceId: file.deviceId } : null;
    },
    record(files, sender) {
      const unreadable: string[] = [];
      db.transaction(() => {
        insert(files, sender);
        const stamped = stampedPaths(db);
        for (const { path, receipts: text } of files) {
          const subject = { kind: 'file', id: path } as const;
          // Receipts that are stored already belong to an earlier file of this name.
          if (stamped.has(path)) forgetReceipts(db, subject);
          const receipts = text === undefined ? [] : parseReceiptsText(text);
          if (receipts) saveReceipts(db, subject, receipts);
          else unreadable.push(path);
        }
      });
      events.emit('stamps.changed');
      if (unreadable[0])
        alerts.notice(isolate(basename(unreadable[0])), msg('library.warnings.receiptUnreadable'));
    },
    async add(path) {
      const content = await hashFile(path);
      if (find(path)?.sha256 !== content.sha256) insert([{ path, ...content }], null);
      return { name: basename(path), sha256: content.sha256 };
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
      // The file's receipts stay: they were paid for, and show again if the file is added again.
      db.run('DELETE FROM library_files WHERE path = ?', [path]);
      events.emit('library.changed');
    },
  };
}
