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
  CREATE INDEX conversations_in_order ON conversations (position)
`;
