import type { ReactNode } from 'react';
import type { Work } from '../../shared/contract/content';
import type { WorkStatus as Status } from '../../shared/contract/library';
import type { StampView, Subject } from '../../shared/contract/stamps';
import { t } from '../../shared/messages/translate';
import { useQuery } from '../core/use-query';
import { Notice } from '../ui/status';
import { networkNote, sentenceFor, useStamps } from './stamps/use-stamps';

/** A stamp on a real network before a practice one, then the earliest. */
function strongestFirst(a: StampView, b: StampView): number {
  const weight = ({ proof, network }: StampView): number =>
    proof ? 1 + Number(network?.kind === 'main') : 0;
  return weight(b) - weight(a) || (a.proof?.time ?? 0) - (b.proof?.time ?? 0);
}

function StampLines({ subject, sha256 }: { subject: Subject; sha256: string }): ReactNode {
  const { data, error } = useStamps(subject, sha256);
  const stamps = [...(data ?? [])].sort(strongestFirst);
  // The payer's own stamp is never hidden behind a stronger one.
  const own = stamps.find(({ proof }) => proof?.own);
  const lines = stamps
    .filter((stamp, rank) => rank === 0 || stamp === own)
    .map((stamp) => `${sentenceFor(stamp) ?? ''} ${networkNote(stamp)}`);
  if (lines.length === 0)
    lines.push(error?.message ?? (data ? t('library.work.noStamp') : t('library.work.checkingStamp')));
  return lines.map((line) => (
    <p key={line} className="library-proof small">
      {line}
    </p>
  ));
}

function describeArrival(
  what: 'received' | 'otherVersion',
  { sender, at }: { sender: string | null; at: number },
): string {
  return sender === null
    ? t(`library.work.${what}.fromFile`, { at })
    : t(`library.work.${what}.fromSender`, { sender, at });
}

function receiptSentence(status: Status): string {
  if (status.state === 'received') {
    const { hadBefore, held } = status;
    return [
      describeArrival('received', status),
      hadBefore && t('library.work.hadBefore'),
      !held && t('library.work.notHeld'),
    ]
      .filter(Boolean)
      .join(' ');
  }
  if (status.otherCopy) {
    const { sender, at } = status.otherCopy;
    return sender === null ? t('library.work.ownCopy', { at }) : t('library.work.otherCopy', { sender, at });
  }
  return status.state === 'other-version'
    ? describeArrival('otherVersion', status)
    : t('library.work.notReceived');
}

/** Tells a payer whether the asker sent exactly the content that a request names, and when it was stamped. */
export function WorkStatus({ work, linkId }: { work: Work; linkId: string }): ReactNode {
  const link = useQuery('links.get', { linkId });
  const deviceIds = link.data?.deviceIds ?? [];
  const { data: status, error } = useQuery(
    'library.checkWork',
    { ...work, deviceIds },
    { enabled: !link.loading },
  );
  const copy = status?.state === 'received' ? status : status?.otherCopy;
  const isProven = status?.state === 'received' && status.held && !status.hadBefore;
  // The work is shown under our own name for it: the asker's could pass a small work off as a large one.
  const title = t('library.work.title', { title: copy?.title ?? work.title });
  return (
    <div className="library-work">
      <Notice tone={isProven ? 'success' : status || error ? 'warning' : 'neutral'} title={title}>
        <p>{error?.message ?? (status ? receiptSentence(status) : t('library.work.checking'))}</p>
        {copy && <StampLines subject={{ kind: work.kind, id: copy.path ?? work.key }} sha256={work.sha256} />}
      </Notice>
    </div>
  );
}
