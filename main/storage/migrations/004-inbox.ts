export const inbox = `
  CREATE TABLE conversations (
    id INTEGER PRIMARY KEY,
    source TEXT NOT NULL,
    key TEXT NOT NULL,
    title TEXT NOT NULL,
    subtitle TEXT NOT NULL,
    last_at INTEGER NOT NULL,
    unread INTEGER NOT NULL DEFAULT 0,
    UNIQUE (source, key)
  );
  CREATE INDEX conversations_by_time ON conversations (last_at);

  CREATE TABLE messages (
    id INTEGER PRIMARY KEY,
    conversation_id INTEGER NOT NULL REFERENCES conversations (id) ON DELETE CASCADE,
    key TEXT NOT NULL,
    direction TEXT NOT NULL,
    at INTEGER NOT NULL,
    delivery TEXT,
    sealed BLOB NOT NULL,
    terms TEXT NOT NULL,
    UNIQUE (conversation_id, key)
  );
  CREATE INDEX messages_by_time ON messages (conversation_id, at);

  CREATE TABLE message_files (
    message_id INTEGER PRIMARY KEY REFERENCES messages (id) ON DELETE CASCADE,
    sealed BLOB NOT NULL
  );

  CREATE VIRTUAL TABLE message_search USING fts5 (
    terms, content = 'messages', content_rowid = 'id', tokenize = 'ascii', detail = 'none', columnsize = 0
  );
  CREATE TRIGGER message_added AFTER INSERT ON messages BEGIN
    INSERT INTO message_search (rowid, terms) VALUES (new.id, new.terms);
  END;
  CREATE TRIGGER message_removed AFTER DELETE ON messages BEGIN
    INSERT INTO message_search (message_search, rowid, terms) VALUES ('delete', old.id, old.terms);
  END;
  CREATE TRIGGER message_reworded AFTER UPDATE OF terms ON messages BEGIN
    INSERT INTO message_search (message_search, rowid, terms) VALUES ('delete', old.id, old.terms);
    INSERT INTO message_search (rowid, terms) VALUES (new.id, new.terms);
  END
`;
