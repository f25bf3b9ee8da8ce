export const storageErrors = {
  newerProfile: 'This profile was made by a newer Satchel. Update Satchel to open it.',
  cannotOpen: (file: string) => `The database ${file} cannot be opened. It was left as it is.`,
};
