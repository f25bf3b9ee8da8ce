export const links = `
  CREATE TABLE links (
    id TEXT PRIMARY KEY,
    own_key TEXT NOT NULL UNIQUE,
    record TEXT NOT NULL
  );

  -- Outlives its link, so that linking again revives no old envelope.
  CREATE TABLE link_seen (
    sender TEXT NOT NULL,
    nonce TEXT NOT NULL,
    type TEXT NOT NULL,
    identifier TEXT NOT NULL,
    PRIMARY KEY (sender, type, identifier),
    UNIQUE (sender, nonce)
  ) WITHOUT ROWID;

  CREATE TABLE link_held (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    link_id TEXT NOT NULL REFERENCES links (id) ON DELETE CASCADE,
    device_id TEXT,
    wire BLOB NOT NULL
  );
  CREATE INDEX link_held_by_link ON link_held (link_id);

  CREATE TABLE link_outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    link_id TEXT NOT NULL REFERENCES links (id) ON DELETE CASCADE,
    type TEXT NOT NULL,
    identifier TEXT NOT NULL,
    expires_at INTEGER NOT NULL,
    carried INTEGER NOT NULL DEFAULT 0,
    wire BLOB NOT NULL
  );
  CREATE INDEX link_outbox_by_link ON link_outbox (link_id, carried);

  CREATE TABLE link_requests (
    id TEXT PRIMARY KEY,
    link_id TEXT NOT NULL REFERENCES links (id),
    direction TEXT NOT NULL,
    kind TEXT NOT NULL,
    identifier TEXT NOT NULL COLLATE NOCASE,
    open INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    record TEXT NOT NULL,
    UNIQUE (link_id, direction, identifier, kind)
  );
  CREATE INDEX link_requests_open ON link_requests (direction, link_id) WHERE open;
  CREATE INDEX link_requests_by_link ON link_requests (link_id, created_at);
  CREATE INDEX link_requests_by_time ON link_requests (created_at)
`;
