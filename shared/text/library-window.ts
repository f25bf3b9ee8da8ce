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
  description: 'Translations and files on this computer.',
  tabs: { label: 'Library sections', projects: 'Translations', files: 'Files', removed: 'Removed' },
  chapterName,
  chunkName,
  send: 'Send',
  nothingFound: 'Nothing matches your search',
  nothingFoundHint: 'Check the spelling, or search for less.',
  actionsFor: (title: string) => `Actions for ${title}`,

  projects: {
    empty: 'No translations yet',
    emptyHint: 'Drop a .tstudio file here, import one, or accept one from someone nearby.',
    search: 'Search by book, language or sender',
    sort: 'Sort by',
    orders: { recent: 'Latest first', book: 'By book', language: 'By language', sender: 'By sender' },
    counts: ({ textFiles, finished }: { textFiles: number; finished: number }) =>
      textFiles === 0 ? 'No text yet' : `${chunks(textFiles)} written · ${formatCount(finished)} finished`,
    origin: (sender: string | null, at: number) => `From ${from(sender)} · ${formatWhen(at)}`,
    conflicts,
    shared: 'Shared',
    share: 'Let people nearby fetch it',
    unshare: 'Stop sharing it',
    export: 'Export…',
    history: 'History',
    remove: 'Remove',
    removed: (title: string) => `Removed ${title}.`,
  },

  importing: {
    button: 'Import',
    running: (name: string) => `Importing ${isolate(name)}…`,
    failed: (name: string) => `${isolate(name)} was not imported`,
    warned: (title: string) => `About ${title}`,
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
    offerTitle: 'Import into your Library?',
    offerHint: 'If you have this project already, you will see what changes first.',
    offerFiles: 'Files to import',
    notNow: 'Don’t import',
  },

  merge: {
    loadingTitle: 'Another version',
    intro: (sender: string | null) =>
      `This version came from ${from(sender)}. Merge joins it with yours, Replace takes it as it is; you can undo either. Keep mine discards it.`,
    unrelated:
      'The two versions share no history, so each chunk that differs becomes a conflict for you to settle. None is lost.',
    whatMergeDoes: 'Merging gives',
    sameText: 'The text is the same. Only finished marks, names or other files, such as the licence, differ.',
    wasRemoved: 'You have removed this project since. Merge or Replace adds this version.',
    nothingNew: 'A merge changes none of your text. Replace would go back to theirs.',
    finished: (now: number, merged: number) => `Finished: ${formatCount(now)} → ${formatCount(merged)}`,
    summary: {
      conflict: conflicts,
      removed: (count: number) => `${formatCount(count)} removed`,
      changed: (count: number) => `${formatCount(count)} changed`,
      added: (count: number) => `${formatCount(count)} new`,
      kept: (count: number) => `${formatCount(count)} of yours kept`,
    },
    effects: {
      conflict: 'Conflict: both are kept for you to choose',
      removed: 'They removed it',
      changed: 'Takes theirs',
      added: 'New',
      kept: 'Keeps yours',
    },
    changes: 'Chunks that differ',
    yours: 'Yours',
    theirs: 'Theirs',
    choices: { keep: 'Keep mine', replace: 'Replace', merge: 'Merge' },
  },

  paging: {
    previous: 'Previous',
    next: 'Next',
    position: (first: number, last: number, total: number) =>
      `${first === last ? '' : `${formatCount(first)}–`}${formatCount(last)} of ${formatCount(total)}`,
  },

  reader: {
    chapter: 'Chapter',
    withConflict: (chapter: string) => `${chapter} (conflict)`,
    previous: 'Previous chapter',
    next: 'Next chapter',
    empty: 'Nothing has been translated yet',
    emptyHint: 'When a version with text arrives, merge it into this one.',
    notes: 'Notes',
    hasConflicts: (count: number) =>
      `${chunks(count)} ${count === 1 ? 'has' : 'have'} more than one version.`,
    resolve: 'Resolve',
    versionWaits: 'The version that you received waits to be merged. Below is the text that you had.',
    compare: 'Compare',
    inConflict: 'Has another version',
  },

  conflicts: {
    title: 'Choose the text to keep',
    description: 'Version 1 is the text from before the merge. Words that differ are underlined.',
    version: (number: number) => `Version ${formatCount(number)}`,
    noText: 'No text',
    onlyLayout: 'The words are the same. Only line breaks or formatting differ.',
    use: 'Use this',
    edit: 'Edit',
    editLabel: 'Your text',
    editHint: 'Keep codes such as \\v 1: they mark where verses begin.',
    saveEdit: 'Use my text',
    discardTitle: 'Discard your text?',
    discardHint: 'What you typed has not been saved. To save it, keep editing and choose “Use my text”.',
    keepEditing: 'Keep editing',
    discard: 'Discard',
    done: 'No conflicts are left',
    doneHint: 'The versions that you did not choose stay in the project’s history.',
  },

  history: {
    title: 'History',
    description: 'Undoing a step also takes back those after it. An undo can be undone too.',
    kinds: {
      added: (sender: string | null) => `Imported from ${from(sender)}`,
      merged: (sender: string | null) => `Merged with a version from ${from(sender)}`,
      replaced: (sender: string | null) => `Replaced by a version from ${from(sender)}`,
      resolved: () => 'A conflict was resolved',
      removed: () => 'Removed',
      undone: () => 'Went back to an earlier version',
    },
    undone: 'Undone.',
    redo: 'Redo',
    setAside: 'Texts set aside',
    setAsideHint: 'The imported project held two texts for one place. These are the ones not in use.',
  },

  exporting: {
    title: (title: string) => `Export ${title}`,
    format: 'Format',
    formats: {
      tstudio: {
        label: 'Project (.tstudio)',
        hint: 'For translationStudio, BTT Writer and Satchel, with its history and translators’ names.',
      },
      usfm: { label: 'Whole book (USFM)', hint: 'For Paratext and typesetting.' },
      markdown: { label: 'Whole book (Markdown)', hint: 'For reading and printing.' },
    },
    submit: 'Export',
    resolveFirst: (count: number) =>
      `A book holds one version of each verse. Resolve ${conflicts(count)} first.`,
  },

  removed: {
    hint: 'These stay here until you delete them for good.',
    when: (at: number) => `Removed ${formatDateTime(at)}`,
    putBack: 'Put back',
    erase: 'Delete for good',
    eraseTitle: (title: string) => `Delete ${title} for good?`,
    eraseHint:
      'Its text, its history and its stamp receipts will be gone from this computer. This cannot be undone.',
  },

  files: {
    empty: 'No files yet',
    emptyHint:
      'Files that you receive are listed here. Add one of your own to stamp it or to ask payment for it.',
    search: 'Search by name or sender',
    add: 'Add a file',
    origin: (sender: string | null, at: number) =>
      `${sender === null ? 'Added' : `From ${isolate(sender)} ·`} ${formatWhen(at)}`,
    forget: 'Take off this list',
  },

  work: {
    label: 'For',
    none: 'No particular work',
    hint: 'They will see whether they received exactly this version.',
    checking: 'Checking your Library…',
    title: (title: string) => `For ${isolate(title)}`,
    received: (sender: string | null, at: number) =>
      `You received exactly this content from ${from(sender)} on ${formatDateTime(at)}.`,
    checkingStamp: 'Checking for a stamp…',
    noStamp: 'Your Library has no stamp for it.',
    notHeld: 'It is not the version that you now have in your Library.',
    otherVersion: (sender: string | null, at: number) =>
      `You have not received this content. What came from ${from(sender)} on ${formatDateTime(at)} is a different version.`,
    notReceived: 'You have not received this work.',
    hadBefore: 'But you already had it before they sent it, so it may be your own work.',
    ownCopy: (at: number) =>
      `They have not sent you this content. You added it to your Library yourself, on ${formatDateTime(at)}.`,
    otherCopy: (sender: string, at: number) =>
      `This content came from ${isolate(sender)} on ${formatDateTime(at)}. Satchel has no record that the person who is asking sent it.`,
  },
};
