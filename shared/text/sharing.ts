import type { TransferView } from '../contract/transfers';
import { formatBytes, formatCount, formatDuration, formatPercent, isolate, plural } from '../format';

type Described = Pick<TransferView, 'kind' | 'title' | 'items' | 'files' | 'bytes' | 'project'>;

function title({ kind, title, items }: Described): string {
  if (kind === 'text') return 'Text';
  return items > 1 ? `${isolate(title)} and ${formatCount(items - 1)} more` : title;
}

function facts({ kind, files, bytes, project }: Omit<Described, 'title' | 'items'>): string[] {
  if (kind === 'text') return [];
  return [
    project ? isolate(project.language) : files !== 1 && plural(files, 'file', 'files'),
    typeof project?.progress === 'number' && `${formatPercent(project.progress)} finished`,
    bytes !== null && formatBytes(bytes),
  ].filter((fact) => fact !== false);
}

function progress({ bytes, bytesDone, bytesPerSecond }: TransferView): string {
  const amount =
    bytes === null ? formatBytes(bytesDone) : `${formatBytes(bytesDone)} of ${formatBytes(bytes)}`;
  if (bytes !== null && bytesDone >= bytes) return `${amount} · storing`;
  if (!bytesPerSecond) return amount;
  const left =
    bytes === null ? '' : ` · ${formatDuration(Math.ceil((bytes - bytesDone) / bytesPerSecond))} left`;
  return `${amount} · ${formatBytes(bytesPerSecond)}/s${left}`;
}

/** The words of sharing that the core, the window and the command line have in common. */
export const sharingText = {
  title,
  facts,
  progress,
  nameWords: {
    first: [
      'Amber',
      'Blue',
      'Bright',
      'Calm',
      'Copper',
      'Gentle',
      'Golden',
      'Green',
      'Kind',
      'Misty',
      'Quiet',
      'Red',
      'Silver',
      'Sunny',
      'Swift',
      'Violet',
    ],
    second: [
      'Acacia',
      'Baobab',
      'Cedar',
      'Crane',
      'Falcon',
      'Fern',
      'Heron',
      'Lake',
      'Lantern',
      'Mango',
      'Meadow',
      'Olive',
      'Otter',
      'Palm',
      'River',
      'Willow',
    ],
  },
  offerAlert: {
    title: ({ deviceName, kind, files }: TransferView) =>
      `${isolate(deviceName)} offers ${{ project: 'a translation', text: 'a text', files: files === 0 ? 'a folder' : files === 1 ? 'a file' : 'files' }[kind]}`,
    detail: (offer: TransferView) =>
      offer.kind === 'text'
        ? 'Open it to read the text.'
        : [isolate(title(offer)), ...facts(offer)].join(' · '),
  },
};
