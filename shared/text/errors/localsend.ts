export const localsendErrors = {
  badOffer: 'The offer is not one that LocalSend would send',
  emptyOffer: 'The offer holds no files.',
  tooManyFiles: (max: number) => `The offer holds more than ${max} files.`,
  messageTooLong: (maxCharacters: number) => `The message is longer than ${maxCharacters} characters.`,
  badAnswer: 'The other device gave an answer that LocalSend would not',
};
