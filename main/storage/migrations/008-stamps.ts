export const stamps = `
  CREATE TABLE stamp_receipts (
    id INTEGER PRIMARY KEY,
    subject_kind TEXT NOT NULL,
    subject_id TEXT NOT NULL,
    network TEXT NOT NULL,
    transaction_id TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    own INTEGER NOT NULL,
    UNIQUE (subject_kind, subject_id, network, transaction_id, sha256)
  );

  -- Stamps that were drafted here, until their payment has an outcome.
  CREATE TABLE stamp_orders (
    payment_key TEXT PRIMARY KEY,
    subject_kind TEXT NOT NULL,
    subject_id TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    transaction_id TEXT
  );

  -- What our own node said of a transaction once it was final, so that a proof still shows offline.
  CREATE TABLE stamp_facts (
    network TEXT NOT NULL,
    transaction_id TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    address TEXT NOT NULL,
    time INTEGER NOT NULL,
    PRIMARY KEY (network, transaction_id)
  )
`;
