export const tstudioErrors = {
  badKey: 'The phone did not begin with a usable key.',
  noIntroduction: 'The phone did not say who it is.',
  tooManyMessages: 'The phone sent too many messages.',
  messageTooLong: 'The phone sent a message that is too long.',
};
