export const nxt = `
  -- What a node has listed for an account, so that what it later stops listing can be taken back.
  CREATE TABLE nxt_seen (
    account_id TEXT NOT NULL,
    transaction_id TEXT NOT NULL,
    block_time INTEGER NOT NULL,
    pass INTEGER NOT NULL,
    forged INTEGER NOT NULL,
    PRIMARY KEY (account_id, transaction_id)
  ) WITHOUT ROWID;
  CREATE INDEX nxt_seen_by_time ON nxt_seen (account_id, block_time);
  CREATE INDEX nxt_seen_forged ON nxt_seen (account_id) WHERE forged;

  -- Messages as the ledger shows them to anyone, kept from first sight until the wallet is unlocked to read them.
  CREATE TABLE nxt_arrivals (
    id INTEGER PRIMARY KEY,
    network_id TEXT NOT NULL,
    address TEXT NOT NULL,
    transaction_id TEXT NOT NULL,
    verdict TEXT NOT NULL,
    json TEXT NOT NULL,
    delivery TEXT NOT NULL,
    quiet INTEGER NOT NULL,
    UNIQUE (network_id, address, transaction_id)
  );

  CREATE TABLE nxt_public_keys (account TEXT PRIMARY KEY, public_key BLOB NOT NULL)
`;
