export const dispatchErrors = {
  unknownMethod: (method: string) => `There is no call named "${method}".`,
  badInput: (method: string) => `The input for ${method} is not valid`,
  passwordNeeded: 'This needs the wallet’s password.',
};
