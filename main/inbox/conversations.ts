import { AppError } from '../../shared/errors';
import { inboxErrors } from '../../shared/text/errors/inbox';
import type { Database } from '../storage/database';
import type { Conversation } from './source';

export interface StoredConversation extends Conversation {
  id: number;
  source: string;
  lastAt: number;
  unread: number;
}

const SELECT = 'SELECT id, source, key, title, subtitle, last_at AS lastAt, unread FROM conversations';

export interface Conversations {
  /** Creates or renames it. `at` is its place in the list if it is new. */
  open(source: string, conversation: Conversation, at: number): StoredConversation;
  find(source: string, key: string): StoredConversation | undefined;
  get(id: number): StoredConversation;
  newest(limit: number): StoredConversation[];
  noteMessage(id: number, message: { at: number; unread: boolean }): void;
  /** False if nothing was unread. */
  markRead(id: number): boolean;
  unreadCount(): number;
}

export function openConversations(db: Database): Conversations {
  const find: Conversations['find'] = (source, key) =>
    db.get(`${SELECT} WHERE source = ? AND key = ?`, [source, key]);

  function get(id: number): StoredConversation {
    const found = db.get<StoredConversation>(`${SELECT} WHERE id = ?`, [id]);
    if (found) return found;
    throw new AppError('unknown-conversation', inboxErrors.noSuchConversation);
  }

  return {
    find,
    get,
    open(source, { key, title, subtitle }, at) {
      const earlier = find(source, key);
      if (!earlier) {
        const insert =
          'INSERT INTO conversations (source, key, title, subtitle, last_at) VALUES (?, ?, ?, ?, ?)';
        return get(db.run(insert, [source, key, title, subtitle, at]).rowId);
      }
      if (earlier.title !== title || earlier.subtitle !== subtitle)
        db.run('UPDATE conversations SET title = ?, subtitle = ? WHERE id = ?', [
          title,
          subtitle,
          earlier.id,
        ]);
      return { ...earlier, title, subtitle };
    },
    newest: (limit) => db.all(`${SELECT} ORDER BY last_at DESC, id DESC LIMIT ?`, [limit]),
    noteMessage(id, { at, unread }) {
      const update = 'UPDATE conversations SET last_at = max(last_at, ?), unread = unread + ? WHERE id = ?';
      db.run(update, [at, Number(unread), id]);
    },
    markRead: (id) =>
      db.run('UPDATE conversations SET unread = 0 WHERE id = ? AND unread > 0', [id]).changes > 0,
    unreadCount: () =>
      db.get<{ count: number }>('SELECT total(unread) AS count FROM conversations')?.count ?? 0,
  };
}
