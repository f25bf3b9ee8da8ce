import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import type { Database } from '../storage/database';
import { readStoredText, storeText } from '../storage/stored-text';
import type { Conversation } from './source';

export interface StoredConversation extends Conversation {
  id: number;
  source: string;
  lastAt: number;
  unread: number;
}

/** The date that is shown, and what it is ordered by. */
interface Place {
  at: number;
  position: number;
}

interface Row extends Omit<StoredConversation, 'title' | 'subtitle'> {
  title: string;
  ownTitle: string | null;
  subtitle: string;
}

const SELECT =
  'SELECT id, source, key, title, own_title AS ownTitle, subtitle, last_at AS lastAt, unread FROM conversations';

function fromRow({ title, ownTitle, subtitle, ...row }: Row): StoredConversation {
  return { ...row, title: readStoredText(ownTitle) ?? title, subtitle: readStoredText(subtitle) ?? '' };
}

/** The values of `title`, `own_title` and `subtitle`. */
function titleColumns({ title, subtitle }: Conversation): (string | null)[] {
  return typeof title === 'string'
    ? [title, null, storeText(subtitle)]
    : ['', storeText(title), storeText(subtitle)];
}

export interface Conversations {
  /** Creates or renames it. `place` counts only if it is new. */
  open(source: string, conversation: Conversation, place: Place): StoredConversation;
  find(source: string, key: string): StoredConversation | undefined;
  get(id: number): StoredConversation;
  newest(limit: number): StoredConversation[];
  /** After all that is stored. It follows the clock, so that old history can be placed by date, but only forwards. */
  nextPosition(): number;
  /** `position` moves it up the list, never down. */
  noteMessage(id: number, news: { position: number; unread: boolean }): void;
  /** False if nothing was unread. */
  markRead(id: number): boolean;
  unreadCount(): number;
}

export function openConversations(db: Database): Conversations {
  function find(source: string, key: string): StoredConversation | undefined {
    const row = db.get<Row>(`${SELECT} WHERE source = ? AND key = ?`, [source, key]);
    return row && fromRow(row);
  }

  function get(id: number): StoredConversation {
    const found = db.get<Row>(`${SELECT} WHERE id = ?`, [id]);
    if (found) return fromRow(found);
    throw new AppError('unknown-conversation', msg('inbox.error.noSuchConversation'));
  }

  return {
    find,
    get,
    open(source, conversation, { at, position }) {
      const { key, title, subtitle } = conversation;
      const titles = titleColumns(conversation);
      const earlier = find(source, key);
      if (!earlier) {
        const insert = `INSERT INTO conversations (source, key, title, own_title, subtitle, last_at, position)
          VALUES (?, ?, ?, ?, ?, ?, ?)`;
        return get(db.run(insert, [source, key, ...titles, at, position]).rowId);
      }
      if (titleColumns(earlier).some((value, index) => value !== titles[index]))
        db.run('UPDATE conversations SET title = ?, own_title = ?, subtitle = ? WHERE id = ?', [
          ...titles,
          earlier.id,
        ]);
      return { ...earlier, title, subtitle };
    },
    newest: (limit) => db.all<Row>(`${SELECT} ORDER BY position DESC, id DESC LIMIT ?`, [limit]).map(fromRow),
    nextPosition() {
      const top = db.get<{ top: number | null }>('SELECT max(position) AS top FROM conversations')?.top;
      return Math.max(Date.now(), (top ?? 0) + 1);
    },
    noteMessage(id, { position, unread }) {
      db.run(
        `UPDATE conversations SET position = max(position, :position), unread = unread + :unread, last_at = (
           SELECT at FROM messages WHERE conversation_id = :id ORDER BY position DESC, id DESC LIMIT 1
         ) WHERE id = :id`,
        { ':id': id, ':position': position, ':unread': Number(unread) },
      );
    },
    markRead: (id) =>
      db.run('UPDATE conversations SET unread = 0 WHERE id = ? AND unread > 0', [id]).changes > 0,
    unreadCount: () =>
      db.get<{ count: number }>('SELECT total(unread) AS count FROM conversations')?.count ?? 0,
  };
}
