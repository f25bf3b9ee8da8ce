export const origins = `
  -- One row for each device that sent the content, in the order of arrival. The id is empty where none is known.
  ALTER TABLE library_arrivals RENAME TO library_arrivals_before;
  CREATE TABLE library_arrivals (
    id INTEGER PRIMARY KEY,
    project_id TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    device_id TEXT NOT NULL DEFAULT '',
    sender TEXT,
    at INTEGER NOT NULL
  );
  CREATE UNIQUE INDEX library_arrivals_once ON library_arrivals (project_id, sha256, device_id, sender IS NULL);
  INSERT INTO library_arrivals (project_id, sha256, sender, at)
    SELECT project_id, sha256, sender, at FROM library_arrivals_before ORDER BY rowid;
  DROP TABLE library_arrivals_before;

  ALTER TABLE library_files ADD COLUMN device_id TEXT NOT NULL DEFAULT '';

  -- A block says nothing of whether anyone owns the address.
  UPDATE messages SET delivery = 'sent'
    WHERE delivery = 'delivered' AND conversation_id IN (SELECT id FROM conversations WHERE source = 'nxt')
`;
