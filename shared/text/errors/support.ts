export const supportErrors = {
  notAFile: 'That is not a file. Zip a folder first.',
};
