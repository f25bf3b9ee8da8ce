export const conversations = `
  -- The order of messages and of conversations. It counts like a time in ms, but never runs backwards.
  ALTER TABLE messages ADD COLUMN position INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE conversations ADD COLUMN position INTEGER NOT NULL DEFAULT 0;
  DROP INDEX messages_by_time;
  DROP INDEX conversations_by_time;

  -- Nxt's messages were dated by the chain. All others came in the order of their ids, whatever the clock said.
  UPDATE messages SET position = at WHERE conversation_id IN (SELECT id FROM conversations WHERE source = 'nxt');
  UPDATE messages SET position = arrived.position FROM (
    SELECT id, id + max(at - id) OVER (ORDER BY id) AS position FROM messages
    WHERE conversation_id IN (SELECT id FROM conversations WHERE source != 'nxt')
  ) AS arrived WHERE arrived.id = messages.id;
  CREATE INDEX messages_in_order ON messages (conversation_id, position);

  UPDATE conversations SET position = last_at;
  UPDATE conversations SET (position, last_at) = (
    SELECT position, at FROM messages WHERE conversation_id = conversations.id ORDER BY position DESC, id DESC LIMIT 1
  ) WHERE id IN (SELECT conversation_id FROM messages);
  CREATE INDEX conversations_in_order ON conversations (position);

  -- The hubs at which this device has had its mailbox. mail_at is a former one's last use, by a hub's clock.
  CREATE TABLE obyte_hubs (
    id INTEGER PRIMARY KEY,
    network_id TEXT NOT NULL,
    name TEXT NOT NULL,
    url TEXT NOT NULL,
    role TEXT NOT NULL CHECK (role IN ('home', 'former', 'leaving', 'retired')),
    mail_at INTEGER,
    UNIQUE (network_id, name)
  );
  -- Names with commas between them.
  ALTER TABLE obyte_contacts RENAME COLUMN hub TO hubs;
  ALTER TABLE obyte_contacts ADD COLUMN state TEXT NOT NULL DEFAULT 'ended';
  -- A pairing that was accepted always left an incoming message that said so.
  UPDATE obyte_contacts SET state = iif(EXISTS (
    SELECT 1 FROM conversations c JOIN messages ON conversation_id = c.id
    WHERE source = 'obyte' AND c.key = obyte_contacts.key AND direction = 'in'
  ), 'paired', 'asked') WHERE paired;
  ALTER TABLE obyte_contacts DROP COLUMN paired;
  ALTER TABLE obyte_invitations ADD COLUMN tries INTEGER NOT NULL DEFAULT 0;
  -- It waits for the pairing to be accepted.
  ALTER TABLE obyte_outbox ADD COLUMN held INTEGER NOT NULL DEFAULT 0
`;
