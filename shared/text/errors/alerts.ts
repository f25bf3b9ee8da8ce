export const alertsErrors = {
  nothingOpensIt: 'Satchel does not know what to do with that link or file.',
};
