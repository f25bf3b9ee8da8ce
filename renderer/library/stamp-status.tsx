import { useEffect, type ReactNode } from 'react';
import type { StampView, Subject } from '../../shared/contract/stamps';
import { stampsText as text } from '../../shared/text/stamps';
import { navigate } from '../core/navigation';
import { useQuery } from '../core/use-query';
import { ExplorerLink } from '../ledger/explorer-link';
import { Button } from '../ui/button';
import { Stack } from '../ui/layout';
import { ErrorNotice, Notice, type Tone } from '../ui/status';

const ASK_AGAIN_MS = 3000;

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

function sentenceFor({ state, proof }: StampView): string | undefined {
  if (state === 'unchanged' || state === 'changed-here' || state === 'mismatch')
    return proof && text.states[state](proof.time, proof.address);
  return text.unproven[state];
}

/** Stamps of earlier drafts say nothing against content that has a stamp of its own on as serious a network. */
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
        {text.openSettings}
      </Button>
    ) : (
      (state === 'not-found' || state === 'unreachable') && (
        <Button small onClick={onRetry}>
          {text.checkAgain}
        </Button>
      )
    );
  return (
    <Notice tone={TONES[state]} actions={action}>
      <p className="library-proof">{sentenceFor(stamp)}</p>
      {network && (
        <p className="muted small">
          {text.on(network.name)} {network.kind !== 'main' && text[network.kind]}{' '}
          {proof && (
            <ExplorerLink networkId={networkId} kind="transaction" id={transactionId}>
              {text.lookUp}
            </ExplorerLink>
          )}
        </p>
      )}
    </Notice>
  );
}

/** What a work's receipts prove; nothing where it has none. With `sha256`, those of just that content. */
export function StampStatus({ subject, sha256 }: { subject: Subject; sha256?: string }): ReactNode {
  const { data, error, refresh } = useQuery(
    'stamps.check',
    { subject, sha256 },
    { refreshOn: ['library.changed', 'networks.changed'] },
  );
  const isWaiting = data?.some(({ state }) => state === 'waiting');
  useEffect(() => {
    if (!isWaiting) return;
    const timer = setInterval(refresh, ASK_AGAIN_MS);
    return () => clearInterval(timer);
  }, [isWaiting, refresh]);

  if (!data?.length) return <ErrorNotice error={error} />;
  return (
    <Stack gap={2}>
      {worthShowing(data).map((stamp, index) => (
        <Stamp key={index} stamp={stamp} onRetry={refresh} />
      ))}
    </Stack>
  );
}
