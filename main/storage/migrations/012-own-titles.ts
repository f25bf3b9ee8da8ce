export const ownTitles = `
  -- Apart from title, which others choose and which must never be read as one of our messages.
  ALTER TABLE conversations ADD COLUMN own_title TEXT
`;
