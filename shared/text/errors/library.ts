/** An entry that is no whole sentence is a name, or a part that goes into another message. */
export const libraryErrors = {
  badManifest: (file: string, isPresent: boolean) =>
    `${file} is ${isPresent ? 'damaged' : 'missing'}, and nothing else tells the language and book.`,
  detailsDiffer: (projectId: string, details: string[]) =>
    `${projectId} is in the library already. This file has the same text, but differs in its ${details.join(' and ')}.`,
};
