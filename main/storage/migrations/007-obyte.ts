export const obyte = `
-- One account's copy of its history. It can always be fetched and proven again.
CREATE TABLE obyte_books (
  id TEXT PRIMARY KEY,
  network_id TEXT NOT NULL,
  address TEXT NOT NULL,
  UNIQUE (network_id, address)
);
CREATE TABLE obyte_addresses (
  book_id TEXT NOT NULL REFERENCES obyte_books ON DELETE CASCADE,
  address TEXT NOT NULL,
  pubkey TEXT,
  chain INTEGER NOT NULL,
  position INTEGER NOT NULL,
  scanned INTEGER NOT NULL DEFAULT 0,
  used INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (book_id, address)
);
-- A unit gets a new revision whenever its state changes.
CREATE TABLE obyte_units (
  revision INTEGER PRIMARY KEY AUTOINCREMENT,
  book_id TEXT NOT NULL REFERENCES obyte_books ON DELETE CASCADE,
  unit TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('pending', 'final', 'void', 'dropped')),
  main_chain_index INTEGER,
  is_own INTEGER NOT NULL,
  content TEXT NOT NULL,
  UNIQUE (book_id, unit)
);
CREATE INDEX obyte_units_by_state ON obyte_units (book_id, state, main_chain_index);
CREATE TABLE obyte_authors (
  revision INTEGER NOT NULL REFERENCES obyte_units ON DELETE CASCADE,
  address TEXT NOT NULL,
  PRIMARY KEY (revision, address)
);
CREATE TABLE obyte_coins (
  revision INTEGER NOT NULL REFERENCES obyte_units ON DELETE CASCADE,
  message_index INTEGER NOT NULL,
  output_index INTEGER NOT NULL,
  address TEXT NOT NULL,
  asset TEXT NOT NULL,
  amount TEXT NOT NULL,
  PRIMARY KEY (revision, message_index, output_index)
);
CREATE TABLE obyte_spends (
  revision INTEGER NOT NULL REFERENCES obyte_units ON DELETE CASCADE,
  unit TEXT NOT NULL,
  message_index INTEGER NOT NULL,
  output_index INTEGER NOT NULL
);
CREATE INDEX obyte_spends_by_coin ON obyte_spends (unit, message_index, output_index);
CREATE INDEX obyte_spends_by_revision ON obyte_spends (revision);

-- Private attestations that we made or that are about us. The fields are sealed.
CREATE TABLE obyte_profiles (
  network_id TEXT NOT NULL,
  payload_hash TEXT NOT NULL,
  unit TEXT,
  address TEXT NOT NULL,
  fields BLOB NOT NULL,
  PRIMARY KEY (network_id, payload_hash)
);

CREATE TABLE obyte_devices (network_id TEXT PRIMARY KEY, sealed_keys BLOB NOT NULL, pubkey TEXT NOT NULL);
-- The key is the network and the device address, as is its conversation's.
CREATE TABLE obyte_contacts (
  key TEXT PRIMARY KEY,
  network_id TEXT NOT NULL,
  pubkey TEXT NOT NULL,
  hub TEXT NOT NULL,
  name TEXT NOT NULL,
  paired INTEGER NOT NULL
);
CREATE TABLE obyte_invitations (secret_hash TEXT PRIMARY KEY, only_for TEXT, expires_at INTEGER NOT NULL);
CREATE TABLE obyte_mail_seen (id TEXT PRIMARY KEY) WITHOUT ROWID;
-- Each letter is already encrypted for its reader.
CREATE TABLE obyte_outbox (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  contact_key TEXT NOT NULL,
  message_key TEXT,
  letter TEXT NOT NULL,
  last_try TEXT
)`;
