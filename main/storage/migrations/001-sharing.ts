export const sharing = `
CREATE TABLE devices (
  id TEXT PRIMARY KEY,
  kind TEXT NOT NULL,
  form TEXT NOT NULL,
  name TEXT NOT NULL,
  alias TEXT,
  verified INTEGER NOT NULL,
  auto_accept INTEGER NOT NULL,
  blocked INTEGER NOT NULL,
  -- Where it was last reached, and whether the user gave that address.
  host TEXT,
  port INTEGER,
  added INTEGER NOT NULL,
  known_since INTEGER NOT NULL
) STRICT;

CREATE TABLE transfers (
  id TEXT PRIMARY KEY,
  device_id TEXT NOT NULL,
  state TEXT NOT NULL,
  started_at INTEGER NOT NULL,
  -- Equal for two sends of the same paths to the same device.
  send_key TEXT,
  record TEXT NOT NULL
) STRICT;
CREATE INDEX transfers_by_time ON transfers (started_at);
CREATE INDEX transfers_by_state ON transfers (state, device_id);
CREATE INDEX transfers_by_send_key ON transfers (send_key)`;
