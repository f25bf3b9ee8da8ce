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
  sourceChanged: 'The files have changed since the last attempt. Those that differ are sent afresh.',
  keyChanged: (name: string) =>
    `Another device was known as ${isolate(name)} before. This one has a different key: it may be a new install, or someone else. Verify it before you trust it.`,
  noRoom: (missing: number) => `This does not fit: the disk needs ${formatBytes(missing)} more free space.`,
  unnamed: 'Unnamed device',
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
  received: (deviceName: string) => `Received from ${isolate(deviceName)}`,
  verifyAlert: {
    title: (deviceName: string) => `${isolate(deviceName)} wants to verify this device`,
    detail: 'Compare the code on both screens.',
  },
  protocolFailed: 'A way of sharing could not start',
  noInterface: {
    title: 'A network interface is missing',
    detail: (name: string) =>
      `No interface called “${name}” has an IPv4 address. It is used once it has one.`,
  },
  leftOut: (count: number) =>
    `${plural(count, 'link or special file was', 'links or special files were')} left out.`,
  errors: {
    sourceMissing: (path: string) => `${path} does not exist.`,
    sourceUnreadable: (path: string) => `Satchel is not allowed to read ${path}.`,
    badPath: (path: string) =>
      `${path} cannot be sent: it is nested too deeply, or its name looks like a way out of a folder.`,
    tooManyFiles: (limit: number) =>
      `One offer holds at most ${formatCount(limit)} files and folders. Send them in parts.`,
    nothingToSend: 'There is nothing to send: only files and folders can be sent.',
    nothingChosen: 'Choose at least one file, or decline the offer.',
    notAbsolute: (path: string) => `${path} is not a full path.`,
    cannotTake: (deviceName: string) => `${isolate(deviceName)} cannot take that kind of offer right now.`,
    noSuchTransfer: 'That transfer is no longer in the list.',
    offerGone: 'That offer is no longer waiting.',
    cannotRetry: 'That transfer cannot be tried again from here.',
    noSuchDevice: 'That device has left, or Satchel does not know it.',
    unverified: 'Only a verified device can be set to auto-accept.',
    hidden: 'Sharing is off. Change “Visible to” on the Nearby screen.',
    badAddress: 'That is not an address. Write it like 192.168.1.20 or 192.168.1.20:27810.',
    unreachable: (address: string) =>
      `No Satchel answered at ${address}. Check the address, that Satchel is open there, and its firewall.`,
    notAdmitted: 'That device does not let this one in. It may be visible to verified devices only.',
    notAdmittedHere: 'That device is blocked here, or this one is visible to verified devices only.',
    ownAddress: 'That is this device’s own address.',
    portTaken: (port: number) => `Port ${port} is in use, or Satchel may not listen on it.`,
    refused: 'The other device refused the request.',
    badMessage: 'The other device sent a message that Satchel cannot read',
    tooLarge: 'That message is too large to send.',
    tooManyRequests: 'Too many requests. Wait a minute and try again.',
    codeGone: 'That comparison is over. Start it again while both devices are near.',
    brokenCommitment: 'The other device changed its part of the code.',
  },
};
