import { formatCount, isolate, plural } from '../format';

function some(names: string[]): string {
  const shown = names.slice(0, 3).join(', ');
  return names.length > 3 ? `${shown} and ${formatCount(names.length - 3)} more` : shown;
}

export const projectTitle = ({ name, languageName }: { name: string; languageName: string }): string =>
  `${isolate(name)} in ${isolate(languageName)}`;

export const importWarnings = {
  historyDamaged:
    'The project’s history is damaged, unsafe or too large, and was left out. All of its text was read. A later merge may find more conflicts.',
  manifestRescued: (name: string) =>
    `${name} is damaged. All of the text was read, but some “finished” marks and names may be missing.`,
  guessedEncoding: (paths: string[]) =>
    `Not saved as Unicode, so some letters may be wrong: ${some(paths)}. Save as UTF-8 and import again to be sure.`,
  zeroed: (paths: string[]) =>
    `Damaged, as by a power cut, so text may be missing: ${some(paths)}. What could be read was kept.`,
  setAside: (paths: string[]) =>
    `The project held two texts for ${some(paths)}. The one not in use is kept under the project’s History.`,
  newerVersion: 'The project was made by a newer app than Satchel knows. Check that it reads as it should.',
  listedButMissing: (paths: string[]) => `The file lists ${some(paths)}, but does not hold it.`,
  unopened: (paths: string[]) =>
    `The file also holds ${some(paths)}, which Satchel did not open. Unzip the file to import what else is in it.`,
  receiptUnreadable: 'A stamp receipt came with it that cannot be read. It proves nothing and was left out.',
};

export const libraryAlerts = {
  merge: {
    title: (title: string) => `Another version of ${title}`,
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
