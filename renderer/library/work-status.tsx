import type { ReactNode } from 'react';
import type { Work } from '../../shared/contract/content';
import type { WorkStatus as Status } from '../../shared/contract/library';
import type { StampView, Subject } from '../../shared/contract/stamps';
import { libraryText } from '../../shared/text/library-window';
import { useQuery } from '../core/use-query';
import { Notice } from '../ui/status';
import { networkNote, sentenceFor, useStamps } from './use-stamps';

const text = libraryText.work;

/** A stamp on a real network before a practice one, then the earliest. */
function strongestFirst(a: StampView, b: StampView): number {
  const weight = ({ proof, network }: StampView): number =>
    proof ? 1 + Number(network?.kind === 'main') : 0;
  return weight(b) - weight(a) || (a.proof?.time ?? 0) - (b.proof?.time ?? 0);
}

function StampLine({ subject, sha256 }: { subject: Subject; sha256: string }): ReactNode {
  const { data, error } = useStamps(subject, sha256);
  const [stamp] = [...(data ?? [])].sort(strongestFirst);
  if (stamp) return `${sentenceFor(stamp) ?? ''} ${networkNote(stamp)}`;
  return error?.message ?? (data ? text.noStamp : text.checkingStamp);
}

function receiptSentence(status: Status): string {
  if (status.state === 'not-received') return text.notReceived;
  if (status.state === 'other-version') return text.otherVersion(status.sender, status.at);
  return `${text.received(status.sender, status.at)} ${status.held ? '' : text.notHeld}`;
}

/** Tells a payer whether exactly the content that a request names was received, and when it was stamped. */
export function WorkStatus({ work }: { work: Work }): ReactNode {
  const { data: status, error } = useQuery('library.checkWork', work);
  const received = status?.state === 'received' ? status : undefined;
  // Under our own name for it: the asker's could pass a small work off as a large one.
  const title = text.title(received?.title ?? work.title);
  return (
    <div className="library-work">
      <Notice tone={received?.held ? 'success' : status || error ? 'warning' : 'neutral'} title={title}>
        <p>{error?.message ?? (status ? receiptSentence(status) : text.checking)}</p>
        {received && (
          <p className="library-proof small">
            <StampLine subject={{ kind: work.kind, id: received.path ?? work.key }} sha256={work.sha256} />
          </p>
        )}
      </Notice>
    </div>
  );
}
