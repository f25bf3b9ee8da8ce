export const inboxText = {
  newMessage: 'New message',
};
