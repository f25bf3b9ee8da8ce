import { formatBytes, formatCount, formatDateTime, formatDuration, formatWhen, isolate } from '../format';

export const catalogueText = {
  title: 'Published files',
  search: 'Search names, descriptions and tags',
  refresh: 'Look for new files',
  filters: 'Filter',
  filterBy: { tag: 'Tag', channel: 'Channel', account: 'Publisher' },
  filterHint: 'Leave a box empty to allow anything.',
  accountHint: 'An address on this network.',
  apply: 'Show files',
  mine: 'Published by me',
  removeFilter: (label: string, value: string) => `${label}: ${isolate(value)}`,
  popularTags: 'Tags',
  tag: (tag: string, count: number) => `${isolate(tag)} · ${formatCount(count)}`,
  newer: 'Newer',
  older: 'Older',
  empty: {
    title: 'Nothing is published here yet',
    detail:
      'Publish a small file, or the text of a translation, and anyone on this network can find and download it.',
  },
  noMatch: {
    title: 'No file matches',
    detail: 'Try other words, or fewer filters.',
    clear: 'Show all files',
  },

  row: (size: number, keptUntil: number) =>
    `${formatBytes(size)} · ${keptUntil > Date.now() ? `Kept until ${formatWhen(keptUntil)} at least` : 'May expire at any time'}`,
  yours: 'Yours',
  checks: {
    exact: {
      badge: 'Verified',
      detail: 'This computer checked it: it is exactly the file that its publisher signed.',
    },
    signed: {
      badge: 'Signed',
      detail:
        'Its publisher signed it, but gave no checksum. A dishonest node could have moved a few bytes between its name and its start.',
    },
    forged: {
      badge: 'Not genuine',
      detail:
        'The node’s copy is not what its publisher signed, so it cannot be downloaded. Try another node.',
    },
    unchecked: {
      badge: 'Not verified',
      detail: 'Its signature could not be checked, so it cannot be downloaded now.',
    },
  },

  details: {
    file: 'File',
    fileValue: (name: string, size: number) => `${isolate(name)} (${formatBytes(size)})`,
    publishedAt: 'Published',
    everyNode: 'All nodes keep it',
    thisNode: 'This node keeps it',
    until: (time: number) => `Until ${formatDateTime(time)}`,
    forEver: 'For ever',
    fullyExtended: 'It is kept as far ahead as the network allows.',
    extend: 'Keep longer…',
    download: 'Download',
    inLibrary: 'Verified, and put in your Library.',
    openLibrary: 'Open Library',
  },

  publish: {
    open: 'Publish…',
    title: 'Publish a file',
    publicTitle: 'It becomes public',
    publicDetail:
      'Anyone can download it and keep it, with your address as its publisher. It cannot be taken back.',
    what: 'What to publish',
    aFile: 'A file',
    projectHint: 'Only its text is published, without its history and its translators’ names.',
    projectName: (name: string, language: string) => `${name}, ${language}`,
    choose: 'Choose a file…',
    chooseAnother: 'Choose another…',
    measured: (name: string, size: number, seconds: number) =>
      `${isolate(name)}, ${formatBytes(size)}. Kept at least ${formatDuration(seconds)}.`,
    tooLarge: (size: number, limit: number) =>
      `This is ${formatCount(size)} bytes, and the network takes at most ${formatCount(limit)}. To pass on something larger, send it under Nearby.`,
    name: 'Name',
    description: 'Description',
    tags: 'Tags',
    tagsHint: 'Up to five words that help others find it.',
    channel: 'Channel',
    channelHint: 'Optional: a name under which a group gathers its files.',
    review: 'See the fee',
  },
};
