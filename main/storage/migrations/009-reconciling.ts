export const reconciling = `
  ALTER TABLE wallet_history ADD COLUMN paid_by TEXT;

  UPDATE links SET record = json_set(
    json_remove(record, '$.deviceId'),
    '$.devices',
    json(iif(record ->> 'deviceId' IS NULL, '[]', json_array(json_object('id', record ->> 'deviceId'))))
  );

  ALTER TABLE link_held ADD COLUMN identifier TEXT COLLATE NOCASE;
  ALTER TABLE link_held ADD COLUMN received_at INTEGER;
  ALTER TABLE link_held ADD COLUMN report TEXT;
  ALTER TABLE link_held ADD COLUMN restored INTEGER NOT NULL DEFAULT 0;

  ALTER TABLE link_outbox ADD COLUMN handed_to TEXT NOT NULL DEFAULT '';

  ALTER TABLE link_requests ADD COLUMN envelope BLOB;
  CREATE INDEX link_requests_in_order ON link_requests (link_id);
  UPDATE link_requests SET record = json_set(record, '$.unheard', json('true'))
    WHERE direction = 'out' AND identifier IN (SELECT identifier FROM link_outbox WHERE type = 'SATCHEL_WITHDRAW');
  -- A payment that was reported as failed gets one more look.
  UPDATE link_requests SET open = 1
    WHERE direction = 'out' AND record ->> 'state' = 'failed' AND record ->> 'transactionId' IS NOT NULL
`;
