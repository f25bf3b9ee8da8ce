import { formatBytes, formatCount, plural } from '../../format';

/** An entry that is no whole sentence is a name, or a part that goes into another message. */
export const libraryErrors = {
  fileTooLarge: (quotedPath: string, maxBytes: number) =>
    `${quotedPath} is larger than ${formatBytes(maxBytes)}.`,
  tooManyProjects: (max: number) => `The file holds more than ${max} projects.`,
  zippedTooOften: (maxTimes: number) =>
    `The file is zipped more than ${maxTimes} times over. Unzip it first.`,
  notAFile: 'That is not a file. To import a project’s folder, zip it first.',
  archiveTooLarge: (maxBytes: number) =>
    `The file is larger than ${formatBytes(maxBytes)}, which no translation is.`,
  noTranslation: 'The file is a zip, but it holds no translation.',
  projectTwice: (projectId: string) =>
    `The file holds two copies of ${projectId}. Unzip it and import one at a time.`,
  tooManyProjectFiles: (max: number) => `The project has more than ${formatCount(max)} files.`,
  projectTooLarge: (maxBytes: number) => `The project is larger than ${formatBytes(maxBytes)}.`,
  badManifest: (file: string, isPresent: boolean) =>
    `${file} is ${isPresent ? 'damaged' : 'missing'}, and nothing else tells the language and book.`,
  cutShort: 'The file is cut short or damaged. Ask for it to be sent again.',
  pathEscapes: (quotedPath: string) => `The file holds a path that leads out of its folder: ${quotedPath}.`,
  holdsLink: (quotedPath: string) => `The file holds a link, ${quotedPath}, which no translation needs.`,
  pathTooLong: (quotedPath: string) => `The file holds a path that is too long or too deep: ${quotedPath}.`,
  encrypted: 'The file is locked with a password. Zip it again without one.',
  unusualCompression: 'The file uses an unusual compression. Zip it again as a plain zip.',
  damagedAt: (quotedPath: string) => `The file is damaged at ${quotedPath}. Ask for it to be sent again.`,
  emptyFile: 'The file is empty. Ask for it to be sent again.',
  notAZip: 'The file is not a translation: it is no .tstudio or zip file.',
  tooManyEntries: (max: number) => `The file holds more than ${formatCount(max)} files.`,
  unpacksTooLarge: (maxBytes: number) => `The file unpacks to more than ${formatBytes(maxBytes)}.`,
  entryTwice: (quotedPath: string) => `The file holds two different files named ${quotedPath}.`,
  finishedMarks: 'finished marks',
  translators: 'translators',
  sourceTexts: 'source texts',
  otherFiles: 'other files, such as the licence',
  hasConflicts: (count: number) =>
    `A book can hold only one version of each verse. Resolve ${plural(count, 'conflict', 'conflicts')} first.`,
  cancelled: 'The import was cancelled. Nothing was changed.',
  badDestination: 'That is a folder or a device. Name a file to write.',
  projectOutgrown: 'This project has grown past what Satchel can hold.',
  fileAndFolder: (quotedName: string) => `The project has both a file and a folder named ${quotedName}.`,
  textDiffers: (projectId: string, chunks: number) =>
    `${projectId} is in the library already, and ${plural(chunks, 'chunk differs', 'chunks differ')}.`,
  detailsDiffer: (projectId: string, details: string[]) =>
    `${projectId} is in the library already. This file has the same text, but differs in its ${details.join(' and ')}.`,
  importAnswered: 'That import has been answered already.',
  tooManyImports: 'Too many imports wait to be merged. Answer some of them first.',
  noSuchProject: (projectId: string) => `The library has no project “${projectId}”.`,
  justDeleted: 'That project has just been deleted.',
  nothingToUndo: 'There is no such change to undo.',
  notRemoved: 'Remove the project before deleting it for good.',
  conflictChanged: 'That conflict has changed since it was shown. Look at it again.',
  markerLeft: 'The text still has a line that starts with <<<<<<<. Take it out.',
  nothingToStamp: 'This project has no text to stamp yet.',
  stampsNotHeld: (network: string) => `${network} cannot hold stamps.`,
  notForUsfm: 'USFM cannot hold notes, questions or words. Export them as Markdown.',
};
