import type { TransferView } from './contract/transfers';
import { msg, type Text } from './messages/message';
import { standardName } from './project-names';

type Size = Pick<TransferView, 'kind' | 'files' | 'bytes' | 'project'>;
type Contents = Size & Pick<TransferView, 'title' | 'items'>;

const joinFacts = (first: Text, rest: Text[]): Text =>
  rest.reduce((before, fact) => msg('sharing.facts.joined', { before, fact }), first);

/** Rounded down, so that 100% always means all of it. */
const inWholePercent = (fraction: number): number => Math.floor(fraction * 100 + 1e-9) / 100;

export function transferTitle({ kind, title, items }: Contents): Text {
  if (kind === 'text') return msg('sharing.title.text');
  if (kind === 'project') return standardName(title);
  return items > 1 ? msg('sharing.title.several', { first: title, more: items - 1 }) : title;
}

/** The language, the number of files and the size, as far as they apply. */
export function transferFacts({ kind, files, bytes, project }: Size): Text[] {
  if (kind === 'text') return [];
  return [
    project
      ? msg('sharing.facts.name', { name: project.language })
      : files !== 1 && msg('sharing.facts.files', { files }),
    typeof project?.progress === 'number' &&
      msg('sharing.facts.finished', { fraction: inWholePercent(project.progress) }),
    bytes !== null && msg('sharing.facts.bytes', { bytes }),
  ].filter((fact) => fact !== false);
}

export function transferProgress({ bytes, bytesDone: done, bytesPerSecond: speed }: TransferView): Text {
  if (bytes === null)
    return speed
      ? msg('sharing.progress.sizeUnknown', { done, speed })
      : msg('sharing.facts.bytes', { bytes: done });
  if (done >= bytes) return msg('sharing.progress.storing', { done, bytes });
  if (!speed) return msg('sharing.progress.still', { done, bytes });
  return msg('sharing.progress.moving', { done, bytes, speed, seconds: Math.ceil((bytes - done) / speed) });
}

export function offerTitle({ deviceName, kind, files }: Size & { deviceName: string }): Text {
  return kind === 'files'
    ? msg('sharing.offer.files', { deviceName, files })
    : msg(`sharing.offer.${kind}`, { deviceName });
}

export function offerDetail(offer: Contents): Text {
  if (offer.kind === 'text') return msg('sharing.offer.openText');
  return joinFacts(msg('sharing.facts.name', { name: transferTitle(offer) }), transferFacts(offer));
}
