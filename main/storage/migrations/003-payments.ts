export const payments = `
CREATE TABLE wallet_accounts (
  id TEXT PRIMARY KEY,
  network_id TEXT NOT NULL,
  address TEXT NOT NULL,
  label TEXT NOT NULL,
  key TEXT,
  seed_index INTEGER,
  siblings_sought INTEGER NOT NULL DEFAULT 0,
  added_at INTEGER NOT NULL,
  history_cursor TEXT,
  balances TEXT,
  checked_at INTEGER
);

CREATE TABLE wallet_tokens (
  network_id TEXT NOT NULL,
  id TEXT NOT NULL,
  symbol TEXT NOT NULL,
  name TEXT NOT NULL,
  decimals INTEGER NOT NULL,
  listed INTEGER NOT NULL,
  PRIMARY KEY (network_id, id)
);

CREATE TABLE wallet_contacts (
  network_id TEXT NOT NULL,
  address TEXT NOT NULL,
  likeness TEXT NOT NULL,
  name TEXT NOT NULL,
  added_at INTEGER NOT NULL,
  PRIMARY KEY (network_id, address)
);
CREATE INDEX wallet_contacts_by_likeness ON wallet_contacts (network_id, likeness);

CREATE TABLE payments (
  id TEXT PRIMARY KEY,
  key TEXT UNIQUE,
  network_id TEXT NOT NULL,
  account_id TEXT NOT NULL REFERENCES wallet_accounts (id),
  state TEXT NOT NULL,
  transaction_id TEXT NOT NULL,
  problem TEXT,
  refused INTEGER NOT NULL DEFAULT 0,
  cancelling INTEGER NOT NULL DEFAULT 0,
  confirmed_at INTEGER NOT NULL
);
CREATE INDEX payments_pending ON payments (account_id) WHERE state IN ('signed', 'sent');

CREATE TABLE payment_attempts (
  draft_id TEXT PRIMARY KEY,
  payment_id TEXT NOT NULL REFERENCES payments (id),
  position INTEGER NOT NULL,
  transaction_id TEXT NOT NULL UNIQUE,
  payload TEXT NOT NULL,
  cancels INTEGER NOT NULL,
  UNIQUE (payment_id, position)
);

CREATE TABLE payment_claims (
  network_id TEXT NOT NULL,
  transaction_id TEXT NOT NULL,
  key TEXT NOT NULL,
  PRIMARY KEY (network_id, transaction_id)
);

CREATE TABLE wallet_history (
  id INTEGER PRIMARY KEY,
  account_id TEXT NOT NULL REFERENCES wallet_accounts (id) ON DELETE CASCADE,
  network_id TEXT NOT NULL,
  payment_id TEXT REFERENCES payments (id),
  transaction_id TEXT NOT NULL,
  part TEXT NOT NULL,
  direction TEXT NOT NULL,
  action TEXT NOT NULL,
  counterparty TEXT,
  likeness TEXT,
  asset_id TEXT NOT NULL,
  amount TEXT NOT NULL,
  fee TEXT,
  time INTEGER NOT NULL,
  state TEXT NOT NULL,
  summary TEXT,
  caveat TEXT,
  asked_by TEXT,
  label TEXT NOT NULL DEFAULT '',
  words TEXT NOT NULL DEFAULT '',
  UNIQUE (account_id, transaction_id, part)
);
CREATE INDEX wallet_history_by_time ON wallet_history (account_id, time, id);
CREATE INDEX wallet_history_by_payment ON wallet_history (payment_id) WHERE payment_id IS NOT NULL;
CREATE INDEX wallet_history_payees ON wallet_history (network_id, likeness, counterparty, time, account_id)
  WHERE direction = 'out' AND state NOT IN ('failed', 'replaced', 'expired')
`;
