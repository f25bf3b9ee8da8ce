import type { ReactNode } from 'react';
import type { StampView, Subject } from '../../../shared/contract/stamps';
import { t } from '../../../shared/messages/translate';
import { navigate } from '../../core/navigation';
import { ExplorerLink } from '../../ledger/explorer-link';
import { Button } from '../../ui/button';
import { Stack } from '../../ui/layout';
import { ErrorNotice, Notice, type Tone } from '../../ui/status';
import { networkNote, sentenceFor, useStamps } from './use-stamps';

const TONES: Record<StampView['state'], Tone> = {
  unchanged: 'success',
  'changed-here': 'neutral',
  mismatch: 'danger',
  forged: 'danger',
  'not-found': 'warning',
  waiting: 'neutral',
  'network-off': 'neutral',
  unreachable: 'warning',
  'unknown-network': 'neutral',
};

/** Leaves out stamps of earlier content, where today's content has a stamp on the same kind of network. */
function worthShowing(stamps: StampView[]): StampView[] {
  const proving = stamps.filter(({ state }) => state === 'unchanged' || state === 'waiting');
  const isOutdated = ({ state, network }: StampView): boolean =>
    (state === 'changed-here' || state === 'mismatch') &&
    proving.some((other) => other.network?.kind === network?.kind);
  return stamps.filter((stamp) => !isOutdated(stamp));
}

function Stamp({ stamp, onRetry }: { stamp: StampView; onRetry: () => void }): ReactNode {
  const { state, network, networkId, transactionId, proof } = stamp;
  const action =
    state === 'network-off' ? (
      <Button small onClick={() => navigate('settings')}>
        {t('stamps.openSettings')}
      </Button>
    ) : (
      (state === 'not-found' || state === 'unreachable') && (
        <Button small onClick={onRetry}>
          {t('stamps.checkAgain')}
        </Button>
      )
    );
  return (
    <Notice tone={TONES[state]} actions={action}>
      <p className="library-proof">{sentenceFor(stamp)}</p>
      {network && (
        <p className="muted small">
          {networkNote(stamp)}{' '}
          {proof && (
            <ExplorerLink networkId={networkId} kind="transaction" id={transactionId}>
              {t('stamps.lookUp')}
            </ExplorerLink>
          )}
        </p>
      )}
    </Notice>
  );
}

/** What a work's receipts prove; nothing where it has none. */
export function StampStatus({ subject }: { subject: Subject }): ReactNode {
  const { data, error, refresh } = useStamps(subject);
  if (!data?.length) return <ErrorNotice error={error} />;
  return (
    <Stack gap={2}>
      {worthShowing(data).map((stamp, index) => (
        <Stamp key={index} stamp={stamp} onRetry={refresh} />
      ))}
    </Stack>
  );
}
