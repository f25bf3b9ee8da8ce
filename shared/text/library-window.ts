import { formatCount, formatDateTime, formatWhen, isolate, plural } from '../format';

const chunks = (count: number): string => plural(count, 'chunk', 'chunks');
const conflicts = (count: number): string => plural(count, 'conflict', 'conflicts');
const from = (sender: string | null): string => (sender === null ? 'a file' : isolate(sender));

const PART_NAMES = new Map([
  ['front', 'Front matter'],
  ['back', 'Back matter'],
  ['title', 'title'],
  ['reference', 'reference'],
  ['intro', 'introduction'],
]);

function chapterName(id: string): string {
  return /^\d+$/.test(id) ? `Chapter ${formatCount(Number(id))}` : (PART_NAMES.get(id) ?? id);
}

/** `01/04.txt` is "Chapter 1, from verse 4". */
function chunkName(path: string, unit: 'verse' | 'frame'): string {
  if (path === 'front/title.txt') return 'Book title';
  const [chapter = '', name = ''] = path.replace(/\.txt$/, '').split('/');
  const numbered = `${unit === 'verse' ? 'from verse' : 'frame'} ${formatCount(Number(name))}`;
  return `${chapterName(chapter)}, ${/^\d+$/.test(name) ? numbered : (PART_NAMES.get(name) ?? name)}`;
}

export const libraryText = {
  chapterName,
  chunkName,

  projects: {
    counts: ({ textFiles, finished }: { textFiles: number; finished: number }) =>
      textFiles === 0 ? 'No text yet' : `${chunks(textFiles)} written · ${formatCount(finished)} finished`,
    origin: (sender: string | null, at: number) => `From ${from(sender)} · ${formatWhen(at)}`,
    conflicts,
  },

  importing: {
    several: (added: number, had: number) =>
      added === 0
        ? 'You have all of these translations already.'
        : `Imported ${plural(added, 'translation', 'translations')}.${had > 0 ? ` You had ${formatCount(had)} more already.` : ''}`,
    outcomes: {
      added: (title: string) => `Added ${title}.`,
      merged: (title: string) => `Merged ${title}.`,
      replaced: (title: string) => `Replaced ${title}.`,
      kept: (title: string) => `Kept your ${title}.`,
      unchanged: (title: string) => `You have all of this ${title} already.`,
    },
  },

  merge: {
    intro: (sender: string | null) =>
      `This version came from ${from(sender)}. Merge joins it with yours, Replace takes it as it is; you can undo either. Keep mine discards it.`,
    summary: {
      conflict: conflicts,
      removed: (count: number) => `${formatCount(count)} removed`,
      changed: (count: number) => `${formatCount(count)} changed`,
      added: (count: number) => `${formatCount(count)} new`,
      kept: (count: number) => `${formatCount(count)} of yours kept`,
    },
  },

  paging: {
    position: (first: number, last: number, total: number) =>
      `${first === last ? '' : `${formatCount(first)}–`}${formatCount(last)} of ${formatCount(total)}`,
  },

  reader: {
    hasConflicts: (count: number) =>
      `${chunks(count)} ${count === 1 ? 'has' : 'have'} more than one version.`,
  },

  history: {
    kinds: {
      added: (sender: string | null) => `Imported from ${from(sender)}`,
      merged: (sender: string | null) => `Merged with a version from ${from(sender)}`,
      replaced: (sender: string | null) => `Replaced by a version from ${from(sender)}`,
      resolved: () => 'A conflict was resolved',
      removed: () => 'Removed',
      undone: () => 'Went back to an earlier version',
    },
  },

  exporting: {
    formats: {
      tstudio: {
        label: 'Project (.tstudio)',
        hint: 'For translationStudio, BTT Writer and Satchel, with its history and translators’ names.',
      },
      usfm: { label: 'Whole book (USFM)', hint: 'For Paratext and typesetting.' },
      markdown: { label: 'Whole book (Markdown)', hint: 'For reading and printing.' },
    },
    resolveFirst: (count: number) =>
      `A book holds one version of each verse. Resolve ${conflicts(count)} first.`,
  },

  files: {
    origin: (sender: string | null, at: number) =>
      `${sender === null ? 'Added' : `From ${isolate(sender)} ·`} ${formatWhen(at)}`,
  },

  work: {
    received: (sender: string | null, at: number) =>
      `You received exactly this content from ${from(sender)} on ${formatDateTime(at)}.`,
    otherVersion: (sender: string | null, at: number) =>
      `You have not received this content. What came from ${from(sender)} on ${formatDateTime(at)} is a different version.`,
  },
};
