import type { MessageView } from '../../shared/contract/inbox';
import { AppError } from '../../shared/errors';
import { msg } from '../../shared/messages/message';
import { translate } from '../../shared/messages/translate';
import type { Database } from '../storage/database';
import type { Vault } from '../vault/vault';
import { SealedContent } from './sealed-content';
import { createSearchTerms, holdsEveryWord, type SearchTerms } from './search-terms';
import type { MessageContent, NewMessage } from './source';

const MAX_STORED_CHARACTERS = 200_000;
const MAX_ACTIONS = 100;
/** How many candidates one search may unseal. */
const MAX_CANDIDATES = 1000;

const UNREADABLE: SealedContent = { text: '', problem: msg('inbox.unreadable') };

interface Row {
  id: number;
  conversationId: number;
  key: string;
  direction: MessageView['direction'];
  at: number;
  position: number;
  delivery: MessageView['delivery'] | null;
  sealed: Uint8Array;
}

export type StoredMessage = Omit<Row, 'sealed'> & SealedContent;

export interface Messages {
  idOf(conversationId: number, key: string): number | undefined;
  add(conversationId: number, message: NewMessage, position: number): void;
  update(id: number, changes: Partial<MessageContent>): void;
  get(id: number): StoredMessage;
  /** Newest first, from `end` backwards. */
  page(conversationId: number, limit: number, end?: { id: number; inclusive: boolean }): StoredMessage[];
  /** The ones stored last come first. */
  search(query: string, limit: number): StoredMessage[];
  fileBytes(id: number): Uint8Array;
}

const SELECT =
  'SELECT id, conversation_id AS conversationId, key, direction, at, position, delivery, sealed FROM messages';

/** A line of Satchel's own is indexed in the language of the day. */
function searchable({ text, file }: SealedContent): string {
  return file ? `${translate(text)} ${file.name}` : translate(text);
}

export function openMessages(
  db: Database,
  vault: Pick<Vault, 'seal' | 'unseal' | 'deriveKey' | 'onChange'>,
): Messages {
  let searchTerms: SearchTerms | undefined;
  vault.onChange(() => (searchTerms = undefined));
  const terms = (): SearchTerms => (searchTerms ??= createSearchTerms(vault.deriveKey('inbox-search')));

  function readContent(sealed: Uint8Array): SealedContent {
    try {
      return SealedContent.parse(JSON.parse(vault.unseal(sealed).toString()));
    } catch (error) {
      // A damaged message must not hide the others, but a locked wallet hides them all.
      if (error instanceof AppError && error.code !== 'unreadable') throw error;
      return UNREADABLE;
    }
  }

  const unsealed = ({ sealed, ...row }: Row): StoredMessage => ({ ...row, ...readContent(sealed) });

  function columnsFor({
    text,
    notes,
    problem,
    transaction,
    requestId,
    actions,
    file,
  }: SealedContent): [Uint8Array, string] {
    const bounded = {
      text: typeof text === 'string' ? text.slice(0, MAX_STORED_CHARACTERS) : text,
      actions: actions?.slice(0, MAX_ACTIONS),
    };
    const content = { ...bounded, notes, problem, transaction, requestId, file };
    return [vault.seal(JSON.stringify(content)), terms().ofText(searchable(content))];
  }

  function keepFile(id: number, { file }: Partial<MessageContent>): void {
    if (file) db.run('INSERT OR REPLACE INTO message_files VALUES (?, ?)', [id, vault.seal(file.bytes)]);
  }

  const describeFile = ({ file }: Partial<MessageContent>): SealedContent['file'] =>
    file && { name: file.name, size: file.bytes.length };

  function get(id: number): StoredMessage {
    const row = db.get<Row>(`${SELECT} WHERE id = ?`, [id]);
    if (row) return unsealed(row);
    throw new AppError('unknown-message', msg('inbox.error.noSuchMessage'));
  }

  return {
    get,
    idOf: (conversationId, key) =>
      db.get<Row>('SELECT id FROM messages WHERE conversation_id = ? AND key = ?', [conversationId, key])?.id,
    add(conversationId, message, position) {
      const { key, direction, at, delivery = null } = message;
      const { rowId } = db.run(
        `INSERT INTO messages (conversation_id, key, direction, at, position, delivery, sealed, terms)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?)`,
        [
          conversationId,
          key,
          direction,
          at,
          position,
          delivery,
          ...columnsFor({ ...message, file: describeFile(message) }),
        ],
      );
      keepFile(rowId, message);
    },
    update(id, { delivery, ...changes }) {
      if (delivery) db.run('UPDATE messages SET delivery = ? WHERE id = ?', [delivery, id]);
      if (Object.keys(changes).length === 0) return;
      const earlier = get(id);
      // What this release cannot read is kept as it is.
      if (earlier.problem === UNREADABLE.problem) return;
      const content = { ...earlier, ...changes, file: describeFile(changes) ?? earlier.file };
      db.run('UPDATE messages SET sealed = ?, terms = ? WHERE id = ?', [...columnsFor(content), id]);
      keepFile(id, changes);
    },
    page(conversationId, limit, end) {
      const bound = end ? `AND (position, id) ${end.inclusive ? '<=' : '<'} (?, ?)` : '';
      const sql = `${SELECT} WHERE conversation_id = ? ${bound} ORDER BY position DESC, id DESC LIMIT ?`;
      return db
        .all<Row>(sql, [conversationId, ...(end ? [get(end.id).position, end.id] : []), limit])
        .map(unsealed);
    },
    search(query, limit) {
      const match = terms().ofQuery(query);
      if (!match) return [];
      const sql =
        'SELECT rowid AS id FROM message_search WHERE message_search MATCH ? ORDER BY rowid DESC LIMIT ?';
      const hits: StoredMessage[] = [];
      for (const { id } of db.all<{ id: number }>(sql, [match, MAX_CANDIDATES])) {
        const candidate = get(id);
        if (holdsEveryWord(searchable(candidate), query)) hits.push(candidate);
        if (hits.length === limit) break;
      }
      return hits;
    },
    fileBytes(id) {
      const row = db.get<Row>('SELECT sealed FROM message_files WHERE message_id = ?', [id]);
      if (row) return vault.unseal(row.sealed);
      throw new AppError('no-file', msg('inbox.error.noFile'));
    },
  };
}
