import { formatBytes, formatCount } from '../../format';

export const inboxErrors = {
  noSuchConversation: 'There is no such conversation.',
  filesNotCarried: 'A message in this conversation cannot carry a file.',
  notAFile: 'Only an ordinary file can go in a message.',
  fileTooLarge: (maxBytes: number) =>
    `A file in this conversation may have at most ${formatBytes(maxBytes)}.`,
  noSuchKind: 'Satchel has no such kind of conversation.',
  noSuchButton: 'That message has no such button.',
  emptyMessage: 'Write a message first.',
  messageTooLong: (maxCharacters: number) =>
    `A message may have at most ${formatCount(maxCharacters)} characters.`,
  noSuchMessage: 'There is no such message.',
  noFile: 'That message carries no file.',
};
