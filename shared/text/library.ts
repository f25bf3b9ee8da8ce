import { formatCount, isolate, plural } from '../format';

function some(names: string[]): string {
  const shown = names.slice(0, 3).join(', ');
  return names.length > 3 ? `${shown} and ${formatCount(names.length - 3)} more` : shown;
}

export const projectTitle = ({ name, languageName }: { name: string; languageName: string }): string =>
  `${isolate(name)} in ${isolate(languageName)}`;

export const importWarnings = {
  guessedEncoding: (paths: string[]) =>
    `Not saved as Unicode, so some letters may be wrong: ${some(paths)}. Save as UTF-8 and import again to be sure.`,
  zeroed: (paths: string[]) =>
    `Damaged, as by a power cut, so text may be missing: ${some(paths)}. What could be read was kept.`,
  setAside: (paths: string[]) =>
    `The project held two texts for ${some(paths)}. The one not in use is kept under the project’s History.`,
  listedButMissing: (paths: string[]) => `The file lists ${some(paths)}, but does not hold it.`,
  unopened: (paths: string[]) =>
    `The file also holds ${some(paths)}, which Satchel did not open. Unzip the file to import what else is in it.`,
};

export const libraryAlerts = {
  merge: {
    detail: (sender: string | null) =>
      `${sender === null ? 'From a file' : `From ${isolate(sender)}`}. Choose whether to merge, replace or keep yours.`,
  },
  offered: {
    title: (names: string[]) =>
      `Import ${names.length === 1 ? isolate(names.join()) : plural(names.length, 'translation', 'translations')}?`,
    detail: (sender: string | null) =>
      sender === null ? 'You opened it with Satchel.' : `Received from ${isolate(sender)}.`,
  },
};
